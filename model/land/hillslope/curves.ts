/** Ichikawa 3.1 (3): storage against outflow at many steady rains, with straight lines between, as the law of motion. */
import { exp, log, meanExp } from "../../core/elementary.js";
import { steadyWaterM, type Topsoil } from "./equations.js";
import type { Slopes } from "./lumps.js";

export const MS_PER_MM_H = 1 / 3.6e6;
/** Slopes start as if this had long been falling: 1.2 mm a day, a humid basin's low flow. */
export const BASE_RAIN_MM_H = 0.05;

/** None, and then eight to a decade from 1e-6 to 1000 mm/h. */
export const RAINS_MM_H = Float64Array.from({ length: 74 }, (_, node) => (node === 0 ? 0 : 10 ** ((node - 49) / 8)));
const NODES = RAINS_MM_H.length;

/** For each lump and each of the rains, the water that it stores, in mm over its own area. */
export function storageCurves({ classes, lumps }: Slopes, soil: Topsoil): Float64Array[] {
  const byClass = classes.map((strip) => RAINS_MM_H.map((mmH) => 1000 * steadyWaterM(soil, strip, mmH * MS_PER_MM_H)));
  return lumps.map(({ classes: own, shares }) => {
    const curveMm = new Float64Array(NODES);
    for (let i = 0; i < own.length; i++) {
      const classMm = byClass[own[i]];
      const share = shares[i];
      for (let node = 0; node < NODES; node++) curveMm[node] += share * classMm[node];
    }
    return curveMm;
  });
}

/** The node at which the line through `value` starts. The last line goes on for ever. */
function lineAt(nodes: Float64Array, value: number): number {
  let low = 0;
  let high = NODES - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

export function storageAtMm(curveMm: Float64Array, rainMmH: number): number {
  const node = lineAt(RAINS_MM_H, rainMmH);
  const along = (rainMmH - RAINS_MM_H[node]) / (RAINS_MM_H[node + 1] - RAINS_MM_H[node]);
  return curveMm[node] + along * (curveMm[node + 1] - curveMm[node]);
}

/**
 * dS/dt = I − O(S) under an even inflow, and the water that leaves. O is the curve's rain times `drained`, the area
 * that drains through the lump over its own. Each line is a linear store, so the solution is exact at any step.
 */
export function drainLump(
  curveMm: Float64Array,
  drained: number,
  storedMm: number,
  inflowMm: number,
  hours: number,
): number {
  const inflowMmH = inflowMm / hours;
  let nowMm = storedMm;
  let leftH = hours;
  let node = lineAt(curveMm, nowMm);
  let heading = 0;
  for (;;) {
    const perH = (drained * (RAINS_MM_H[node + 1] - RAINS_MM_H[node])) / (curveMm[node + 1] - curveMm[node]);
    const gainMmH = inflowMmH - drained * RAINS_MM_H[node] - perH * (nowMm - curveMm[node]);
    heading ||= gainMmH > 0 ? 1 : -1;
    const edge = heading > 0 ? node + 1 : node;
    const edgeGainMmH = inflowMmH - drained * RAINS_MM_H[edge];
    const endGainMmH = gainMmH * exp(-perH * leftH);
    const crosses = edge > 0 && edge < NODES - 1 && heading * edgeGainMmH > Math.max(0, heading * endGainMmH);
    if (!crosses) {
      const endMm = nowMm + gainMmH * leftH * meanExp(-perH * leftH);
      return Math.min(storedMm + inflowMm, Math.max(0, storedMm + inflowMm - endMm));
    }
    leftH -= log(gainMmH / edgeGainMmH) / perH;
    nowMm = curveMm[edge];
    node += heading;
  }
}
