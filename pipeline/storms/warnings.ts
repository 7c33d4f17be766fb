/** What a study and `suiden events` both say of the storms that they could not analyse in full. */
import { leastRecessionSteps } from "../../model/analysis/events/separation.js";
import { formatDate, formatDateTime, MINUTES_PER_DAY } from "../../model/core/time.js";
import { listSome } from "../findings.js";

/** The start of a record's first step, and the length of each. */
export interface Steps {
  origin: number;
  stepMinutes: number;
}

/** Such as "2 storms (from A, B)". */
function countStorms(firsts: readonly number[], { origin, stepMinutes }: Steps): string {
  const format = stepMinutes === MINUTES_PER_DAY ? formatDate : formatDateTime;
  const starts = firsts.map((step) => format(origin + step * stepMinutes));
  return `${firsts.length} ${firsts.length === 1 ? "storm" : "storms"} (from ${listSome(starts, 3)})`;
}

export function leftOutWarning(place: string, firsts: readonly number[], steps: Steps): string[] {
  if (firsts.length === 0) return [];
  return [
    `Left out at ${place}: ${countStorms(firsts, steps)}, since some rain of the storm or its recession is missing, or known only as a longer total.`,
  ];
}

/** `firsts` are of the storms whose flow was measured in part, and gave no figures. */
export function flowGapWarning(gauge: string, firsts: readonly number[], steps: Steps): string[] {
  if (firsts.length === 0) return [];
  return [
    `No observed flow figures at ${gauge} for ${countStorms(firsts, steps)}, since the flow has a long gap, or one that could hide the peak.`,
  ];
}

/** `setting` is the option or key that gave `recessionH`. */
export function shortRecessionWarning(setting: string, recessionH: number, stepMinutes: number): string[] {
  const least = leastRecessionSteps(stepMinutes);
  if (Math.ceil((60 * recessionH) / stepMinutes) >= least) return [];
  return [
    `A recession of ${recessionH} hours has too few steps for the recession method, so every storm is separated horizontally. Set ${setting} to ${Math.ceil((least * stepMinutes) / 60)}, or more if the flow peaks after the rain.`,
  ];
}
