/** A made-up valley that runs west to a great river. Positions are km east of its mouth, and north of its axis. */

import type { Random } from "../../../model/core/random.js";
import { type LonLat, offsetM } from "../../../model/terrain/geo/earth.js";
import { LON_LAT, pixelCentre, type Raster, type RasterGrid } from "../../../model/terrain/geo/raster.js";
import { createRelief } from "../noise.js";

export type Km = readonly [east: number, north: number];
export type Ground = (place: Km) => number;

const MOUTH: LonLat = [104.8, 17];
const [KM_PER_LON, KM_PER_LAT] = offsetM([104.3, 16.5], [105.3, 17.5]).map((metres) => metres / 1000);
/** Yoshida 5.3.1 and 5.3.2.1. */
const [AREA_KM2, HIGHEST_M] = [10_330, 1657];
export const GAUGED_KM2 = { mahaxay: 4520, bridge: 8359 };
const FALLS = { mouth: 1 / 15_000, middle: 1 / 7000, upper: 1 / 3400 };
/** The river's 375 km wind along a valley of this length. */
const [LENGTH_KM, WINDING, BEND_KM] = [230, 375 / 230, 15];
const MOUTH_BANK_M = 140;

export function toLonLat([east, north]: Km): LonLat {
  return [Number((MOUTH[0] + east / KM_PER_LON).toFixed(5)), Number((MOUTH[1] + north / KM_PER_LAT).toFixed(5))];
}

export function placeOf(grid: RasterGrid, pixel: number): Km {
  const [lon, lat] = pixelCentre(grid, pixel);
  return [(lon - MOUTH[0]) * KM_PER_LON, (lat - MOUTH[1]) * KM_PER_LAT];
}

export function gridOf(pixelKm: number, eastKm: number, reachKm: number): RasterGrid {
  const [pixelWidth, pixelHeight] = [pixelKm / KM_PER_LON, pixelKm / KM_PER_LAT];
  const [width, height] = [Math.round(eastKm / pixelKm), Math.round((2 * reachKm) / pixelKm)];
  return {
    left: MOUTH[0],
    top: MOUTH[1] + reachKm / KM_PER_LAT,
    pixelWidth,
    pixelHeight,
    width,
    height,
    projection: LON_LAT,
  };
}

export function riverAt(east: number): Km {
  return [east, 4.6 * Math.sin((2 * Math.PI * east) / BEND_KM) * Math.min(1, east / 8, (LENGTH_KM - east) / 30)];
}

const outline = (east: number): number =>
  Math.sqrt(Math.max(0, Math.min(1, east / 9, (LENGTH_KM - east) / 40))) *
  (1 + 1.15 / (1 + Math.exp((east - 98) / 10)) + 0.06 * Math.sin(east / 7));
const OUTLINES = Array.from({ length: 10 * LENGTH_KM }, (_, i) => outline((i + 0.5) / 10));
const HALF_WIDTH_KM = AREA_KM2 / (0.2 * OUTLINES.reduce((sum, value) => sum + value));

/** Side streams slant downstream, so a place on the river drains less than all the valley east of it. */
const DRAINED_SHARE = 0.957;

/** Where the river drains an area. */
export function eastOf(areaKm2: number): number {
  let left = AREA_KM2 - areaKm2 / DRAINED_SHARE;
  return (
    OUTLINES.findIndex((value) => {
      left -= 0.2 * HALF_WIDTH_KM * value;
      return left < 0;
    }) / 10
  );
}

const [BRIDGE_KM, MAHAXAY_KM] = [eastOf(GAUGED_KM2.bridge), eastOf(GAUGED_KM2.mahaxay)];

function bankM(east: number): number {
  const along = (from: number, to: number): number => 1000 * WINDING * Math.max(0, Math.min(east, to) - from);
  return (
    MOUTH_BANK_M +
    FALLS.mouth * along(0, BRIDGE_KM) +
    FALLS.middle * along(BRIDGE_KM, MAHAXAY_KM) +
    FALLS.upper * along(MAHAXAY_KM, LENGTH_KM)
  );
}

export function isInside([east, north]: Km): boolean {
  return Math.abs(north) <= HALF_WIDTH_KM * outline(east);
}

/** A plain, wide at the mouth, between hills that grow eastward. */
export function createGround(random: Random): Ground {
  const [ridges, swales] = [createRelief(random, 14), createRelief(random, 6)];
  const heightM = ([east, north]: Km, mountainsM: number): number => {
    const fromRiverKm = Math.abs(north - riverAt(east)[1]);
    const plainKm = 5.5 + 8 * Math.exp(-east / 28);
    const hills = Math.max(0, Math.abs(north) - plainKm) / 12;
    const plainM =
      Math.min(2, fromRiverKm) * 0.3 * (1 + swales(east, north)) + 0.24 * Math.min(fromRiverKm, Math.abs(north) + 1);
    return (
      bankM(east) +
      plainM +
      (25 + mountainsM * (east / LENGTH_KM) ** 2) * hills ** 1.3 * (1 + 0.45 * ridges(east, north))
    );
  };
  const rim = OUTLINES.flatMap((value, i) => [-1, 1].map((side): Km => [i / 10, side * HALF_WIDTH_KM * value]));
  const mountainsM = Math.min(
    ...rim.map((place) => (HIGHEST_M - heightM(place, 0)) / (heightM(place, 1) - heightM(place, 0) || 1e-9)),
  );
  return (place) => heightM(place, mountainsM);
}

export function createRaster(grid: RasterGrid, value: (place: Km) => number): Raster {
  const values = new Float32Array(grid.width * grid.height).map((_, pixel) => {
    const place = placeOf(grid, pixel);
    return isInside(place) ? Math.round(100 * value(place)) / 100 : Number.NaN;
  });
  return { ...grid, values };
}

export const BASIN_GRID = gridOf(0.5, LENGTH_KM, 40);
export const PLAIN_GRID = gridOf(0.25, 140, 22);
export const RIVER: LonLat[] = Array.from({ length: 4 * LENGTH_KM }, (_, i) => toLonLat(riverAt(i / 4)));

/** Paddies take the ground up to 6 m above the banks. Those of one stretch are irrigated. */
export function coverAt(ground: Ground, place: Km): number {
  const [east, north] = place;
  if (east >= 130 || ground(place) >= bankM(east) + 6) return 1;
  return east > 44 && east < 52 && Math.abs(north) < 8 ? 3 : 2;
}
