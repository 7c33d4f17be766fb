import type { Table } from "apache-arrow";
import type { MapShapes } from "../../presentation/study.js";
import { LAYERS } from "../results/shapes.js";
import { ringOf } from "./dissolve.js";
import { collection } from "./geojson.js";
import { rasterMaps } from "./rasters.js";

export const VECTOR_MEANINGS: Record<string, string> = {
  "cells.geojson": "Each cell's square, or each unit's sub-basin, with every column of the cells table",
  "rivers.geojson": "The larger streams, with the area that they drain",
  "points.geojson": "Gauges and facilities, as snapped to the rivers",
  ...Object.fromEntries(Object.entries(LAYERS).map(([name, { meaning }]) => [`${name}.geojson`, meaning])),
};

/** The GeoJSON and GeoTIFF files of a run's tables, by name. As RFC 7946 asks, positions are longitude and latitude in WGS 84. */
export function mapsOf(
  shapes: MapShapes,
  { cells, points, parameter_maps }: Record<string, Table>,
): Record<"vectors" | "rasters", Record<string, Uint8Array>> {
  const { squares, sharedWith, rivers } = shapes;
  const streams = rivers.filter(({ line }) => line.length > 1);
  const layers = Object.entries(LAYERS).flatMap(([name, layer]) => {
    // A folder that was written before a layer existed lacks it.
    const bytes = layer.geojson((shapes as MapShapes & Record<string, unknown[]>)[name] ?? [], shapes);
    return bytes ? [[`${name}.geojson`, bytes]] : [];
  });
  const vectors = {
    "cells.geojson": collection(cells.toArray(), "Polygon", (row, cell) => [
      [ringOf(squares[sharedWith?.[cell] ?? cell])],
      row.toJSON(),
    ]),
    "rivers.geojson": collection(streams, "LineString", ({ line, areaKm2 }) => [line, { upstream_area_km2: areaKm2 }]),
    "points.geojson": collection(points.toArray(), "Point", (row) => [[row.lon, row.lat], row.toJSON()]),
    ...Object.fromEntries(layers),
  };
  return { vectors, rasters: rasterMaps(shapes, parameter_maps ? [parameter_maps, cells] : [cells]) };
}
