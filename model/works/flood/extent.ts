import { Pixels } from "../../terrain/pixels.js";
import type { Plain } from "./plain.js";

/** What an image says of a pixel. */
export const DRY = 0;
export const WATER = 1;
export const UNSEEN = 2;

export type ExtentScores = Record<
  `${"observed" | "simulated" | "hits" | "misses" | "false_alarms" | "seen"}_km2` | "csi",
  number
>;

/** One zone's simulated water against an image's, where that sees the ground. CSI = hits / (hits + misses + false alarms). */
export function compareExtent(plain: Plain, zoneNumber: number, levelM: number, observed: Uint8Array): ExtentScores {
  const pixels = new Pixels(plain);
  let hits = 0;
  let misses = 0;
  let falseAlarms = 0;
  let seen = 0;
  for (let pixel = 0; pixel < observed.length; pixel++) {
    if (plain.zone[pixel] !== zoneNumber || observed[pixel] === UNSEEN || Number.isNaN(plain.values[pixel])) continue;
    const km2 = pixels.areaM2(pixel) / 1e6;
    const isFlooded = plain.reachedM[pixel] < levelM;
    seen += km2;
    if (observed[pixel] !== WATER) falseAlarms += isFlooded ? km2 : 0;
    else if (isFlooded) hits += km2;
    else misses += km2;
  }
  return {
    seen_km2: seen,
    observed_km2: hits + misses,
    simulated_km2: hits + falseAlarms,
    hits_km2: hits,
    misses_km2: misses,
    false_alarms_km2: falseAlarms,
    csi: hits / (hits + misses + falseAlarms),
  };
}
