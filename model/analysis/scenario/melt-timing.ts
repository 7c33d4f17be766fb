/** Says by how many days the melt moves. */
import type { Indicator } from "../ensemble/indicators.js";
import { type EnsembleResult, SURFACE_SCENARIO } from "../ensemble/result.js";
import { casesOf, spreadOf } from "./cases.js";

/** More would be a table in prose. */
const MOST_SENTENCES = 4;

function moved(days: number): string {
  const whole = Math.abs(Math.round(days));
  return whole === 0 ? "on the same day" : `${whole} day${whole === 1 ? "" : "s"} ${days < 0 ? "earlier" : "later"}`;
}

function movedWithRange(changes: readonly number[]): string {
  const { lowest, median, highest } = spreadOf(changes);
  const [first, last] = [lowest, highest].map(Math.round);
  if (first === last) return moved(median);
  const ends = [first, last].map(Math.abs).sort((a, b) => a - b);
  return `${moved(median)} (${first * last > 0 ? ends.join(" to ") : `from ${moved(first)} to ${moved(last)}`})`;
}

/**
 * The basin's half melt alone understates the shift, since the low snow, which melts first, is the first to turn to
 * rain. So the river's timing at `gauge` is given beside it.
 */
function outcomeOf(meltDays: readonly number[], flowDays: readonly number[], gauge: string): string {
  const snowless = meltDays.some(Number.isNaN) ? " where any is left" : "";
  const melt = meltDays.every(Number.isNaN)
    ? "no snow is left to melt"
    : `half of the snow has melted ${movedWithRange(meltDays)}${snowless}`;
  if (flowDays.every(Number.isNaN)) return melt;
  return `${melt}, and half of the year's flow has passed ${gauge} ${movedWithRange(flowDays)}`;
}

/** Of the cases, or without any of the surface. Empty if no baseline has snow. */
export function describeMelt(
  { members, summary }: Pick<EnsembleResult, "members" | "summary">,
  gauge: { id: string; name: string },
): string[] {
  const changesOf = (group: readonly number[], wanted: Indicator, at?: string): number[] =>
    summary
      .filter(({ indicator, place }) => indicator === wanted && place === (at ?? place))
      .filter(({ member, baseline_mean }) => group.includes(member) && !Number.isNaN(baseline_mean))
      .map(({ change }) => change);
  const warmings = members
    .filter(({ scenario, precipitation_pct }) => scenario === SURFACE_SCENARIO && precipitation_pct === 100)
    .filter(({ temperature_c }) => temperature_c > 0)
    .map(({ member, temperature_c }) => ({ subject: `${temperature_c} °C of warming alone`, group: [member] }));
  const cases = casesOf(members)
    .filter(({ pooled }) => !pooled)
    .map(({ label, members: group }) => ({ subject: `“${label}”`, group }));

  const subjectsOf = new Map<string, string[]>();
  for (const { subject, group } of cases.length > 0 ? cases : warmings) {
    const meltDays = changesOf(group, "melt_half_day");
    if (meltDays.length === 0) continue;
    const outcome = outcomeOf(meltDays, changesOf(group, "flow_half_day", gauge.id), gauge.name);
    subjectsOf.set(outcome, [...(subjectsOf.get(outcome) ?? []), subject]);
  }
  return [...subjectsOf]
    .slice(0, MOST_SENTENCES)
    .map(([outcome, subjects]) => `Under ${new Intl.ListFormat("en-GB").format(subjects)}, ${outcome}.`);
}
