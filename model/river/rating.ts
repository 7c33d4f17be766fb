/** Discharge from stage, as Japan's river offices publish it: Q = a (H + b)ⁿ in parts, with n = 2. */
export interface RatingCurve {
  a: number;
  b: number;
  exponent: number;
  /** The highest stage that it holds for. */
  upToM?: number;
}

/** NaN above the last part. A stage at or below that of no flow gives none. */
export function dischargeFromCurves(parts: readonly RatingCurve[], stageM: number): number {
  const part = parts.find(({ upToM = Number.POSITIVE_INFINITY }) => stageM <= upToM);
  return part ? part.a * Math.max(0, stageM + part.b) ** part.exponent : Number.NaN;
}

/** Straight between pairs of stage and discharge that rise. NaN beyond them, unless the lowest has no flow. */
export function dischargeFromTable(
  points: readonly (readonly [stageM: number, m3s: number])[],
  stageM: number,
): number {
  const above = points.findIndex(([stage]) => stage >= stageM);
  if (above <= 0) return above === 0 && (points[0][0] === stageM || points[0][1] === 0) ? points[0][1] : Number.NaN;
  const [lowM, low] = points[above - 1];
  const [highM, high] = points[above];
  return low + ((high - low) * (stageM - lowM)) / (highM - lowM);
}
