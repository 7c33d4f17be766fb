/** The H-A and H-V curves of Yoshida 5.2.1.1, at evenly spaced levels and straight between them. */
export interface Curves {
  baseM: number;
  stepM: number;
  areaM2: Float64Array;
  volumeM3: Float64Array;
}

export function topOf({ baseM, stepM, areaM2 }: Curves): number {
  return baseM + stepM * (areaM2.length - 1);
}

/** Any quantity that is tabulated at the curves' levels. It is 0 below them, and keeps its last value above. */
export function tabulated({ baseM, stepM }: Curves, values: Float64Array, levelM: number): number {
  const position = Math.min(values.length - 1, (levelM - baseM) / stepM);
  if (!(position >= 0)) return 0;
  const below = Math.min(values.length - 2, Math.floor(position));
  return values[below] + (position - below) * (values[below + 1] - values[below]);
}

export function areaAt(curves: Curves, levelM: number): number {
  return tabulated(curves, curves.areaM2, levelM);
}

/** Above the curves, the plain has upright walls. */
export function volumeAt(curves: Curves, levelM: number): number {
  return tabulated(curves, curves.volumeM3, levelM) + Math.max(0, levelM - topOf(curves)) * areaAt(curves, levelM);
}
