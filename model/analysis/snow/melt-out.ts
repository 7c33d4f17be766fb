import { addYears, Clock, dateToMinute, MINUTES_PER_DAY, type Period } from "../../core/time.js";

/** Snow that lies this long without a break is the winter's lasting cover (Yoshida 4.2.2). */
const LASTING_DAYS = 30;
/** Estimates that differ by this much, in mm/(K d), say that the date hardly depends on k_sl. */
export const MAX_SPREAD = 1;
/** A date that no k_sl comes this near to has another cause, such as too little snowfall. */
export const MAX_MISS_DAYS = 7;
/** Seven months into a winter no lasting cover starts any more, and stations stop measuring once the ground is bare. */
const LAST_ONSET_DAY = 212;

/** The year around a winter: from 1 September, or from 1 March south of the equator. */
export function winterAround(minute: number, lat: number): Period {
  const clock = new Clock().moveTo(minute);
  const month = lat >= 0 ? 9 : 3;
  const start = dateToMinute(clock.year - (clock.month < month ? 1 : 0), month, 1);
  return { start, end: addYears(start, 1) };
}

export function wintersIn({ start, end }: Period, lat: number): Period[] {
  const winters = [winterAround(start, lat)];
  while (winters[winters.length - 1].end < end) winters.push(winterAround(winters[winters.length - 1].end, lat));
  return winters;
}

export function daysFrom(start: number, minute: number): number {
  return Math.floor((minute - start) / MINUTES_PER_DAY);
}

/**
 * Yoshida 4.2.2: the first bare day after the last lasting cover. It is `days` if the snow outlasts them, and -1 if no
 * cover lasted. `isCovered` is asked once for each day, in order.
 */
export function meltOutDay(days: number, isCovered: (day: number) => boolean): number {
  let [spell, meltOut] = [0, -1];
  for (let day = 0; day < days; day++) {
    spell = isCovered(day) ? spell + 1 : 0;
    if (spell >= LASTING_DAYS) meltOut = day + 1;
  }
  return meltOut;
}

/** The same from a winter's measured depths, or -1 if their gaps could hide another answer. */
export function measuredMeltOutDay(depthM: Float64Array): number {
  let covered = false;
  const day = meltOutDay(depthM.length, (i) => {
    covered = Number.isNaN(depthM[i]) ? covered || i < LAST_ONSET_DAY : depthM[i] > 0;
    return covered;
  });
  if (day < 0 || depthM[day] !== 0 || !(depthM[day - 1] > 0)) return -1;
  const spell = depthM.subarray(depthM.subarray(0, day).lastIndexOf(0) + 1, day);
  return spell.filter((metres) => metres > 0).length >= LASTING_DAYS ? day : -1;
}
