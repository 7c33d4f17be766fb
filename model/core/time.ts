/**
 * Time is a count of minutes since 1970-01-01T00:00 on the basin's own clock.
 * Only UTC date functions touch it, so the machine's time zone never matters.
 */
export const MINUTES_PER_DAY = 1440;
export const SECONDS_PER_DAY = 86_400;
export const MS_PER_MINUTE = 60_000;
export const DAYS_PER_YEAR = 365.25;

/** From `start` up to, but not including, `end`. */
export interface Period {
  start: number;
  end: number;
}

export function daysIn({ start, end }: Period): number {
  return (end - start) / MINUTES_PER_DAY;
}

/** The first minute of a calendar day, or NaN if there is no such day. */
export function dateToMinute(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  const exists = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return exists ? date.getTime() / MS_PER_MINUTE : Number.NaN;
}

/** The first minute of a `YYYY-MM-DD` day, or NaN. */
export function parseDate(text: string): number {
  const match = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text);
  return match ? dateToMinute(Number(match[1]), Number(match[2]), Number(match[3])) : Number.NaN;
}

export function formatDateTime(minute: number): string {
  return new Date(minute * MS_PER_MINUTE).toISOString().slice(0, 16);
}

export function formatDate(minute: number): string {
  return formatDateTime(minute).slice(0, 10);
}

/** A day is named by its date; a shorter interval is stamped at its end. */
export function stampOf(startMinute: number, stepMinutes: number): number {
  return stepMinutes === MINUTES_PER_DAY ? startMinute : startMinute + stepMinutes;
}

export function formatStamp(stamp: number, stepMinutes: number): string {
  return stepMinutes === MINUTES_PER_DAY ? formatDate(stamp) : formatDateTime(stamp);
}

export function startOfDay(minute: number): number {
  return Math.floor(minute / MINUTES_PER_DAY) * MINUTES_PER_DAY;
}

export function addYears(minute: number, years: number): number {
  const date = new Date(minute * MS_PER_MINUTE);
  return date.setUTCFullYear(date.getUTCFullYear() + years) / MS_PER_MINUTE;
}

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];

/** A `MM-DD` as a day of a common year, 1 to 365. 29 February shares 28 February's number. */
export function calendarDay(month: number, day: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + (month === 2 ? Math.min(day, 28) : day);
}

export const DAYS_IN_LEAP_YEAR = 366;
export const LEAP_DAY = 60;

/** A `MM-DD` as a day of a leap year, 1 to 366. */
export function leapYearDay(month: number, day: number): number {
  return DAYS_BEFORE_MONTH[month - 1] + day + (month > 2 ? 1 : 0);
}

/** From one calendar day to another, which may fall in the next year. */
export interface Season {
  first: number;
  last: number;
}

export function inSeason(day: number, { first, last }: Season): boolean {
  return first <= last ? day >= first && day <= last : day >= first || day <= last;
}

/** Whether a season starts today. One from 28 February does not start again on the 29th. */
export function opensSeason(clock: Clock, { first }: Season): boolean {
  return clock.calendarDay === first && clock.leapYearDay !== LEAP_DAY;
}

/** The calendar of the step being simulated. It is moved in place, so that the time loop allocates nothing. */
export class Clock {
  minute = Number.NaN;
  midnight = Number.NaN;
  year = 0;
  /** 1 to 12. */
  month = 0;
  /** 1 to 366, for the sun's position. */
  dayOfYear = 0;
  /** 1 to 365, for seasons that keep their dates in leap years. */
  calendarDay = 0;
  /** 1 to 366, for schedules that have a value for 29 February. */
  leapYearDay = 0;
  private readonly date = new Date(0);

  moveTo(minute: number): this {
    this.minute = minute;
    const midnight = startOfDay(minute);
    if (midnight === this.midnight) return this;
    this.midnight = midnight;
    this.date.setTime(midnight * MS_PER_MINUTE);
    this.year = this.date.getUTCFullYear();
    this.month = this.date.getUTCMonth() + 1;
    const day = this.date.getUTCDate();
    const leap = this.year % 4 === 0 && (this.year % 100 !== 0 || this.year % 400 === 0);
    this.dayOfYear = DAYS_BEFORE_MONTH[this.month - 1] + day + (leap && this.month > 2 ? 1 : 0);
    this.calendarDay = calendarDay(this.month, day);
    this.leapYearDay = leapYearDay(this.month, day);
    return this;
  }
}
