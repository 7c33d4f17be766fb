/** The whole water years, seasons and months of a period. A part of one would bias every total and extreme. */
import {
  Clock,
  inSeason,
  MINUTES_PER_DAY,
  MS_PER_MINUTE,
  opensSeason,
  type Period,
  type Season,
} from "../../core/time.js";

export interface Span {
  /** Its year, or its month. */
  label: number;
  /** Its first day and the first after it, counted from the period's start. */
  days: [first: number, end: number];
}

const HALF_YEAR_MINUTES = 182 * MINUTES_PER_DAY;

/** Each runs from a day that `opens` one until the next such day, or until one that `closes` it. */
function wholeSpans(
  { start, end }: Period,
  label: (first: Clock) => number,
  opens: (day: Clock) => boolean,
  closes: (day: Clock) => boolean = () => false,
): Span[] {
  const [spans, clock]: [Span[], Clock] = [[], new Clock()];
  let open: { label: number; first: number } | undefined;
  for (let day = 0; start + day * MINUTES_PER_DAY <= end; day++) {
    clock.moveTo(start + day * MINUTES_PER_DAY);
    if (!opens(clock) && !closes(clock)) continue;
    if (open) spans.push({ label: open.label, days: [open.first, day] });
    open = opens(clock) ? { label: label(clock), first: day } : undefined;
  }
  return spans;
}

function opensMonth({ minute }: Clock): boolean {
  return new Date(minute * MS_PER_MINUTE).getUTCDate() === 1;
}

/** It opens before the snow, so that a winter and its melt fall in one year. */
export function waterYearMonth(latitude: number): number {
  return latitude < 0 ? 4 : 10;
}

/** Each is named by the calendar year that holds most of it. */
export function wholeWaterYears(period: Period, month: number): Span[] {
  return wholeSpans(
    period,
    ({ minute }) => new Clock().moveTo(minute + HALF_YEAR_MINUTES).year,
    (day) => day.month === month && opensMonth(day),
  );
}

/** A rice season may cross the water year's end, and its shortage must not be split. */
export function wholeSeasons(period: Period, season: Season): Span[] {
  return wholeSpans(
    period,
    ({ year }) => year,
    (day) => opensSeason(day, season),
    ({ calendarDay }) => !inSeason(calendarDay, season),
  );
}

export function wholeMonths(period: Period): Span[] {
  return wholeSpans(period, ({ month }) => month, opensMonth);
}
