import { DAYS_IN_LEAP_YEAR } from "./time.js";

/** A value for each day of a leap year, indexed from 1. A common year skips 29 February. */
export type Schedule = Float64Array;

/**
 * From one value, or from values on some days of a leap year. Between those days a `curve` runs straight, and
 * `steps` keep the earlier value. Both continue across the new year.
 */
export function scheduleOf(
  given: number | readonly (readonly [day: number, value: number])[],
  form: "curve" | "steps",
): Schedule {
  const schedule = new Float64Array(DAYS_IN_LEAP_YEAR + 1);
  if (typeof given === "number") return schedule.fill(given);
  const points = given.toSorted((a, b) => a[0] - b[0]);
  points.forEach(([from, value], i) => {
    const [next, nextValue] = points[(i + 1) % points.length];
    const days = next > from ? next - from : next + DAYS_IN_LEAP_YEAR - from;
    for (let day = 0; day < days; day++) {
      schedule[((from + day - 1) % DAYS_IN_LEAP_YEAR) + 1] =
        value + (form === "curve" ? ((nextValue - value) * day) / days : 0);
    }
  });
  return schedule;
}
