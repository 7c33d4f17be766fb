/** Storms in a record of rain (Yoshida 6.3.1 and 6.4.2). Indices count its steps. */

import { sum } from "../../core/sums.js";
import { MINUTES_PER_DAY } from "../../core/time.js";

export interface StormRules {
  /** The least total, and the least rain in the wettest hour. */
  rainMm: number;
  intensityMmH: number;
  /** This long without rain parts two storms. */
  gapH: number;
  /** How long the flow is followed after the rain, unless more rain comes. */
  recessionH: number;
}

export const STORM_RULES: StormRules = { rainMm: 20, intensityMmH: 5, gapH: 6, recessionH: 72 };

const ANTECEDENT_D = 7;
/** Less counts as dry. Interpolation leaves such traces. */
const WET_MM_H = 0.1;
/** A later spell with less rain than this does not end a recession. */
const SHOWER_MM = 2;

export interface Storm {
  /** Its first wet step, the first after its rain, and the first after its recession. */
  first: number;
  rainEnd: number;
  end: number;
  /** Up to `end`. */
  rainMm: number;
  /** NaN in a record of days. */
  intensityMmH: number;
  /** Of the seven days before, or NaN if they are not all known. */
  antecedentMm: number;
}

function traceMm(stepMinutes: number): number {
  return (WET_MM_H * Math.min(stepMinutes, 600)) / 60;
}

function wetSpells(rainMm: Float64Array, stepMinutes: number, gapH: number): [first: number, end: number][] {
  const spells: [number, number][] = [];
  const wetMm = traceMm(stepMinutes);
  for (let step = 0; step < rainMm.length; step++) {
    // A missing value may have been rain, so it joins a spell and spoils its total.
    if (rainMm[step] < wetMm) continue;
    const last = spells.at(-1);
    if (last && (step - last[1]) * stepMinutes < 60 * gapH) last[1] = step + 1;
    else spells.push([step, step + 1]);
  }
  return spells;
}

/** The most rain in any hour, or the highest hourly rate of longer steps. */
function intensityMmH(rainMm: Float64Array, stepMinutes: number): number {
  if (stepMinutes >= MINUTES_PER_DAY) return Number.NaN;
  const steps = Math.max(1, Math.floor(60 / stepMinutes));
  const mostMm = rainMm.reduce((most, _, step) => Math.max(most, sum(rainMm.subarray(step, step + steps))), 0);
  return (60 * mostMm) / (steps * stepMinutes);
}

export interface FoundStorms {
  storms: Storm[];
  /** The first steps of the spells that have a storm's rain, but whose course or end is not known. */
  leftOut: number[];
}

/**
 * No gap in the rain may touch a storm or end its recession. A record of days is judged by its totals alone.
 * `timedMm` is the part of the rain whose timing is known. More than a trace of the rest makes a gap.
 */
export function findStorms(allMm: Float64Array, stepMinutes: number, rules: StormRules, timedMm = allMm): FoundStorms {
  const rainMm = allMm.map((mm, step) => (mm - timedMm[step] < traceMm(stepMinutes) ? mm : Number.NaN));
  const showerMm = Math.min(SHOWER_MM, rules.rainMm);
  const spells = wetSpells(rainMm, stepMinutes, rules.gapH).filter(
    (spell) => !(sum(rainMm.subarray(...spell)) < showerMm),
  );
  const isSurelyRain = (spell: [number, number]): boolean => {
    const own = rainMm.subarray(...spell);
    const gap = own.findIndex(Number.isNaN);
    return gap < 0 || sum(own.subarray(0, gap)) >= showerMm;
  };
  const before = (ANTECEDENT_D * MINUTES_PER_DAY) / stepMinutes;
  const found: FoundStorms = { storms: [], leftOut: [] };
  for (const [index, [first, rainEnd]] of spells.entries()) {
    const own = rainMm.subarray(first, rainEnd);
    const hasGap = own.some(Number.isNaN);
    // Sums of tenths are not exact.
    if (sum(allMm.subarray(first, rainEnd).filter((mm) => mm > 0)) < rules.rainMm - 1e-9) continue;
    if (!hasGap && intensityMmH(own, stepMinutes) < rules.intensityMmH - 1e-9) continue;
    const next = spells.at(index + 1);
    const fullEnd = rainEnd + Math.ceil((60 * rules.recessionH) / stepMinutes);
    const end = Math.min(next?.[0] ?? rainMm.length, fullEnd);
    const mayGoOn = (rainMm.length - rainEnd) * stepMinutes < 60 * rules.gapH;
    if (hasGap || mayGoOn || (next && end < fullEnd && !isSurelyRain(next))) found.leftOut.push(first);
    else
      found.storms.push({
        first,
        rainEnd,
        end,
        rainMm: sum(rainMm.subarray(first, end)),
        intensityMmH: intensityMmH(own, stepMinutes),
        antecedentMm: first >= before ? sum(allMm.subarray(first - before, first)) : Number.NaN,
      });
  }
  return found;
}
