import { type Comparison, compareMethods } from "../../model/weather/interpolation/compare.js";
import { describeWind, type WindDescription } from "../../model/weather/wind/describe.js";
import { cached } from "../cache/cache.js";
import type { Prepared } from "../prepare/prepared.js";

export function compareInterpolation({ setup, parameters }: Prepared): Promise<Comparison> {
  const { cells, forcing, interpolation } = setup;
  const heightEffects = [parameters.temperature_lapse_c_km, parameters.precipitation_gradient_per_km];
  return cached("interpolation", [cells, forcing, interpolation, heightEffects], () =>
    compareMethods(setup, parameters),
  );
}

/** Undefined unless the study's wind is mass-consistent. */
export async function compareWind({ setup }: Prepared): Promise<WindDescription | undefined> {
  const { cells, forcing, period, wind } = setup;
  return wind && cached("wind", [cells, forcing, period, wind], () => describeWind(setup, wind));
}
