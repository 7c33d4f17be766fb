import { BASE_RAIN_MM_H, drainLump, storageAtMm, storageCurves } from "./curves.js";
import type { Topsoil } from "./equations.js";
import type { Slopes } from "./lumps.js";

/** The lumps' curves for one soil, and the water that passes down through them. Depths are over each lump. */
export class LumpedSlopes {
  private curvesMm: Float64Array[] = [];
  private readonly fromAboveMm: Float64Array;
  /** What left each lump in the last step. */
  readonly leavingMm: Float64Array;

  constructor(
    private readonly slopes: Slopes,
    readonly storedMm: Float64Array = new Float64Array(slopes.lumps.length),
  ) {
    this.fromAboveMm = new Float64Array(slopes.lumps.length);
    this.leavingMm = new Float64Array(slopes.lumps.length);
  }

  /** Draws the curves, and fills the lumps as a steady rain would. */
  start(soil: Topsoil, rainMmH = BASE_RAIN_MM_H): void {
    this.curvesMm = storageCurves(this.slopes, soil);
    this.storedMm.set(this.curvesMm.map((curveMm) => storageAtMm(curveMm, rainMmH)));
  }

  /** Each lump takes `part` of its `rainMm`, and what the stages above it give. */
  step(rainMm: Float64Array, part: number, hours: number): void {
    const { storedMm, leavingMm, fromAboveMm, curvesMm } = this;
    const { lumps } = this.slopes;
    for (let lump = 0; lump < lumps.length; lump++) {
      const { areaM2, drainedM2, onward } = lumps[lump];
      const inflowMm = rainMm[lump] * part + fromAboveMm[lump];
      leavingMm[lump] = drainLump(curvesMm[lump], drainedM2 / areaM2, storedMm[lump], inflowMm, hours);
      storedMm[lump] = storedMm[lump] + inflowMm - leavingMm[lump];
      fromAboveMm[lump] = 0;
      for (let ahead = 0, below = lump + 1; ahead < onward.length; ahead++, below++)
        fromAboveMm[below] += (onward[ahead] * leavingMm[lump] * areaM2) / lumps[below].areaM2;
    }
  }
}
