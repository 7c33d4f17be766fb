/** Weather that reanalyses give only as two other variables. */
import { RADIANS } from "../../model/terrain/geo/earth.js";
import { saturationKpa } from "../../model/weather/air.js";
import type { ForcingVariable } from "../../model/weather/observations.js";
import { textOf, type Variable } from "./dataset.js";
import { quantityOf } from "./quantities.js";

export interface Derivation {
  quantity: ForcingVariable;
  parts: ((variable: Variable) => boolean)[];
  /** The variable whose unit the parts are converted to. */
  partsAs: ForcingVariable;
  compute(first: number, second: number): number;
}

function called(standardName: string, names: RegExp): (variable: Variable) => boolean {
  return (variable) => textOf(variable, "standard_name") === standardName || names.test(variable.name);
}

const COMPONENTS = [called("eastward_wind", /^(u10|uas)$/), called("northward_wind", /^(v10|vas)$/)];

export const DERIVATIONS: Derivation[] = [
  { quantity: "wind_ms", parts: COMPONENTS, partsAs: "wind_ms", compute: Math.hypot },
  {
    quantity: "wind_direction_deg",
    parts: COMPONENTS,
    partsAs: "wind_ms",
    compute: (east, north) => 180 + Math.atan2(east, north) / RADIANS,
  },
  {
    quantity: "humidity_pct",
    parts: [called("dew_point_temperature", /^(d2m|tdps)$/), (variable) => quantityOf(variable) === "temperature_c"],
    partsAs: "temperature_c",
    // FAO-56 eq. 10 and 14.
    compute: (dewPointC, airC) =>
      Number.isNaN(dewPointC + airC) ? Number.NaN : (100 * saturationKpa(dewPointC)) / saturationKpa(airC),
  },
];
