/** A made-up valley that drains west, with side valleys on both banks. */

import type { Random } from "../../../model/core/random.js";
import type { LonLat } from "../../../model/terrain/geo/earth.js";
import { LON_LAT, pixelCentre, type Raster, valueRange } from "../../../model/terrain/geo/raster.js";
import { createRelief } from "../noise.js";

const [WIDTH, HEIGHT, PIXEL_M] = [220, 160, 20];
const GRID = { left: 136, top: 34.93, pixelWidth: 1 / 4560, pixelHeight: 1 / 5550, width: WIDTH, height: HEIGHT };
/** In pixels. */
const VALLEY_SPACING = 62;

export function createValley(random: Random): { dem: Raster; outlet: LonLat } {
  const [rim, knolls, bends] = [60, 30, 70].map((pixels) => createRelief(random, pixels));
  const values = new Float32Array(WIDTH * HEIGHT).map((_, pixel) => {
    const [x, y] = [pixel % WIDTH, Math.floor(pixel / WIDTH)];
    if (Math.hypot((2 * x) / WIDTH - 1, (2 * y) / HEIGHT - 1) > 0.9 + 0.08 * rim(x, y)) return Number.NaN;
    const fromRiver = Math.abs(y - HEIGHT / 2 - 7 * Math.sin(x / 21));
    const along = x - 0.4 * fromRiver + 9 * bends(x, y) + (y > HEIGHT / 2 ? 25 : 0);
    const fromBrook = VALLEY_SPACING * Math.abs(along / VALLEY_SPACING - Math.round(along / VALLEY_SPACING));
    const rise = 0.02 * x + 0.07 * fromRiver + 0.3 * Math.min(fromRiver, fromBrook) * (1 + 0.5 * knolls(x, y));
    return Math.round(100 * (200 + PIXEL_M * rise)) / 100;
  });
  const dem = { ...GRID, projection: LON_LAT, values };
  const lowest = values.indexOf(valueRange(values)[0]);
  const [lon, lat] = pixelCentre(dem, lowest).map((degrees) => Number(degrees.toFixed(6)));
  return { dem, outlet: [lon, lat] };
}
