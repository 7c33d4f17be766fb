/** A reservoir's level and surface. */

/** Pairs of a level in metres and the storage there, both rising. */
export type LevelCurve = readonly (readonly [levelM: number, storageM3: number])[];

/** The two points around a value of one column. Beyond the curve, its last stretch goes on. */
function stretchAt(curve: LevelCurve, column: 0 | 1, value: number): LevelCurve {
  let upper = 1;
  while (upper < curve.length - 1 && curve[upper][column] < value) upper++;
  return curve.slice(upper - 1, upper + 1);
}

/** The surface is the storage gained for each metre. */
export function surfaceM2(curve: LevelCurve, storageM3: number): number {
  const [[lowM, lowM3], [highM, highM3]] = stretchAt(curve, 1, storageM3);
  return (highM3 - lowM3) / (highM - lowM);
}

export function levelAtM(curve: LevelCurve, storageM3: number): number {
  const [[lowM, lowM3]] = stretchAt(curve, 1, storageM3);
  return lowM + (storageM3 - lowM3) / surfaceM2(curve, storageM3);
}

/** NaN beyond the curve, where a record cannot be trusted to follow it. */
export function storageAtM3(curve: LevelCurve, levelM: number): number {
  const [[lowM, lowM3], [highM, highM3]] = stretchAt(curve, 0, levelM);
  return levelM >= lowM && levelM <= highM ? lowM3 + ((highM3 - lowM3) * (levelM - lowM)) / (highM - lowM) : Number.NaN;
}
