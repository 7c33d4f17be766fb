import type { Period } from "../core/time.js";
import type { ObservedSpec } from "./observations.js";

/** A mean or an extreme stands when this share of its interval was measured. A sum needs all of it. */
const ENOUGH_COVERAGE = 0.8;

/** Directions are gathered as the means of their parts. */
export type Combination = Exclude<ObservedSpec["combine"], "vector">;

/** Gathers one station's records, of any length, into the equal steps of a period. */
export class Resampler {
  private readonly values: Float64Array;
  private readonly coveredMinutes: Uint16Array;

  constructor(
    private readonly period: Period,
    private readonly stepMinutes: number,
    private readonly combine: Combination,
  ) {
    const steps = (period.end - period.start) / stepMinutes;
    this.values = new Float64Array(steps);
    this.coveredMinutes = new Uint16Array(steps);
  }

  /** A record longer than a step is spread evenly. Records must not overlap. */
  add(start: number, minutes: number, value: number): void {
    const { period, stepMinutes, values, coveredMinutes, combine } = this;
    const from = start - period.start;
    const last = Math.min(values.length, Math.ceil((from + minutes) / stepMinutes));
    for (let step = Math.max(0, Math.floor(from / stepMinutes)); step < last; step++) {
      const overlap = Math.min(from + minutes, (step + 1) * stepMinutes) - Math.max(from, step * stepMinutes);
      if (combine === "sum") values[step] += value * (overlap / minutes);
      else if (coveredMinutes[step] === 0) values[step] = value;
      else if (combine === "mean")
        values[step] += (value - values[step]) * (overlap / (coveredMinutes[step] + overlap));
      else values[step] = Math[combine](values[step], value);
      coveredMinutes[step] += overlap;
    }
  }

  /** Each step's value so far, and the share of the step that it was measured over. */
  partial(): { values: Float64Array; shares: Float64Array } {
    return {
      values: this.values,
      shares: Float64Array.from(this.coveredMinutes, (minutes) => minutes / this.stepMinutes),
    };
  }

  /** NaN where too little was measured. */
  finish(): Float64Array {
    const needed = this.stepMinutes * (this.combine === "sum" ? 1 : ENOUGH_COVERAGE);
    return this.values.map((value, step) => (this.coveredMinutes[step] >= needed ? value : Number.NaN));
  }
}
