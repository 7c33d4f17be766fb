/** How much water a field asks for. Depths are on the field. */

import type { Practice } from "./calendar.js";

/** How Japanese irrigation plans count a day's rain (有効雨量). */
export interface EffectiveRain {
  share: number;
  leastMm: number;
  mostMm: number;
}

export const USUAL_EFFECTIVE_RAIN: EffectiveRain = { share: 0.8, leastMm: 5, mostMm: 80 };

export function effectiveRainMm(dayMm: number, { share, leastMm, mostMm }: EffectiveRain): number {
  return dayMm < leastMm ? 0 : share * Math.min(dayMm, mostMm);
}

/**
 * Yoshida eq. 2.21, Df = ET + Ip − p, with any refilling. Rain that the pond still holds leaves less room, and so lowers
 * it. Water that was lacking earlier is not asked for again, or a shortage would be counted on every later day.
 */
export function cropNeedMm(lossMm: number, rainMm: number, refillMm: number, roomMm: number): number {
  return Math.max(0, Math.min(lossMm - rainMm + refillMm, roomMm));
}

/** The puddling water comes evenly over its period, and rain counts toward it. */
export function puddlingNeedMm(pacedMm: number, rainMm: number, lackingMm: number): number {
  return Math.max(0, Math.min(pacedMm - rainMm, lackingMm));
}

/** Yoshida eq. 3.9's Qrq. `statedMmD` is the district's own, or else the parameter. */
export function rationMmD({ requirementFactor, requirementMmD }: Practice, statedMmD: number): number {
  return requirementFactor * (requirementMmD ?? statedMmD);
}

/** A stated depth, less the day's effective rain. */
export function stageNeedMmD(
  practice: Practice,
  statedMmD: number,
  dayMm: number,
  rule = USUAL_EFFECTIVE_RAIN,
): number {
  return Math.max(0, rationMmD(practice, statedMmD) - effectiveRainMm(dayMm, rule));
}

/** The share of a field that is dry, if its pond and the step's rain are less than a step's losses. */
export function dryShare(depthMm: number, lossMm: number): number {
  return depthMm < (1 - 1e-9) * lossMm ? 1 - depthMm / lossMm : 0;
}
