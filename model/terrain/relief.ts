import { allocate } from "../core/part.js";
import type { Cells } from "./cells.js";
import { offsetM, RADIANS } from "./geo/earth.js";
import { gridToLonLat } from "./geo/raster.js";
import type { Pixels } from "./pixels.js";

/** The kinematic wave stands still on level ground. */
export const MIN_HILLSLOPE_GRADIENT = 1e-3;
const [EAST, SOUTH, WEST, NORTH] = [0, 2, 4, 6];

/** Fills each cell's area, position, height, slope, aspect and hillslope gradient from its fine pixels. */
export function measureRelief(cells: Cells, pixels: Pixels, heightM: Float32Array, cellOfPixel: Int32Array): void {
  const sums = allocate(["column", "row", "height", "heightSquared", "riseEast", "riseNorth"], cells.count);
  for (let pixel = 0; pixel < pixels.count; pixel++) {
    const cell = cellOfPixel[pixel];
    if (cell < 0) continue;
    const area = pixels.areaM2(pixel);
    cells.areaM2[cell] += area;
    sums.column[cell] += area * ((pixel % pixels.width) + 0.5);
    sums.row[cell] += area * (Math.floor(pixel / pixels.width) + 0.5);
    sums.height[cell] += area * heightM[pixel];
    sums.heightSquared[cell] += area * heightM[pixel] ** 2;
    sums.riseEast[cell] += area * rise(pixels, heightM, pixel, WEST, EAST);
    sums.riseNorth[cell] += area * rise(pixels, heightM, pixel, SOUTH, NORTH);
  }

  for (let cell = 0; cell < cells.count; cell++) {
    const mean = (sum: Float64Array): number => sum[cell] / cells.areaM2[cell];
    const centre = gridToLonLat(pixels.grid, mean(sums.column), mean(sums.row));
    [cells.lon[cell], cells.lat[cell]] = centre;
    cells.elevationM[cell] = mean(sums.height);

    const gridNorth = Math.atan2(...offsetM(centre, gridToLonLat(pixels.grid, mean(sums.column), mean(sums.row) - 1)));
    const facing = Math.atan2(-mean(sums.riseEast), -mean(sums.riseNorth)) + gridNorth;
    cells.slope[cell] = Math.hypot(mean(sums.riseEast), mean(sums.riseNorth));
    cells.aspectDeg[cell] = (facing / RADIANS + 360) % 360;

    cells.hillslopeLengthM[cell] = Math.sqrt(cells.areaM2[cell]) / 2;
    // Yoshida 2.2.1.3: the standard deviation of the fine heights over the hillslope's length.
    const deviationM = Math.sqrt(Math.max(0, mean(sums.heightSquared) - mean(sums.height) ** 2));
    // A cell of one pixel has no deviation; a plane of its slope would have slope × side / √12.
    const gradient = deviationM > 1e-3 ? deviationM / cells.hillslopeLengthM[cell] : cells.slope[cell] / 3 ** 0.5;
    cells.hillslopeGradient[cell] = Math.max(MIN_HILLSLOPE_GRADIENT, gradient);
  }
}

export function pixelSlope(pixels: Pixels, heightM: Float32Array, pixel: number): number {
  return Math.hypot(rise(pixels, heightM, pixel, WEST, EAST), rise(pixels, heightM, pixel, SOUTH, NORTH));
}

/** The gradient across a pixel, one-sided where a neighbour is missing. */
function rise(pixels: Pixels, heightM: Float32Array, pixel: number, backward: number, forward: number): number {
  let from = pixels.neighbour(pixel, backward);
  let to = pixels.neighbour(pixel, forward);
  if (from < 0 || Number.isNaN(heightM[from])) from = pixel;
  if (to < 0 || Number.isNaN(heightM[to])) to = pixel;
  return from === to ? 0 : (heightM[to] - heightM[from]) / pixels.distanceM(from, to);
}
