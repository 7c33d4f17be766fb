import { Clock, type Period } from "../core/time.js";
import type { StationSeries } from "./forcing.js";

export const FILL_METHODS = ["zero", "linear", "monthly_mean"] as const;
export type FillMethod = (typeof FILL_METHODS)[number];

/** The runs of steps for which `isMissing` holds, as periods. */
export function findGaps(period: Period, stepMinutes: number, isMissing: (step: number) => boolean): Period[] {
  const gaps: Period[] = [];
  for (let step = 0, start = period.start; start < period.end; step++, start += stepMinutes) {
    if (!isMissing(step)) continue;
    const last = gaps.at(-1);
    if (last?.end === start) last.end += stepMinutes;
    else gaps.push({ start, end: start + stepMinutes });
  }
  return gaps;
}

/** The times at which no station has a value. */
export function uncovered(series: StationSeries, period: Period, stationCount: number): Period[] {
  const rowAt = (step: number): Float64Array => series.values.subarray(step * stationCount, (step + 1) * stationCount);
  return findGaps(period, series.stepMinutes, (step) => rowAt(step).every(Number.isNaN));
}

/** Fills `gaps` at every station whose own record allows it. */
export function fillGaps(
  series: StationSeries,
  period: Period,
  stationCount: number,
  gaps: Period[],
  method: FillMethod,
): void {
  const stepOf = (minute: number): number => (minute - period.start) / series.stepMinutes;
  const clock = new Clock();
  const monthOf = (step: number): number => clock.moveTo(period.start + step * series.stepMinutes).month - 1;
  for (let station = 0; station < stationCount; station++) {
    const record = Float64Array.from(
      { length: stepOf(period.end) },
      (_, step) => series.values[step * stationCount + station],
    );
    const means = monthlyMeans(record, monthOf);
    for (const gap of gaps) {
      const [first, end] = [stepOf(gap.start), stepOf(gap.end)];
      const [before, after] = [record[first - 1] ?? record[end], record[end] ?? record[first - 1]];
      for (let step = first; step < end; step++) {
        const linear = before + ((after - before) * (step - first + 1)) / (end - first + 1);
        series.values[step * stationCount + station] = { zero: 0, linear, monthly_mean: means[monthOf(step)] }[method];
      }
    }
  }
}

function monthlyMeans(record: Float64Array, monthOf: (step: number) => number): Float64Array {
  const [sums, counts] = [new Float64Array(12), new Float64Array(12)];
  record.forEach((value, step) => {
    if (Number.isNaN(value)) return;
    sums[monthOf(step)] += value;
    counts[monthOf(step)]++;
  });
  return sums.map((sum, month) => sum / counts[month]);
}
