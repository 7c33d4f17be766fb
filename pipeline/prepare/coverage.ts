import { daysIn, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { findGaps } from "../../model/weather/gaps.js";
import type { ObservedVariable } from "../../model/weather/observations.js";
import type { Records } from "./records.js";

/** How completely one station measured one variable. */
export interface Coverage {
  station: string;
  variable: ObservedVariable;
  /** The days of the period that have a value. */
  days: number;
  gaps: Period[];
}

export function coverageOf(records: Records): Coverage[] {
  return [...records.stations.keys()].flatMap((station) =>
    records.variablesOf(station).map((variable) => {
      const daily = records.resample(station, variable, MINUTES_PER_DAY);
      const gaps = findGaps(records.period, MINUTES_PER_DAY, (day) => Number.isNaN(daily[day]));
      return { station, variable, days: daily.length - gaps.reduce((sum, gap) => sum + daysIn(gap), 0), gaps };
    }),
  );
}
