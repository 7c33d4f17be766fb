/** The published run cut into water years, from any of which a page can start. */
import type { BasinModel, Setup } from "../../basin/basin-model.js";
import { finish, type SimulateOptions } from "../../basin/simulate.js";
import { addYears, dateToMinute, formatDate, MINUTES_PER_DAY, type Period } from "../../core/time.js";
import { basinProbes, type DailySeries, follow, type Start } from "../follow.js";

export interface PublishedYears {
  series: DailySeries;
  /** At the start of those years that were asked for, by index. */
  states: Map<number, BasinModel["state"]>;
}

/** They open before the snow, so that a change acts on a whole winter: in October, or in April south of the equator. */
export function waterYears({ period, cells }: Pick<Setup, "period" | "cells">): Period[] {
  const years: Period[] = [];
  let end = dateToMinute(Number(formatDate(period.start).slice(0, 4)), cells.lat[0] < 0 ? 4 : 10, 1);
  for (let start = period.start; start < period.end; end = addYears(end, 1)) {
    if (end <= start) continue;
    years.push({ start, end: Math.min(end, period.end) });
    start = end;
  }
  return years;
}

export function publishYears(start: Start, kept: readonly number[]): PublishedYears {
  const { setup } = start;
  const years = waterYears(setup);
  const openings = new Map(kept.map((year) => [years[year].start, year]));
  const states: PublishedYears["states"] = new Map();
  const onStep: SimulateOptions["onStep"] = (model, clock) => {
    const year = openings.get(clock.minute + setup.stepMinutes);
    if (year !== undefined) states.set(year, structuredClone(model.state));
  };
  return { series: finish(follow(start, basinProbes(setup), { onStep })), states };
}

/** The days of `part`, from series that cover `whole`. */
export function daysWithin(series: DailySeries, whole: Period, part: Period): DailySeries {
  const [first, end] = [part.start, part.end].map((minute) => (minute - whole.start) / MINUTES_PER_DAY);
  return Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values.slice(first, end)]));
}
