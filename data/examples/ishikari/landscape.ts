/** A made-up valley that opens to the south. Positions are km east and north of the map's south-west corner. */

import type { Random } from "../../../model/core/random.js";
import { type LonLat, offsetM } from "../../../model/terrain/geo/earth.js";
import { LON_LAT, pixelCentre, type Raster, type RasterGrid } from "../../../model/terrain/geo/raster.js";
import { createRelief } from "../noise.js";

export type Km = readonly [east: number, north: number];
export type Ground = (place: Km) => number;

export const CORNER: LonLat = [141.9, 43.7];
const [KM_PER_LON, KM_PER_LAT] = offsetM([141.5, 43.35], [142.5, 44.35]).map((metres) => metres / 1000);
/** Four by four pixels to a square of the third-order mesh. */
const GRID = {
  left: CORNER[0],
  pixelWidth: 1 / 320,
  pixelHeight: 1 / 480,
  width: 96,
  height: 144,
  projection: LON_LAT,
};
const COVER_CODES = { forest: 1, upland: 2, urban: 3 };
/** Usutani's Table 4 has 70 % forest. */
const OPEN_SHARE = 0.3;

export function toLonLat([east, north]: Km): LonLat {
  return [Number((CORNER[0] + east / KM_PER_LON).toFixed(5)), Number((CORNER[1] + north / KM_PER_LAT).toFixed(5))];
}

function placeOf(grid: RasterGrid, pixel: number): Km {
  const [lon, lat] = pixelCentre(grid, pixel);
  return [(lon - CORNER[0]) * KM_PER_LON, (lat - CORNER[1]) * KM_PER_LAT];
}

/** Where the main river crosses a parallel. */
export function riverAt(north: number): Km {
  return [12 + 1.6 * Math.sin(north / 4), north];
}

/** Heights in metres. Side valleys cut the flanks, which rise to a rim and fall away behind it. */
export function createGround(random: Random): Ground {
  const relief = createRelief(random, 5);
  return ([east, north]) => {
    const acrossKm = Math.abs(east - riverAt(north)[0]);
    const halfWidthKm = 8.5 * Math.sqrt(Math.max(0.01, Math.min(1, north / 12)));
    const toRim = Math.hypot(acrossKm / halfWidthKm, Math.max(0, north - 19) / 11);
    const flank = (toRim < 1 ? toRim : Math.max(0.25, 2 - toRim)) ** 1.4;
    const sideValleys = 0.8 + 0.2 * Math.cos(north - 0.5 * acrossKm) + 0.15 * relief(east, north);
    const upstreamKm = Math.max(0, Math.min(31, north));
    return 25 + 6 * upstreamKm + (330 + 21 * upstreamKm) * flank * sideValleys;
  };
}

/** `times` widens the map to the north and east. */
export function createDem(ground: Ground, times = 1): Raster {
  const [width, height] = [times * GRID.width, times * GRID.height];
  const grid = { ...GRID, width, height, top: CORNER[1] + height * GRID.pixelHeight };
  const values = new Float32Array(width * height).map((_, pixel) => Math.round(10 * ground(placeOf(grid, pixel))) / 10);
  return { ...grid, values };
}

/** Fields take the lowest ground, around one town. */
export function createLandCover(dem: Raster): Raster {
  const treeLineM = dem.values.toSorted()[Math.floor(OPEN_SHARE * dem.values.length)];
  const town = riverAt(6);
  const values = dem.values.map((heightM, pixel) => {
    const [east, north] = placeOf(dem, pixel);
    if (Math.hypot(east - town[0], north - town[1]) < 1.5) return COVER_CODES.urban;
    return heightM < treeLineM ? COVER_CODES.upland : COVER_CODES.forest;
  });
  return { ...dem, values };
}
