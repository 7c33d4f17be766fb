import { type LonLat, offsetM } from "./earth.js";
import { groundSizeM, LON_LAT, pixelCentre, type RasterGrid } from "./raster.js";
import { type Polygon, rasterizePolygons } from "./rasterize.js";

export type Box = readonly [west: number, south: number, east: number, north: number];

const SAMPLES_A_SIDE = 150;

function metresPerDegree([lon, lat]: LonLat): [east: number, north: number] {
  return offsetM([lon - 0.5, lat - 0.5], [lon + 0.5, lat + 0.5]);
}

export function boxOf(points: readonly LonLat[], marginM = 0): Box {
  let [west, south, east, north] = [...points[0], ...points[0]];
  for (const [lon, lat] of points)
    [west, south, east, north] = [Math.min(west, lon), Math.min(south, lat), Math.max(east, lon), Math.max(north, lat)];
  const [lons, lats] = metresPerDegree(points[0]).map((metres) => marginM / metres);
  return [west - lons, south - lats, east + lons, north + lats];
}

export function overlap(a: Box, b: Box): boolean {
  return a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
}

/** A grid of square pixels that covers a box finely, whatever its size. */
export function gridOver([west, south, east, north]: Box, largestM = Number.POSITIVE_INFINITY): RasterGrid {
  const [eastM, northM] = metresPerDegree([west, (south + north) / 2]);
  const pixelM = Math.max(
    0.1,
    Math.min(largestM, Math.max((east - west) * eastM, (north - south) * northM) / SAMPLES_A_SIDE),
  );
  const [pixelWidth, pixelHeight] = [pixelM / eastM, pixelM / northM];
  const [width, height] = [(east - west) / pixelWidth, (north - south) / pixelHeight].map(
    (pixels) => Math.floor(pixels) + 1,
  );
  return { left: west, top: north, pixelWidth, pixelHeight, width, height, projection: LON_LAT };
}

/** Calls `visit` for points spread evenly over some polygons, with the area that each stands for. */
export function sampleFootprint(
  polygons: readonly Polygon[],
  largestM: number,
  visit: (position: LonLat, areaM2: number) => void,
): void {
  const grid = gridOver(boxOf(polygons.flat(2)), largestM);
  const [widthM, heightM] = groundSizeM(grid);
  rasterizePolygons(grid, polygons).forEach((inside, pixel) => {
    if (inside) visit(pixelCentre(grid, pixel), widthM * heightM);
  });
}

export function footprintM2(polygons: readonly Polygon[]): number {
  let total = 0;
  if (polygons.length === 0) return total;
  sampleFootprint(polygons, Number.POSITIVE_INFINITY, (_, areaM2) => {
    total += areaM2;
  });
  return total;
}
