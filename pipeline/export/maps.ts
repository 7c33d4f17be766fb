import type { Table } from "apache-arrow";
import type { MapShapes } from "../../presentation/study.js";
import { rasterMaps } from "./rasters.js";
import { vectorMaps } from "./vectors.js";

/** The GeoJSON and GeoTIFF files of a run's tables, by name. */
export function mapsOf(
  shapes: MapShapes,
  { cells, points, parameter_maps }: Record<string, Table>,
): Record<"vectors" | "rasters", Record<string, Uint8Array>> {
  return {
    vectors: vectorMaps(shapes, { cells, points }),
    rasters: rasterMaps(shapes, parameter_maps ? [parameter_maps, cells] : [cells]),
  };
}
