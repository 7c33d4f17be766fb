import { forEachObservation, type Observation } from "../../loaders/series.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/errors.js";
import { OBSERVED, type ObservedSpec, type ObservedVariable } from "../../model/registry/observations.js";
import { formatStamp, MINUTES_PER_DAY, type Period } from "../../model/time.js";
import { Resampler } from "../../model/weather/resample.js";
import type { SeriesFile } from "./inputs.js";

const MAX_CONFLICTS_SHOWN = 5;

function startOf({ stamp, intervalMinutes }: Observation): number {
  return intervalMinutes === MINUTES_PER_DAY ? stamp : stamp - intervalMinutes;
}

/** The time over which any station has any of `variables`. */
export function spanOf(files: readonly SeriesFile[], variables: readonly ObservedVariable[]): Period | undefined {
  const span = { start: Number.POSITIVE_INFINITY, end: Number.NEGATIVE_INFINITY };
  for (const { table } of files) {
    forEachObservation(table, (observation) => {
      if (!variables.includes(observation.variable)) return;
      span.start = Math.min(span.start, startOf(observation));
      span.end = Math.max(span.end, startOf(observation) + observation.intervalMinutes);
    });
  }
  return span.start < span.end ? span : undefined;
}

/** Every station's observations within a period, merged from all files, each at the interval that it was measured at. */
export class Records {
  /** Every station in the files, and the place of its first row. */
  readonly stations = new Map<string, string>();
  private readonly series = new Map<string, Map<ObservedVariable, Map<number, Float64Array>>>();

  constructor(
    files: readonly SeriesFile[],
    readonly period: Period,
  ) {
    const conflicts: string[] = [];
    let conflictCount = 0;
    for (const { name, table } of files) {
      forEachObservation(table, (observation) => {
        const { station, variable, stamp, intervalMinutes, value, line } = observation;
        if (!this.stations.has(station)) this.stations.set(station, `${name}, line ${line}`);
        const start = startOf(observation);
        if (start < period.start || start >= period.end) return;
        const values = this.valuesFor(observation);
        const index = (start - period.start) / intervalMinutes;
        const earlier = values[index];
        values[index] = value;
        if (Number.isNaN(earlier) || earlier === value || conflictCount++ >= MAX_CONFLICTS_SHOWN) return;
        conflicts.push(
          `${name}, line ${line}: ${variable} of ${quote(station)} at ${formatStamp(stamp, intervalMinutes)} is ${value}, ` +
            `but an earlier row gave ${earlier}. Remove one of the two.`,
        );
      });
    }
    if (conflictCount > MAX_CONFLICTS_SHOWN)
      conflicts.push(`${conflictCount - MAX_CONFLICTS_SHOWN} more values disagree like that.`);
    if (conflicts.length > 0) throw new InputError(conflicts);
  }

  variablesOf(station: string): ObservedVariable[] {
    return [...(this.series.get(station)?.keys() ?? [])];
  }

  intervalsOf(station: string, variable: ObservedVariable): number[] {
    return [...(this.series.get(station)?.get(variable)?.keys() ?? [])];
  }

  /** A station's variable at a step, NaN where missing. Of several records, the one nearest that step comes first. */
  resample(
    station: string,
    variable: ObservedVariable,
    stepMinutes: number,
    combine: ObservedSpec["combine"] = OBSERVED[variable].combine,
  ): Float64Array {
    const { period } = this;
    const unlike = (minutes: number): number =>
      minutes > stepMinutes ? MINUTES_PER_DAY + minutes : stepMinutes - minutes;
    const records = [...(this.series.get(station)?.get(variable) ?? [])].sort(([a], [b]) => unlike(a) - unlike(b));
    const merged = new Float64Array((period.end - period.start) / stepMinutes).fill(Number.NaN);
    for (const [minutes, values] of records) {
      // A day's mean says nothing of its extremes.
      if (minutes === MINUTES_PER_DAY && combine !== OBSERVED[variable].combine) continue;
      fillFrom(merged, this.gather(values, minutes, stepMinutes, combine).finish());
    }
    return merged;
  }

  /** What each of a station's finer records holds of each step's sum, however incomplete. */
  partialSums(station: string, variable: ObservedVariable, stepMinutes: number): ReturnType<Resampler["partial"]>[] {
    return [...(this.series.get(station)?.get(variable) ?? [])]
      .filter(([minutes]) => minutes < stepMinutes)
      .map(([minutes, values]) => this.gather(values, minutes, stepMinutes, "sum").partial());
  }

  /** For each step, how many steps its observation spans. Undefined if none spans several. */
  spans(station: string, variable: ObservedVariable, stepMinutes: number): Uint16Array | undefined {
    const records = [...(this.series.get(station)?.get(variable) ?? [])].sort(([a], [b]) => b - a);
    if (records.every(([minutes]) => minutes <= stepMinutes)) return undefined;
    const spans = new Uint16Array((this.period.end - this.period.start) / stepMinutes).fill(1);
    for (const [minutes, values] of records) {
      const span = minutes % stepMinutes === 0 ? minutes / stepMinutes : 1;
      this.gather(values, minutes, stepMinutes, "mean")
        .finish()
        .forEach((value, step) => {
          if (!Number.isNaN(value)) spans[step] = span;
        });
    }
    return spans;
  }

  private gather(
    values: Float64Array,
    minutes: number,
    stepMinutes: number,
    combine: ObservedSpec["combine"],
  ): Resampler {
    const resampler = new Resampler(this.period, stepMinutes, combine);
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) resampler.add(this.period.start + i * minutes, minutes, values[i]);
    return resampler;
  }

  private valuesFor({ station, variable, intervalMinutes }: Observation): Float64Array {
    const variables = this.series.get(station) ?? new Map();
    if (variables.size === 0) this.series.set(station, variables);
    const intervals = variables.get(variable) ?? new Map();
    if (intervals.size === 0) variables.set(variable, intervals);
    if (!intervals.has(intervalMinutes)) {
      intervals.set(
        intervalMinutes,
        new Float64Array((this.period.end - this.period.start) / intervalMinutes).fill(Number.NaN),
      );
    }
    return intervals.get(intervalMinutes);
  }
}

/** Gives each gap in `values` the substitute's value, and returns how many it closed. */
export function fillFrom(values: Float64Array, substitute: Float64Array): number {
  let closed = 0;
  for (let i = 0; i < values.length; i++) {
    if (!Number.isNaN(values[i]) || Number.isNaN(substitute[i])) continue;
    values[i] = substitute[i];
    closed++;
  }
  return closed;
}
