import { MINUTES_PER_DAY } from "../../core/time.js";
import { FIELD, type Weather } from "./cell-weather.js";

/**
 * Kriging and regression take the day's total: cutting off each hour's negative estimates would add much rain.
 * The total is shared among the day's intervals by the pattern that `spreadInterval` leaves in the rate.
 */
export function shareWithinDay(
  { interpolator, dayMm, count }: Weather,
  stepMinutes: number,
  spreadInterval: (ofDay: number) => void,
): (ofDay: number) => void {
  const intervals = MINUTES_PER_DAY / stepMinutes;
  const meanPattern = new Float64Array(count);
  const pattern = interpolator.fields[FIELD.precipitation_mm];
  return (ofDay) => {
    if (ofDay === 0) {
      meanPattern.fill(0);
      for (let interval = 0; interval < intervals; interval++) {
        spreadInterval(interval);
        for (let cell = 0; cell < count; cell++) meanPattern[cell] += pattern[cell] / intervals;
      }
    }
    spreadInterval(ofDay);
    for (let cell = 0; cell < count; cell++)
      if (meanPattern[cell] > 0) pattern[cell] *= dayMm[cell] / meanPattern[cell];
  };
}
