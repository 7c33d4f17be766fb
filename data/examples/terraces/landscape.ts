/** Three made-up hollows side by side, each with the area and land use of a basin in Yoshida's Table 6.1. */

import type { TerraceTables } from "../../../model/analysis/events/published.js";
import type { Random } from "../../../model/core/random.js";
import type { LonLat } from "../../../model/terrain/geo/earth.js";
import { groundSizeM, LON_LAT, pixelCentre, type Raster, type RasterGrid } from "../../../model/terrain/geo/raster.js";
import { createRelief } from "../noise.js";

/** Pixels of about 10 m. */
const GRID: RasterGrid = {
  left: 138.45,
  top: 37.13,
  pixelWidth: 1 / 9000,
  pixelHeight: 1 / 11_250,
  width: 300,
  height: 170,
  projection: LON_LAT,
};
const CENTRE_COLUMNS = [60, 163, 250];
const COVER = { forest: 1, cultivated: 2, abandoned: 3 };
/** Along the stream and across it, which together make about 1/7 (6.2.2). */
const [FALL, FLANK] = [0.08, 0.13];

export interface Hollows {
  dem: Raster;
  cover: Raster;
  outlets: LonLat[];
}

export function createHollows(areas: TerraceTables["areas"], random: Random): Hollows {
  const [rim, knolls, fields, neglect] = [50, 35, 18, 25].map((pixels) => createRelief(random, pixels));
  const [widthM, heightM] = groundSizeM(GRID);
  const pixelsIn = (km2: number): number => Math.round((1e6 * km2) / (widthM * heightM));
  const [dem, cover] = [0, 1].map(() => new Float32Array(GRID.width * GRID.height).fill(Number.NaN));
  const placeOf = (pixel: number): [number, number] => [pixel % GRID.width, Math.floor(pixel / GRID.width)];
  /** The `count` pixels with the least of a measure. */
  const least = (pixels: readonly number[], count: number, measure: (x: number, y: number) => number): number[] =>
    pixels
      .map((pixel) => [pixel, measure(...placeOf(pixel))])
      .sort((a, b) => a[1] - b[1] || a[0] - b[0])
      .slice(0, count)
      .map(([pixel]) => pixel);

  const outlets = areas.map(({ area_km2, cultivated_km2, abandoned_km2 }, basin) => {
    const centre = CENTRE_COLUMNS[basin];
    const fromStream = (x: number, y: number): number => Math.abs(x - centre - 5 * Math.sin(y / 14));
    const own = least(
      [...dem.keys()],
      pixelsIn(area_km2),
      (x, y) => Math.hypot(1.55 * (x - centre), y - GRID.height / 2) * (1 + 0.1 * rim(x, y)),
    );
    for (const pixel of own) {
      const [x, y] = placeOf(pixel);
      const flankM = FLANK * widthM * fromStream(x, y) * (1 + 0.3 * knolls(x, y));
      dem[pixel] = Math.round(100 * (200 + FALL * heightM * y + flankM)) / 100;
      cover[pixel] = COVER.forest;
    }
    const terraces = least(
      own,
      pixelsIn(cultivated_km2 + abandoned_km2),
      (x, y) => fromStream(x, y) + 22 * fields(x, y),
    );
    for (const pixel of terraces) cover[pixel] = COVER.cultivated;
    for (const pixel of least(terraces, pixelsIn(abandoned_km2), neglect)) cover[pixel] = COVER.abandoned;
    const outlet = own.reduce((lowest, pixel) => (dem[pixel] < dem[lowest] ? pixel : lowest));
    return pixelCentre(GRID, outlet).map((degrees) => Number(degrees.toFixed(6))) as unknown as LonLat;
  });
  return { dem: { ...GRID, values: dem }, cover: { ...GRID, values: cover }, outlets };
}
