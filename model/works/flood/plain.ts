/** The ground that a flood can reach, from a fine DEM (Yoshida 5.2.2). */
import FlatQueue from "flatqueue";
import type { Raster } from "../../terrain/geo/raster.js";
import { Pixels } from "../../terrain/pixels.js";
import type { Curves } from "./curves.js";

const LEVEL_STEP_M = 0.02;
/** The depths for which paddies under water are counted. */
export const PADDY_DEPTHS_M = [0, 0.3, 0.5, 1, 2];

/** A DEM, shared out among the flood points. */
export interface Plain extends Raster {
  /** The number of each pixel's flood point, from 1, or 0. */
  zone: Uint8Array;
  /** The level at which water from the river gets to each pixel, or NaN. In a hollow it is that of the lowest saddle. */
  reachedM: Float32Array;
}

/** Lets water rise from the `river` pixels over one zone, up to a level. It passes to all eight neighbours. */
export function raiseWater(plain: Plain, zoneNumber: number, river: readonly number[], highestM: number): void {
  const { values: groundM, zone, reachedM } = plain;
  const pixels = new Pixels(plain);
  const shore = new FlatQueue<number>();
  const wet = (pixel: number, levelM: number): void => {
    if (zone[pixel] !== zoneNumber || !(groundM[pixel] <= highestM) || !Number.isNaN(reachedM[pixel])) return;
    reachedM[pixel] = Math.max(levelM, groundM[pixel]);
    shore.push(pixel, reachedM[pixel]);
  };
  for (const pixel of river) wet(pixel, Number.NEGATIVE_INFINITY);
  for (let pixel = shore.pop(); pixel !== undefined; pixel = shore.pop()) {
    for (let direction = 0; direction < 8; direction++) {
      const next = pixels.neighbour(pixel, direction);
      if (next >= 0) wet(next, reachedM[pixel]);
    }
  }
}

export interface MeasuredPlain extends Curves {
  /** For each of `PADDY_DEPTHS_M`, the paddies that lie at least so deep at each level. */
  paddyM2: Float64Array[];
}

/** A zone's curves, from its lowest ground `lowestM` up. Each pixel is level, and counts once the water has reached it. */
export function measurePlain(
  plain: Plain,
  zoneNumber: number,
  [lowestM, highestM]: readonly [number, number],
  paddyShare?: Float32Array,
): MeasuredPlain {
  const { values: groundM, zone, reachedM, width } = plain;
  const pixels = new Pixels(plain);
  const baseM = LEVEL_STEP_M * (Math.ceil(lowestM / LEVEL_STEP_M) - 1);
  const levelOf = (heightM: number): number => Math.ceil((heightM - baseM) / LEVEL_STEP_M);
  const table = (): Float64Array => new Float64Array(levelOf(highestM) + 1);
  const areaM2 = table();
  const solidM3 = table();
  const paddyM2 = PADDY_DEPTHS_M.map(table);
  for (let first = 0; first < zone.length; first += width) {
    const pixelM2 = pixels.areaM2(first);
    for (let pixel = first; pixel < first + width; pixel++) {
      if (zone[pixel] !== zoneNumber || Number.isNaN(reachedM[pixel])) continue;
      const level = levelOf(reachedM[pixel]);
      areaM2[level] += pixelM2;
      solidM3[level] += pixelM2 * (groundM[pixel] - baseM);
      if (!paddyShare?.[pixel]) continue;
      for (let i = 0; i < paddyM2.length; i++) {
        const deepAt = Math.max(level, levelOf(groundM[pixel] + PADDY_DEPTHS_M[i]));
        if (deepAt < areaM2.length) paddyM2[i][deepAt] += pixelM2 * paddyShare[pixel];
      }
    }
  }
  for (const sums of [areaM2, solidM3, ...paddyM2]) for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  const volumeM3 = areaM2.map((m2, level) => m2 * level * LEVEL_STEP_M - solidM3[level]);
  return { baseM, stepM: LEVEL_STEP_M, areaM2, volumeM3, paddyM2 };
}

/** The smallest window that holds all the ground that water reaches. */
export function cropPlain(plain: Plain): Plain {
  const { width, reachedM } = plain;
  let left = width;
  let right = 0;
  let top = plain.height;
  let bottom = 0;
  for (let pixel = 0; pixel < reachedM.length; pixel++) {
    if (Number.isNaN(reachedM[pixel])) continue;
    const row = Math.floor(pixel / width);
    left = Math.min(left, pixel - row * width);
    right = Math.max(right, pixel - row * width + 1);
    top = Math.min(top, row);
    bottom = row + 1;
  }
  const cut = <Values extends Float32Array | Uint8Array>(values: Values): Values => {
    const part = values.slice(0, (right - left) * (bottom - top)) as Values;
    for (let row = top; row < bottom; row++)
      part.set(values.subarray(row * width + left, row * width + right), (row - top) * (right - left));
    return part;
  };
  return {
    ...plain,
    width: right - left,
    height: bottom - top,
    left: plain.left + left * plain.pixelWidth,
    top: plain.top - top * plain.pixelHeight,
    values: cut(plain.values),
    zone: cut(plain.zone),
    reachedM: cut(reachedM),
  };
}

/** `levelsM` has each zone's level, or NaN while it is not flooded. Ground outside every zone is NaN. */
export function depthMap(
  { values, zone, reachedM }: Pick<Plain, "values" | "zone" | "reachedM">,
  levelsM: readonly number[],
): Float32Array {
  return values.map((groundM, pixel) => {
    if (zone[pixel] === 0 || Number.isNaN(groundM)) return Number.NaN;
    return reachedM[pixel] < levelsM[zone[pixel] - 1] ? levelsM[zone[pixel] - 1] - groundM : 0;
  });
}

/** The days for which each pixel is under water. `levelsM` has each zone's level in each of its flooded steps. */
export function durationMap(
  { values, zone, reachedM }: Pick<Plain, "values" | "zone" | "reachedM">,
  levelsM: readonly Float64Array[],
  stepDays: number,
): Float32Array {
  const sorted = levelsM.map((levels) => levels.toSorted());
  return values.map((groundM, pixel) => {
    if (zone[pixel] === 0 || Number.isNaN(groundM)) return Number.NaN;
    const levels = sorted[zone[pixel] - 1];
    let low = 0;
    let high = levels.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (levels[middle] > reachedM[pixel]) high = middle;
      else low = middle + 1;
    }
    return (levels.length - low) * stepDays;
  });
}
