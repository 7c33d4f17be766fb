import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { type Raster, valueAt } from "../../model/terrain/geo/raster.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { FloodSettings } from "./keys.js";

export interface Benchmark extends Record<"lon" | "lat" | "surveyedM" | "demM", number> {
  id: string;
  /** The study key that names the DEM. */
  dem: string;
}

/** Yoshida 5.3.2.2: each DEM's pixel at each surveyed height that it covers. */
export async function checkBenchmarks(
  floods: FloodSettings,
  inputs: Inputs,
  dem: Raster,
  fine: Raster,
): Promise<Benchmark[]> {
  if (!floods.benchmarks) return [];
  const places = await inputs.places("floods.benchmarks", floods.benchmarks);
  const dems = Object.entries({ "terrain.dem": dem, ...(floods.dem && { "floods.dem": fine }) });
  const benchmarks = dems
    .flatMap(([key, raster]) =>
      places.map(({ id, lon, lat, elevation }) => ({
        id,
        lon,
        lat,
        dem: key,
        surveyedM: elevation ?? Number.NaN,
        demM: valueAt(raster, [lon, lat]),
      })),
    )
    .filter(({ surveyedM, demM }) => !Number.isNaN(surveyedM + demM));
  if (benchmarks.length === 0)
    throw new InputError(
      "floods.benchmarks has no place with an elevation on a DEM. Check its columns, and that its positions are degrees.",
    );
  const unused = places.filter(({ id }) => !benchmarks.some((used) => used.id === id));
  if (unused.length > 0)
    inputs.warn(
      `floods.benchmarks without an elevation, or off the DEMs, are left out: ${listSome(unused.map(({ id }) => quote(id)))}.`,
    );
  return benchmarks;
}
