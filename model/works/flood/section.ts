/** The river at a flood point, and what it passes (Yoshida eq. 5.2). Levels are above the DEM's datum. */
export interface Section {
  bedM: number;
  crestM: number;
  /** The channel's walls are carried straight up (5.2.2). */
  widthM: number;
  /** s. */
  slope: number;
  /** N. */
  roughness: number;
  /** X: to the main river, if its level counts. */
  lengthM?: number;
}

/** G = A R^(2/3) / N. */
export function conveyance({ widthM, roughness }: Pick<Section, "widthM" | "roughness">, depthM: number): number {
  if (depthM <= 0) return 0;
  const areaM2 = widthM * depthM;
  return (areaM2 * Math.cbrt((areaM2 / (widthM + 2 * depthM)) ** 2)) / roughness;
}

/**
 * Eq. 5.2: uniform flow, or less if the fall to the main river is less than the bed's. Backflow is negative, and fills
 * the section to the main river's level: with the pool's own, an empty river would admit none.
 */
export function drainageM3s(section: Section, levelM: number, mainRiverM: number): number {
  const { bedM, slope, lengthM } = section;
  const fall = lengthM ? Math.min(slope, (levelM - mainRiverM) / lengthM) : slope;
  if (fall >= 0) return conveyance(section, levelM - bedM) * Math.sqrt(fall);
  return -conveyance(section, mainRiverM - bedM) * Math.sqrt(-fall);
}

/** Newton's method on a rising function that is not above 0 at `low`. It halves the bracket where a step would leave it. */
export function solveLevel(misfit: (levelM: number) => number, low: number, guess: number): number {
  const NUDGE_M = 1e-7;
  const TOLERANCE_M = 1e-9;
  let high = Number.POSITIVE_INFINITY;
  let levelM = Math.max(low, guess);
  for (let pass = 0; ; pass++) {
    const value = misfit(levelM);
    if (value === 0) return levelM;
    if (value < 0) low = levelM;
    else high = levelM;
    const newtonM = levelM - (value * NUDGE_M) / (misfit(levelM + NUDGE_M) - value);
    if (Math.abs(newtonM - levelM) < TOLERANCE_M || !(high - low > TOLERANCE_M)) return levelM;
    // Beside the root of eq. 5.2's square root, Newton's steps circle. Every third one is therefore a halving.
    const halved = high < Number.POSITIVE_INFINITY ? (low + high) / 2 : low + 2 ** pass;
    levelM = newtonM > low && newtonM < high && pass % 3 < 2 ? newtonM : halved;
  }
}

/** The level at which the section passes a steady flow. */
export function steadyLevelM(section: Section, flowM3s: number, mainRiverM: number): number {
  const misfit = (levelM: number): number => drainageM3s(section, levelM, mainRiverM) - Math.max(0, flowM3s);
  return solveLevel(misfit, section.bedM, section.crestM);
}

export function normalDepthM(channel: Pick<Section, "widthM" | "slope" | "roughness">, flowM3s: number): number {
  const { widthM, slope, roughness } = channel;
  return steadyLevelM({ widthM, slope, roughness, bedM: 0, crestM: 1 }, flowM3s, 0);
}
