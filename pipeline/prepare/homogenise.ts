import { quote } from "../../loaders/text.js";
import type { Warn } from "../../model/core/errors.js";
import { Clock, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import {
  type Network,
  neighboursOf,
  type SuspectYear,
  suspectYears,
  usualDifferences,
  usualRatio,
} from "../../model/weather/consistency.js";
import type { Fallback } from "../../model/weather/fallbacks.js";
import type { Station } from "../../model/weather/forcing.js";
import { findGaps } from "../../model/weather/gaps.js";
import type { ForcingVariable } from "../../model/weather/observations.js";
import { listSome } from "../findings.js";
import { describePeriod } from "./period.js";

export type StationRecords = Record<ForcingVariable, Float64Array>;

/** The stations' records over some period. Precipitation may have several values a day. */
export interface Archive {
  period: Period;
  byStation: readonly StationRecords[];
}

/** Shorter gaps are left to the interpolation. */
const LONG_ABSENCE_MINUTES = 365 * MINUTES_PER_DAY;
const TEMPERATURES = ["temperature_c", "tmin_c", "tmax_c"] as const;
const KEEP_HINT = "Set station_records to as_given to prevent that.";

/**
 * Sets aside a rain gauge's suspect years, and estimates a station's long absences from its neighbours, in `run`.
 * Both are judged on the `whole` record, so the result does not depend on the period that is run.
 */
export function homogenise(run: Archive, whole: Archive, stations: readonly Station[], warn: Warn): Fallback[] {
  const networkOf = (variable: ForcingVariable): Network => ({
    period: whole.period,
    stations,
    series: whole.byStation.map((records) => records[variable].slice()),
  });
  const overlaps = ({ start, end }: Period): boolean => start < run.period.end && end > run.period.start;
  const rain = networkOf("precipitation_mm");
  const doubts = stations.map((_, station) => suspectYears(rain, station));
  const listed = (years: readonly SuspectYear[]): string[] =>
    years.filter(overlaps).map((year) => `${describePeriod(year)} (${Math.round(100 * year.share)} %)`);
  doubts.forEach((years, station) => {
    const risen = listed(years.filter(({ share }) => share > 1));
    if (risen.length > 0)
      warn(
        `Station ${quote(stations[station].id)} has far more precipitation than its neighbours and its earlier years imply: ` +
          `${listSome(risen)}. It is used as given. Check its unit, and its neighbours' records.`,
      );
  });
  const suspects = doubts.map((years) => years.filter(({ share }) => share < 1));
  suspects.forEach((years, station) => {
    for (const year of years) {
      blank(rain.series[station], whole.period, year);
      blank(run.byStation[station].precipitation_mm, run.period, year);
    }
    const shown = listed(years);
    if (shown.length > 0)
      warn(
        `Station ${quote(stations[station].id)} caught far less precipitation than its neighbours and its earlier years imply: ` +
          `${listSome(shown)}. Those years count as missing there. ${KEEP_HINT}`,
      );
  });

  const measured = run.byStation.map((records) => structuredClone(records));
  const heat = TEMPERATURES.map(networkOf);
  const clock = new Clock();
  return stations.flatMap(({ id }, station) =>
    (["precipitation_mm", "temperature_c"] as const).flatMap((variable): Fallback[] => {
      const network = variable === "precipitation_mm" ? rain : heat[0];
      const own = run.byStation[station];
      const absences = findGaps(whole.period, MINUTES_PER_DAY, (day) => Number.isNaN(network.series[station][day]))
        .filter(({ start, end }) => end - start >= LONG_ABSENCE_MINUTES)
        .concat(variable === "precipitation_mm" ? suspects[station] : [])
        .filter(overlaps);
      if (absences.length === 0) return [];
      const stepMinutes = (run.period.end - run.period.start) / own[variable].length;
      const days = new Set<number>();
      for (const other of neighboursOf(network, station)) {
        const ratio = usualRatio(rain, station, other);
        const offsets = heat.map((extreme) => usualDifferences(extreme, station, other));
        own[variable].forEach((value, step) => {
          const minute = run.period.start + step * stepMinutes;
          if (!Number.isNaN(value) || !absences.some(({ start, end }) => minute >= start && minute < end)) return;
          clock.moveTo(minute);
          if (variable === "precipitation_mm") own[variable][step] = ratio * measured[other][variable][step];
          else {
            const [mean, low, high] = TEMPERATURES.map(
              (name, i) => measured[other][name][step] + offsets[i][clock.month - 1],
            );
            own.temperature_c[step] = mean;
            if (!Number.isNaN(mean) && low <= high) [own.tmin_c[step], own.tmax_c[step]] = [low, high];
          }
          if (!Number.isNaN(own[variable][step])) days.add(clock.midnight);
        });
      }
      const usual = variable === "precipitation_mm" ? "ratio to" : "difference from";
      const method = `at ${quote(id)}, by its usual ${usual} the nearest station with a value`;
      return days.size > 0 ? [{ variable, method, days: days.size }] : [];
    }),
  );
}

function blank(values: Float64Array, period: Period, { start, end }: Period): void {
  const at = (minute: number): number =>
    Math.max(0, Math.round((values.length * (minute - period.start)) / (period.end - period.start)));
  values.fill(Number.NaN, at(start), at(end));
}
