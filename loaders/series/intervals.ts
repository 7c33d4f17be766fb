import { InputError } from "../../model/core/errors.js";
import { formatDateTime, MINUTES_PER_DAY } from "../../model/core/time.js";
import { quote } from "../text.js";

/** How one station's rows are stamped. */
export interface StationTimes {
  /** The stamps that have a time of day, with or without a value. */
  stamps: number[];
  plainDates: boolean;
  /** How many of the stamps were written as 24:00. */
  dayEnds: number;
}

/** This many equal gaps in a row are a record of their own, not missing rows. */
const STRETCH = 12;

/** Each station's interval in minutes, for a format that does not state it. */
export function inferIntervals(file: string, stations: readonly string[], all: readonly StationTimes[]): number[] {
  const own = all.map((times, i) => intervalOf(`${file}: station ${quote(stations[i])}`, times));
  // One stamp shows no interval, so it takes that of the file's other stations.
  const finest = own.filter((_, i) => all[i].stamps.length > 1).reduce((a, b) => Math.min(a, b), Infinity);
  return all.map(({ stamps, plainDates }, i) =>
    stamps.length === 1 && !plainDates && stamps[0] % finest === 0 && finest < MINUTES_PER_DAY ? finest : own[i],
  );
}

/** A station's interval is the shortest gap between its stamps. Stamps that are all midnight are days. */
function intervalOf(place: string, { stamps, plainDates, dayEnds }: StationTimes): number {
  if (stamps.every((stamp) => stamp % MINUTES_PER_DAY === 0)) {
    if (dayEnds === 0 || (dayEnds === stamps.length && !plainDates)) return MINUTES_PER_DAY;
    throw new InputError(`${place} stamps only some of its days with 24:00. Write days as YYYY-MM-DD.`);
  }
  if (plainDates)
    throw new InputError(`${place} has both plain dates and times of day. Give every row a time, or split the file.`);
  const rising = stamps.every((stamp, i) => i === 0 || stamp > stamps[i - 1]);
  const sorted = rising ? new Float64Array(stamps) : Float64Array.from(new Set(stamps)).sort();
  const gaps = sorted.subarray(1).map((stamp, i) => stamp - sorted[i]);
  const interval = gaps.reduce((least, gap) => Math.min(least, gap), gaps[0] ?? 60);
  if (interval >= MINUTES_PER_DAY) {
    throw new InputError(
      `${place} has one row a day, with a time such as ${formatDateTime(sorted[0])}. Write days as YYYY-MM-DD.`,
    );
  }
  const coarser = gaps.findIndex(
    (gap, i) =>
      gap > interval &&
      gap <= MINUTES_PER_DAY &&
      gaps.subarray(i, i + STRETCH).filter((next) => next === gap).length === STRETCH,
  );
  if (coarser >= 0) {
    throw new InputError(
      `${place} has rows ${interval} minutes apart, but ${gaps[coarser]} minutes apart from ${formatDateTime(sorted[coarser])}. ` +
        "Split the file where the interval changes, or add empty rows for the times that are missing.",
    );
  }
  const stray = sorted.find((stamp) => MINUTES_PER_DAY % interval !== 0 || stamp % interval !== 0);
  if (stray === undefined) return interval;
  throw new InputError(
    `${place} has rows ${interval} minutes apart, and ${formatDateTime(stray)} does not end such a part of a day. Use even intervals from midnight.`,
  );
}
