/** The calendars of the CF conventions, section 4.4.1, and how their days become real ones. */
import { dateToMinute, MINUTES_PER_DAY, MS_PER_MINUTE } from "../../model/core/time.js";

/** The real day, counted from 1970, that one of a calendar's days falls on. */
export interface RealDays {
  first: number;
  /** 2 if it also fills a day that the calendar lacks, and 0 if there is no such real day and it joins the one before. */
  count: number;
}

export interface Calendar {
  /** A date's place in the calendar's own count of days, or NaN if it has no such date. */
  dayOf(year: number, month: number, day: number): number;
  realDays(day: number): RealDays;
}

const COMMON_MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LEAP_MONTHS = COMMON_MONTHS.with(1, 29);
/** Counted from 0. */
const FEBRUARY_28 = 58;
/** 1 January of the Julian year 1, counted from 1970. */
const JULIAN_EPOCH = -719_164;
export const FIRST_GREGORIAN_DAY = dateToMinute(1582, 10, 15) / MINUTES_PER_DAY;

function newYear(year: number): number {
  return new Date(0).setUTCFullYear(year) / MS_PER_MINUTE / MINUTES_PER_DAY;
}

function daysIn(year: number): number {
  return newYear(year + 1) - newYear(year);
}

function dayOfYear(months: readonly number[], month: number, day: number): number {
  if (!(day >= 1 && day <= months[month - 1])) return Number.NaN;
  return months.slice(0, month - 1).reduce((sum, length) => sum + length, day - 1);
}

const PROLEPTIC: Calendar = {
  dayOf: (year, month, day) => newYear(year) + dayOfYear(daysIn(year) > 365 ? LEAP_MONTHS : COMMON_MONTHS, month, day),
  realDays: (day) => ({ first: day, count: 1 }),
};

/** Julian before October 1582, which moves an origin such as 1-1-1 by two days. */
const STANDARD: Calendar = {
  ...PROLEPTIC,
  dayOf(year, month, day) {
    const gregorian = PROLEPTIC.dayOf(year, month, day);
    if (gregorian >= FIRST_GREGORIAN_DAY) return gregorian;
    const inYear = dayOfYear(year % 4 === 0 ? LEAP_MONTHS : COMMON_MONTHS, month, day);
    const julian = JULIAN_EPOCH + Math.floor((year - 1) * 365.25) + inYear;
    return year > 0 && julian < FIRST_GREGORIAN_DAY ? julian : Number.NaN;
  },
};

/** `place` gives the day of a real year of some length, both from 0, and must take the year's end to the year's end. */
function ofEqualYears(months: readonly number[], place: (day: number, realLength: number) => number): Calendar {
  const length = months.reduce((sum, days) => sum + days);
  return {
    dayOf: (year, month, day) => year * length + dayOfYear(months, month, day),
    realDays(count) {
      const year = Math.floor(count / length);
      const [before, own, next] = [-1, 0, 1].map((ahead) => place(count - year * length + ahead, daysIn(year)));
      return { first: newYear(year) + own, count: own === before ? 0 : Math.max(1, next - own) };
    },
  };
}

const NO_LEAP = ofEqualYears(COMMON_MONTHS, (day, real) => (day > FEBRUARY_28 ? day + real - 365 : day));
const ALL_LEAP = ofEqualYears(LEAP_MONTHS, (day, real) => (day > FEBRUARY_28 ? day + real - 366 : day));

export const CALENDARS = new Map<string, Calendar>([
  ["standard", STANDARD],
  ["gregorian", STANDARD],
  ["proleptic_gregorian", PROLEPTIC],
  ["noleap", NO_LEAP],
  ["365_day", NO_LEAP],
  ["all_leap", ALL_LEAP],
  ["366_day", ALL_LEAP],
  ["360_day", ofEqualYears(new Array(12).fill(30), (day, real) => Math.round((day * real) / 360))],
]);
