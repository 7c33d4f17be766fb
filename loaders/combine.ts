import { InputError } from "../model/core/errors.js";
import { KIND_NAMES, type Loaded } from "./loaded.js";
import { mergePoints, placesOf, placesTable } from "./places.js";
import { mosaic } from "./raster-file.js";
import type { ReadOptions } from "./source.js";

/** The parts of an archive as one thing. Those that are wanted must be of one kind. */
export function combine(
  name: string,
  every: readonly (readonly [layer: string, loaded: Loaded])[],
  { kinds }: ReadOptions,
): Loaded {
  const wanted = every.filter(([, { kind }]) => kinds?.includes(kind));
  const parts = wanted.length > 0 ? wanted : every;
  const [[firstLayer, first]] = parts;
  const odd = parts.find(([, { kind }]) => kind !== first.kind);
  if (odd) {
    throw new InputError(
      `${name} holds ${KIND_NAMES[first.kind]} (${firstLayer}) and ${KIND_NAMES[odd[1].kind]} (${odd[0]}). Choose one as its layer (--layer), or unpack it.`,
    );
  }
  const all = parts.map(([, loaded]) => loaded);
  if (first.kind === "raster")
    return { kind: "raster", raster: mosaic(all.flatMap((part) => (part.kind === "raster" ? [part.raster] : []))) };
  if (first.kind === "series") {
    const series = all.filter((part) => part.kind === "series");
    const points = mergePoints(series.flatMap((part) => (part.points ? placesOf(part.points) : [])));
    const tables = series.flatMap((part) => part.tables);
    return { kind: "series", tables, ...(points.length > 0 && { points: placesTable(name, points) }) };
  }
  if (first.kind === "attributes") {
    if (all.length === 1) return first;
    throw new InputError(
      `${name} holds ${all.length} tables of soils, sub-basins or units. Choose one as its layer (--layer), or unpack it.`,
    );
  }
  if (first.kind === "places")
    return {
      kind: "places",
      table: placesTable(
        name,
        all.flatMap((part) => (part.kind === "places" ? placesOf(part.table) : [])),
      ),
    };
  const layers = parts.flatMap(([layer, part]) =>
    part.kind === "features" ? [[layer, part.features.features] as const] : [],
  );
  return {
    kind: "features",
    features: { type: "FeatureCollection", features: layers.flatMap(([, features]) => features) },
    layers: Object.fromEntries(layers),
  };
}
