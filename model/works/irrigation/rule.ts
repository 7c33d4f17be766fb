/** A reservoir's rule of operation, in terms that an operator can read. */

import type { Schedule } from "../../core/schedule.js";
import { SECONDS_PER_DAY } from "../../core/time.js";

export interface ReleaseRule {
  /** The usual storage, release and inflow on each day of the year. */
  targetM3: Schedule;
  releaseM3s: Schedule;
  inflowM3s: Schedule;
  /** The flood space lies above this storage. */
  floodM3: Schedule;
  /** Below the target, the usual release is cut by the filled share to this power. */
  hedging: number;
  /** Water above the target is let go over this many days, and water in the flood space over `floodD`. */
  surplusD: number;
  floodD: number;
  /** The shares of an unusually high or low inflow that are passed on. */
  wetShare: number;
  dryShare: number;
  /** A reservoir that is not full keeps more of a high inflow: `wetShare` falls with the filled share to this power. */
  refilling: number;
  /** The inflow is averaged over this many days. */
  memoryD: number;
  leastM3s: number;
}

/** A running mean that forgets over `memoryD`. */
export function recentInflowM3s(recentM3s: number, inflowM3s: number, memoryD: number, days: number): number {
  return recentM3s + (inflowM3s - recentM3s) * Math.min(1, days / memoryD);
}

/** What the rule asks for over a step of `seconds` on `day` of a leap year, before it is limited to the water there is. */
export function ruleReleaseM3s(
  rule: ReleaseRule,
  day: number,
  { storedM3, deadM3, inflowM3s, recentM3s }: Record<"storedM3" | "deadM3" | "inflowM3s" | "recentM3s", number>,
  seconds: number,
): number {
  const targetM3 = rule.targetM3[day];
  const floodM3 = rule.floodM3[day];
  const usableM3 = Math.max(0, storedM3 - deadM3);
  const usualM3s = rule.releaseM3s[day] * filledShare(usableM3, targetM3 - deadM3) ** rule.hedging;
  const surplusM3s = Math.max(0, storedM3 - targetM3) / (rule.surplusD * SECONDS_PER_DAY);
  const unusualM3s = recentM3s - rule.inflowM3s[day];
  const passed =
    unusualM3s > 0 ? rule.wetShare * filledShare(usableM3, floodM3 - deadM3) ** rule.refilling : rule.dryShare;
  const normalM3s = Math.max(rule.leastM3s, usualM3s + surplusM3s + passed * unusualM3s);
  const inFloodSpaceM3 = Math.max(0, storedM3 + (inflowM3s - normalM3s) * seconds - floodM3);
  return normalM3s + inFloodSpaceM3 / (rule.floodD * SECONDS_PER_DAY);
}

function filledShare(heldM3: number, fullM3: number): number {
  return heldM3 < fullM3 ? heldM3 / fullM3 : 1;
}
