import type { LonLat } from "./earth.js";
import { gridToLonLat, groundSizeM, lonLatToGrid, pixelAt, type Raster, type RasterGrid } from "./raster.js";

/** Projections are slow and smooth, so they are evaluated about this far apart and interpolated between. */
const EXACT_SPACING_M = 1000;
const MAX_SAMPLES_PER_SIDE = 16;

/**
 * Visits `perSide` × `perSide` evenly spread points in each pixel of a grid,
 * with their position in the coordinates that `transform` gives.
 */
export function scanPixels(
  grid: RasterGrid,
  perSide: number,
  transform: (position: LonLat) => readonly [number, number],
  visit: (pixel: number, x: number, y: number) => void,
): void {
  const span = Math.max(1, Math.floor(EXACT_SPACING_M / groundSizeM(grid)[0]));
  for (let line = 0; line < grid.height * perSide; line++) {
    const row = (line + 0.5) / perSide;
    const firstPixel = Math.floor(row) * grid.width;
    let [x0, y0] = transform(gridToLonLat(grid, 0, row));
    for (let from = 0; from < grid.width; from += span) {
      const to = Math.min(from + span, grid.width);
      const [x1, y1] = transform(gridToLonLat(grid, to, row));
      const points = (to - from) * perSide;
      for (let i = 0; i < points; i++) {
        const along = (i + 0.5) / points;
        visit(firstPixel + from + Math.floor(i / perSide), x0 + (x1 - x0) * along, y0 + (y1 - y0) * along);
      }
      x0 = x1;
      y0 = y1;
    }
  }
}

/** Visits a raster's values (NaN where it has none) under each pixel of a grid, densely enough for a finer raster. */
export function sampleRaster(grid: RasterGrid, raster: Raster, visit: (pixel: number, value: number) => void): void {
  const ratio = Math.max(...groundSizeM(grid)) / Math.max(...groundSizeM(raster));
  const perSide = Math.min(MAX_SAMPLES_PER_SIDE, Math.max(1, Math.ceil(ratio - 0.01)));
  scanPixels(
    grid,
    perSide,
    (position) => lonLatToGrid(raster, position),
    (pixel, column, row) => {
      const source = pixelAt(raster, column, row);
      visit(pixel, source < 0 ? Number.NaN : raster.values[source]);
    },
  );
}

/** A raster's value at the centre of each pixel of a grid. */
export function resampleNearest(grid: RasterGrid, raster: Raster): Float32Array {
  const values = new Float32Array(grid.width * grid.height);
  scanPixels(
    grid,
    1,
    (position) => lonLatToGrid(raster, position),
    (pixel, column, row) => {
      const source = pixelAt(raster, column, row);
      values[pixel] = source < 0 ? Number.NaN : raster.values[source];
    },
  );
  return values;
}
