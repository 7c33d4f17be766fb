/** The melt-out dates that k_sl may be fitted to. Nothing observed in the validation period passes here. */
import { meltingCells } from "../../model/analysis/snow/cover.js";
import { type MeltOutSite, simulatedWinter } from "../../model/analysis/snow/fit.js";
import { daysFrom, measuredMeltOutDay, winterAround, wintersIn } from "../../model/analysis/snow/melt-out.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { stepsWithin } from "../../model/core/steps.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { Station } from "../../model/weather/forcing.js";
import type { SnowImage } from "./images.js";

/** A run that starts later than this in a winter's year, which is in November, has missed some of its snow. */
const LATEST_START_DAYS = 61;

export interface DepthStation {
  station: Station;
  cell: number;
  /** For each day of the period. */
  depthM: Float64Array;
}

export type DateUse = "usable" | "validation" | "outside";

/** A date is `outside` unless the run has both it and its winter's snowfall. */
export function useOf(date: number, setup: Setup, withheld: Period | undefined): DateUse {
  const { start, end } = simulatedWinter(setup, date);
  const missedDays = daysFrom(winterAround(date, setup.cells.lat[0]).start, start);
  if (date < start || date >= end || missedDays > LATEST_START_DAYS) return "outside";
  return withheld && date >= withheld.start && date < withheld.end ? "validation" : "usable";
}

export function snowLineSites(images: readonly SnowImage[], setup: Setup, withheld: Period | undefined): MeltOutSite[] {
  const usable = images.filter(({ date }) => useOf(date, setup, withheld) === "usable");
  const dates = new Map<number, number[]>();
  for (const { date, snowShare } of usable) {
    const { end } = simulatedWinter(setup, date);
    const later = usable.filter((other) => other.date > date && other.date < end).map((other) => other.snowShare);
    for (const cell of meltingCells(snowShare, later)) dates.set(cell, [...(dates.get(cell) ?? []), date]);
  }
  return [...dates].sort(([a], [b]) => a - b).map(([cell, own]) => ({ cell, dates: own }));
}

export function stationSites(
  stations: readonly DepthStation[],
  setup: Setup,
  withheld: Period | undefined,
): MeltOutSite[] {
  const { period } = setup;
  const sites = stations.map(({ station, cell, depthM }) => {
    const usableM = depthM.slice();
    if (withheld) usableM.fill(Number.NaN, ...stepsWithin({ period, stepMinutes: MINUTES_PER_DAY }, withheld));
    const dates = wintersIn(period, setup.cells.lat[0]).flatMap(({ start, end }) => {
      const first = daysFrom(period.start, start);
      const day = measuredMeltOutDay(new Float64Array(daysFrom(start, end)).map((_, i) => usableM[first + i]));
      return day < 0 ? [] : [start + day * MINUTES_PER_DAY];
    });
    return { station, cell, dates: dates.filter((date) => useOf(date, setup, withheld) === "usable") };
  });
  return sites.filter(({ dates }) => dates.length > 0);
}
