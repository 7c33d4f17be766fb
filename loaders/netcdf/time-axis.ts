/** Finds the interval that each of a file's times stands for, and lays those on the real calendar and the basin's clock. */
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, startOfDay } from "../../model/core/time.js";
import type { ReadOptions } from "../source.js";
import { FIRST_GREGORIAN_DAY } from "./calendars.js";
import { textOf, type Variable } from "./dataset.js";
import { type TimeUnits, timeUnitsOf } from "./time-units.js";
import { readWhole } from "./unpack.js";

/** One real interval. */
export interface Row {
  start: number;
  /** The index of the time whose values it has. */
  step: number;
  /** The times whose precipitation falls in it: none on an added day, and two where a day is dropped. */
  wetSteps: number[];
}

export interface TimeAxis {
  stepMinutes: number;
  /** Of each of the file's times, in its own calendar and clock. */
  starts: number[];
  rows: Row[];
}

interface Times {
  place: string;
  stamps: number[];
  /** The middle of each time's bounds, if they have a width. */
  middles?: number[];
  stepMinutes: number;
}

const NOON = MINUTES_PER_DAY / 2;
const LAST_DAY = Date.UTC(9999, 11, 31) / 86_400_000;

export function readTimeAxis(file: string, time: Variable, all: readonly Variable[], options: ReadOptions): TimeAxis {
  const units = timeUnitsOf(file, time);
  const bounds = all.find(({ name }) => name === textOf(time, "bounds"));
  const times = readTimes(`${file}: ${time.name}`, time, bounds, units);
  const { place, stepMinutes } = times;
  const daily = stepMinutes === MINUTES_PER_DAY;
  const starts = daily ? startsOfDays(times, units, options) : startsOfParts(times);
  const shift = daily ? 0 : clockShift(times, units, options);
  const rows = new Map<number, Row>();
  for (const [step, minute] of starts.entries()) {
    const { first, count } = units.calendar.realDays(Math.floor(minute / MINUTES_PER_DAY));
    if (!(first >= FIRST_GREGORIAN_DAY && first <= LAST_DAY))
      throw new InputError(
        `${place} has dates outside the years 1583 to 9999. Check its units, or give it real years.`,
      );
    const start = first * MINUTES_PER_DAY + minute - startOfDay(minute) + shift;
    if (count === 0) rows.get(start)?.wetSteps.push(step);
    else rows.set(start, { start, step, wetSteps: [step] });
    if (count === 2) rows.set(start + MINUTES_PER_DAY, { start: start + MINUTES_PER_DAY, step, wetSteps: [] });
  }
  return { stepMinutes, starts, rows: [...rows.values()].sort((a, b) => a.start - b.start) };
}

function readTimes(place: string, time: Variable, bounds: Variable | undefined, units: TimeUnits): Times {
  const minutesOf = (variable: Variable): number[] =>
    Array.from(readWhole(variable), (value) => Math.round(units.originMinute + value * units.unitMinutes));
  const [stamps, edges] = [minutesOf(time), bounds ? minutesOf(bounds) : []];
  if (stamps.length === 0) throw new InputError(`${place} is empty. If the file is cut off, fetch it again.`);
  if (![...stamps, ...edges].every(Number.isFinite))
    throw new InputError(`${place} or its bounds have missing values. If the file is cut off, fetch it again.`);
  if (bounds && (edges.length !== 2 * stamps.length || bounds.shape.at(-1) !== 2))
    throw new InputError(`${place} needs two bounds for each time, which ${bounds.name} does not give.`);
  const gaps = stamps.slice(1).map((stamp, i) => stamp - stamps[i]);
  if (!gaps.every((gap) => gap > 0))
    throw new InputError(`${place} repeats a time or runs backward. Sort it, and keep each time once.`);
  const gap = gaps.reduce((least, next) => Math.min(least, next), Number.POSITIVE_INFINITY);
  const widths = bounds ? stamps.map((_, i) => Math.abs(edges[2 * i + 1] - edges[2 * i])) : [];
  const width = widths.reduce((most, next) => Math.max(most, next), 0);
  // CDO bounds a day by its first and last readings, such as 00:00 and 18:00.
  const bounded = width > NOON && width < MINUTES_PER_DAY ? MINUTES_PER_DAY : width;
  const loneDay = stamps.length === 1 && units.unitMinutes === MINUTES_PER_DAY && stamps[0] % NOON === 0;
  const stepMinutes = bounded || (loneDay ? MINUTES_PER_DAY : gap);
  if (!Number.isFinite(stepMinutes))
    throw new InputError(
      `${place} has one time and no bounds, so its step is unknown. Join the files, as with cdo mergetime.`,
    );
  if (MINUTES_PER_DAY % stepMinutes !== 0)
    throw new InputError(
      stepMinutes > MINUTES_PER_DAY
        ? `${place} has steps of ${+(stepMinutes / MINUTES_PER_DAY).toFixed(2)} days. The model needs daily or shorter ones.`
        : `${place} has steps of ${stepMinutes} minutes, which do not divide a day.`,
    );
  if (widths.some((own) => width > 0 && (own > gap || own <= stepMinutes / 2)))
    throw new InputError(
      `${place} has bounds that overlap or differ in length. Give each step its own equal interval.`,
    );
  const middles = width > 0 ? stamps.map((_, i) => (edges[2 * i] + edges[2 * i + 1]) / 2) : undefined;
  return { place, stamps, middles, stepMinutes };
}

/** A day keeps its date, since its values cannot be shared out over another clock's days. */
function startsOfDays({ place, stamps, middles }: Times, { zoneMinutes }: TimeUnits, options: ReadOptions): number[] {
  if (middles) return middles.map(startOfDay);
  const shift = (options.utcOffsetMinutes ?? zoneMinutes) - zoneMinutes;
  if (stamps.every((stamp) => (stamp + shift) % MINUTES_PER_DAY === 0)) return stamps.map((stamp) => stamp + shift);
  if (stamps.some((stamp) => stamp % NOON !== 0))
    options.warn?.(
      `${place} has no bounds, and stamps days at neither midnight nor noon. Each counts for the date of its stamp.`,
    );
  return stamps.map(startOfDay);
}

/** Without bounds, a stamp ends its interval, unless it lies halfway between two such ends. */
function startsOfParts({ place, stamps, middles, stepMinutes }: Times): number[] {
  const centred = middles !== undefined || stamps[0] % stepMinutes !== 0;
  const starts = (middles ?? stamps).map((minute) => minute - (centred ? stepMinutes / 2 : stepMinutes));
  if (starts.every((start) => start % stepMinutes === 0)) return starts;
  throw new InputError(`${place} has steps of ${stepMinutes} minutes that are uneven, or do not start from midnight.`);
}

function clockShift({ place, stepMinutes }: Times, { zoneMinutes }: TimeUnits, options: ReadOptions): number {
  const { utcOffsetMinutes, warn } = options;
  if (utcOffsetMinutes === undefined) {
    if (zoneMinutes === 0)
      warn?.(`${place} is in UTC, and is taken as the basin's clock. Set utc_offset_h in the study to move it.`);
    return 0;
  }
  const exact = utcOffsetMinutes - zoneMinutes;
  const shift = Math.round(exact / stepMinutes) * stepMinutes;
  if (shift !== exact)
    warn?.(
      `${place} is moved by ${shift / 60} h instead of ${exact / 60} h, so that its steps still start from midnight.`,
    );
  return shift;
}
