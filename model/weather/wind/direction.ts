import { RADIANS } from "../../terrain/geo/earth.js";

/** JMA gives no direction at or below this speed. */
const CALM_MS = 0.2;

/** The eastward part of 1 m/s that comes from a direction, clockwise from north. */
export function eastward(fromDeg: number): number {
  return -Math.sin(fromDeg * RADIANS);
}

export function northward(fromDeg: number): number {
  return -Math.cos(fromDeg * RADIANS);
}

/** Where a wind comes from, with north as 360. NaN if its parts have cancelled. */
export function directionDeg(east: number, north: number): number {
  if (!(Math.hypot(east, north) > 1e-9)) return Number.NaN;
  const degrees = Math.round((180 + Math.atan2(east, north) / RADIANS) * 1e9) / 1e9;
  return degrees === 0 ? 360 : degrees;
}

/**
 * The direction of the mean vector, by `mean`, which takes a series to longer steps. Each direction counts by its
 * speed, or by the mean speed so far if it has none. A calm counts as measured.
 */
export function meanDirections(
  directionsDeg: Float64Array,
  speedsMs: Float64Array | undefined,
  mean: (values: Float64Array) => Float64Array,
): Float64Array {
  const meanOf = (part: (fromDeg: number) => number): Float64Array => {
    let [sumMs, count] = [0, 0];
    return mean(
      directionsDeg.map((fromDeg, i) => {
        const speedMs = speedsMs?.[i] ?? Number.NaN;
        if (Number.isNaN(speedMs)) return part(fromDeg) * (count > 0 ? sumMs / count : 1);
        sumMs += speedMs;
        count++;
        return Number.isNaN(fromDeg) && speedMs <= CALM_MS ? 0 : part(fromDeg) * speedMs;
      }),
    );
  };
  const north = meanOf(northward);
  return meanOf(eastward).map((east, step) => directionDeg(east, north[step]));
}
