import type { Series } from "../../loaders/series/table.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import { InputError } from "../../model/core/errors.js";
import {
  formatDate,
  formatDateTime,
  MINUTES_PER_DAY,
  type Period,
  parseDate,
  startOfDay,
} from "../../model/core/time.js";
import type { DateRange } from "../../presentation/study.js";
import type { Study } from "../study/settings.js";
import { refuseMonthly } from "./merge.js";
import { spanOf } from "./records.js";

/** Longer than any record. A year mistyped as 19930 or 1093 would otherwise exhaust the memory. */
export const MAX_YEARS = 500;

/** A study's inclusive dates as a period. */
export function periodOf({ start, end }: DateRange): Period {
  return { start: parseDate(start), end: parseDate(end) + MINUTES_PER_DAY };
}

/** The study's calibration or validation period, if it gives the dates. */
export function scoredPeriod(dates: Partial<DateRange> | undefined): Period | undefined {
  return dates?.start && dates.end ? periodOf({ start: dates.start, end: dates.end }) : undefined;
}

export function datesOf({ start, end }: Period): DateRange {
  return { start: formatDate(start), end: formatDate(end - MINUTES_PER_DAY) };
}

export function describePeriod({ start, end }: Period): string {
  if (start % MINUTES_PER_DAY !== 0 || end % MINUTES_PER_DAY !== 0)
    return `${formatDateTime(start)} to ${formatDateTime(end)}`;
  return end - start === MINUTES_PER_DAY
    ? formatDate(start)
    : `${formatDate(start)} to ${formatDate(end - MINUTES_PER_DAY)}`;
}

/** The days to simulate: the study's, else from the saved state, else all that have precipitation and temperature. */
export function choosePeriod({ period }: Study, weather: readonly Series[], state: SavedState | undefined): Period {
  refuseMonthly(weather);
  const precipitation = spanOf(weather, ["precipitation_mm"]);
  const temperature = spanOf(weather, ["temperature_c", "tmin_c", "tmax_c"]);
  if (!precipitation || !temperature) {
    const lacking = precipitation ? "temperature_c, nor tmin_c and tmax_c" : "precipitation_mm";
    throw new InputError(`The weather files have no ${lacking}. Add it, or correct its heading.`);
  }
  if (state && period.start && period.start !== state.date) {
    throw new InputError(
      `initial_state continues with ${state.date}, but period.start is ${period.start}. Change period.start, or leave it out.`,
    );
  }
  const first = period.start ?? state?.date;
  const start = first
    ? parseDate(first)
    : startOfDay(Math.max(precipitation.start, temperature.start) + MINUTES_PER_DAY - 1);
  const end = period.end
    ? parseDate(period.end) + MINUTES_PER_DAY
    : startOfDay(Math.min(precipitation.end, temperature.end));
  if (end <= start) {
    throw new InputError(
      `There is no whole day to simulate: precipitation covers ${describePeriod(precipitation)} and temperature ` +
        `${describePeriod(temperature)}. Check period.start and period.end against them.`,
    );
  }
  if (end - start > MAX_YEARS * 366 * MINUTES_PER_DAY) {
    throw new InputError(
      `The period ${describePeriod({ start, end })} is over ${MAX_YEARS} years. Check the years in the study and the weather.`,
    );
  }
  return { start, end };
}
