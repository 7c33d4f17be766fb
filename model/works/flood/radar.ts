/** Open water in a radar image (Yoshida 5.3.2.3). Values are power, and NaN where there is none. */

import { average } from "../../core/sums.js";
import type { Raster } from "../../terrain/geo/raster.js";

const REACH = 2;
/** Without samples of land, the threshold lies this many standard deviations above the water's mean, in decibels. */
const WATER_SPREADS = 2.5;

/** The variance as a share of the squared mean. Over even ground it is the speckle's: 1 / looks. */
export function relativeVariance(values: Float32Array): number {
  const mean = average(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length / mean ** 2;
}

/**
 * Lee's (1980) filter for multiplicative noise, on 5 × 5 pixels. A pixel goes to its window's mean, but keeps the
 * share of its departure that is not speckle, so that a shore stays sharp.
 */
export function leeFilter(
  { width, height, values }: Pick<Raster, "width" | "height" | "values">,
  speckle: number,
): Float32Array {
  const filtered = values.slice();
  for (let row = 0; row < height; row++) {
    for (let column = 0; column < width; column++) {
      let count = 0;
      let sum = 0;
      let squares = 0;
      for (let r = Math.max(0, row - REACH); r <= Math.min(height - 1, row + REACH); r++) {
        for (let c = Math.max(0, column - REACH); c <= Math.min(width - 1, column + REACH); c++) {
          const value = values[r * width + c];
          if (Number.isNaN(value)) continue;
          count++;
          sum += value;
          squares += value * value;
        }
      }
      const mean = sum / count;
      const noise = mean * mean * speckle;
      const signal = (squares / count - mean * mean - noise) / (1 + speckle);
      const kept = signal > 0 ? signal / (signal + noise) : 0;
      filtered[row * width + column] = mean + kept * (values[row * width + column] - mean);
    }
  }
  return filtered;
}

export function toDecibels(power: number): number {
  return 10 * Math.log10(power);
}

/** Water is darker than `thresholdDb`. `misjudged` is the mean of the two samples' shares on the wrong side of it. */
export function chooseThreshold(
  waterDb: Float32Array,
  landDb?: Float32Array,
): { thresholdDb: number; misjudged: number } {
  if (!landDb) {
    const mean = average(waterDb);
    const spread = Math.sqrt(waterDb.reduce((sum, value) => sum + (value - mean) ** 2, 0) / waterDb.length);
    return { thresholdDb: mean + WATER_SPREADS * spread, misjudged: Number.NaN };
  }
  const water = waterDb.toSorted();
  const land = landDb.toSorted();
  let best = { thresholdDb: water[0], misjudged: 0.5 };
  let darker = 0;
  for (let wet = 0; wet < water.length; wet++) {
    while (darker < land.length && land[darker] <= water[wet]) darker++;
    const misjudged = (1 - (wet + 1) / water.length + darker / land.length) / 2;
    const nextDb = Math.min(land[darker] ?? Number.POSITIVE_INFINITY, water[wet + 1] ?? Number.POSITIVE_INFINITY);
    if (misjudged < best.misjudged) best = { thresholdDb: (water[wet] + nextDb) / 2, misjudged };
  }
  return best;
}
