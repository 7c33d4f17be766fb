import { LON_LAT, type RasterGrid } from "../../model/terrain/geo/raster.js";
import { rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import type { MapShapes } from "../../presentation/study.js";

const PIXELS_ACROSS = 300;

/** For a basin of units: a grid, and at each pixel the unit that has its sub-basin's outline, or -1. */
export function subbasinPixels({ bounds: [west, south, east, north], squares }: MapShapes): {
  grid: RasterGrid;
  cells: Int32Array;
} {
  const side = Math.max(east - west, north - south) / PIXELS_ACROSS;
  const [width, height] = [east - west, north - south].map((degrees) => Math.ceil(degrees / side));
  const grid = { width, height, left: west, top: north, pixelWidth: side, pixelHeight: side, projection: LON_LAT };
  const cells = new Int32Array(width * height).fill(-1);
  for (const [cell, outline] of squares.entries()) {
    if (outline.length === 0) continue;
    const inside = rasterizePolygons(grid, [[outline]]);
    for (let pixel = 0; pixel < inside.length; pixel++) if (inside[pixel]) cells[pixel] = cell;
  }
  return { grid, cells };
}
