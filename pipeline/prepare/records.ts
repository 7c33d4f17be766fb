import type { Series } from "../../loaders/series/table.js";
import { daysIn, MINUTES_PER_DAY, MS_PER_MINUTE, type Period } from "../../model/core/time.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { findGaps } from "../../model/weather/gaps.js";
import {
  FORCING_VARIABLES,
  OBSERVED,
  OBSERVED_VARIABLES,
  type ObservedSpec,
  type ObservedVariable,
} from "../../model/weather/observations.js";
import { type Combination, Resampler } from "../../model/weather/resample.js";
import { meanDirections } from "../../model/weather/wind/direction.js";
import { type Conflict, type FlagRun, mergeFiles, type Track } from "./merge.js";

/** The time over which any station has any of `variables`. */
export function spanOf(files: readonly Series[], variables: readonly ObservedVariable[]): Period | undefined {
  const span = { start: Number.POSITIVE_INFINITY, end: Number.NEGATIVE_INFINITY };
  const inner = { first: 0n, last: 0n };
  for (const { timeMs, intervalMinutes, columns } of files.flatMap(({ batches }) => batches)) {
    const wanted = columns.filter(({ variable }) => variables.includes(variable));
    for (let row = 0; row < timeMs.length; row++) {
      // Most rows lie inside the span so far, and comparing is quicker than converting.
      if (timeMs[row] > inner.first && timeMs[row] < inner.last) continue;
      if (wanted.every(({ values }) => Number.isNaN(values[row]))) continue;
      const [stamp, interval] = [Number(timeMs[row]) / MS_PER_MINUTE, intervalMinutes[row]];
      const start = interval === MINUTES_PER_DAY ? stamp : stamp - interval;
      if (start < span.start) span.start = start;
      if (start + interval > span.end) span.end = start + interval;
    }
    if (span.start < span.end) {
      inner.first = BigInt((span.start + MINUTES_PER_DAY) * MS_PER_MINUTE);
      inner.last = BigInt((span.end - MINUTES_PER_DAY) * MS_PER_MINUTE);
    }
  }
  return span.start < span.end ? span : undefined;
}

/** Every station's observations within a period, merged from all files, each at the interval that it was measured at. */
export class Records {
  /** Every station in the files, and the place of its first row. */
  readonly stations: Map<string, string>;
  readonly conflicts: Conflict[];
  readonly flags: FlagRun[];
  private readonly series = new Map<string, Map<ObservedVariable, Map<number, Float64Array>>>();
  /** Several steps want each day's values, and gathering thirty years of hours is slow. */
  private readonly days = new Map<string, Float64Array>();

  constructor(
    files: readonly Series[],
    readonly period: Period,
  ) {
    const { stations, tracks, conflicts, flags } = mergeFiles(files, period);
    [this.stations, this.conflicts, this.flags] = [stations, conflicts, flags];
    const order = ({ variable }: Track): number => OBSERVED_VARIABLES.indexOf(variable);
    for (const track of tracks.sort((a, b) => order(a) - order(b))) this.add(track);
  }

  /** The weather that a model is given, as if it had been measured. */
  static ofForcing({ stations, series, period: whole }: Forcing, period: Period): Records {
    const records = new Records([], period);
    stations.forEach(({ id }, station) => {
      records.stations.set(id, "the scenario");
      for (const variable of FORCING_VARIABLES) {
        if (!series[variable]) continue;
        const { stepMinutes, values: rows } = series[variable];
        const first = (period.start - whole.start) / stepMinutes;
        const values = new Float64Array((period.end - period.start) / stepMinutes).map(
          (_, step) => rows[(first + step) * stations.length + station],
        );
        if (!values.every(Number.isNaN)) records.add({ station: id, variable, intervalMinutes: stepMinutes, values });
      }
    });
    return records;
  }

  /** Fills one variable's gaps from another, value by value. `convert` also gets the start of the value's interval. */
  derive(
    station: string,
    from: ObservedVariable,
    to: ObservedVariable,
    convert: (value: number, minute: number) => number,
  ): void {
    const measured = [...(this.series.get(station)?.get(to) ?? [])];
    for (const [intervalMinutes, given] of this.series.get(station)?.get(from) ?? []) {
      const known = (offset: number): boolean =>
        measured.some(([minutes, values]) => !Number.isNaN(values[Math.floor(offset / minutes)]));
      const values = given.map((value, i) =>
        Number.isNaN(value) || known(i * intervalMinutes)
          ? Number.NaN
          : convert(value, this.period.start + i * intervalMinutes),
      );
      const existing = this.series.get(station)?.get(to)?.get(intervalMinutes);
      if (existing) fillFrom(existing, values);
      else if (!values.every(Number.isNaN)) this.add({ station, variable: to, intervalMinutes, values });
    }
    this.days.clear();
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
    const key = `${variable} ${combine} ${station}`;
    const remembered = stepMinutes === MINUTES_PER_DAY && this.days.get(key);
    if (remembered) return remembered.slice();
    const unlike = (minutes: number): number =>
      minutes > stepMinutes ? MINUTES_PER_DAY + minutes : stepMinutes - minutes;
    const records = [...(this.series.get(station)?.get(variable) ?? [])].sort(([a], [b]) => unlike(a) - unlike(b));
    const merged = new Float64Array((period.end - period.start) / stepMinutes).fill(Number.NaN);
    for (const [minutes, values] of records) {
      // A day's mean says nothing of its extremes.
      if (minutes === MINUTES_PER_DAY && combine !== OBSERVED[variable].combine) continue;
      const gathered = (series: Float64Array): Float64Array =>
        this.gather(series, minutes, stepMinutes, combine === "vector" ? "mean" : combine).finish();
      // A day's own direction needs no weight, and must not be lost to a speed of 0.
      const speedsMs = minutes < stepMinutes ? this.series.get(station)?.get("wind_ms")?.get(minutes) : undefined;
      fillFrom(merged, combine === "vector" ? meanDirections(values, speedsMs, gathered) : gathered(values));
    }
    if (stepMinutes === MINUTES_PER_DAY && records.some(([minutes]) => minutes < stepMinutes))
      this.days.set(key, merged.slice());
    return merged;
  }

  /** The same, but NaN where one observation spans more than `longestMinutes`: spread over steps, it would pass for a steady value. */
  resampleFine(station: string, variable: ObservedVariable, stepMinutes: number, longestMinutes: number): Float64Array {
    const values = this.resample(station, variable, stepMinutes);
    const spans = this.spans(station, variable, stepMinutes);
    return spans ? values.map((value, step) => (spans[step] * stepMinutes > longestMinutes ? NaN : value)) : values;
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

  private gather(values: Float64Array, minutes: number, stepMinutes: number, combine: Combination): Resampler {
    const resampler = new Resampler(this.period, stepMinutes, combine);
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) resampler.add(this.period.start + i * minutes, minutes, values[i]);
    return resampler;
  }

  private add({ station, variable, intervalMinutes, values }: Track): void {
    const variables = this.series.get(station) ?? new Map();
    this.series.set(
      station,
      variables.set(variable, (variables.get(variable) ?? new Map()).set(intervalMinutes, values)),
    );
  }
}

/** Gives each gap in `values` the substitute's value. */
export function fillFrom(values: Float64Array, substitute: Float64Array): void {
  for (let i = 0; i < values.length; i++)
    if (Number.isNaN(values[i]) && !Number.isNaN(substitute[i])) values[i] = substitute[i];
}

/** How completely one station measured one variable. */
interface Coverage {
  station: string;
  variable: ObservedVariable;
  /** The days of the period that have a value. */
  days: number;
  gaps: Period[];
}

export function coverageOf(records: Records): Coverage[] {
  return [...records.stations.keys()].flatMap((station) =>
    records.variablesOf(station).map((variable) => {
      const daily = records.resample(station, variable, MINUTES_PER_DAY);
      const gaps = findGaps(records.period, MINUTES_PER_DAY, (day) => Number.isNaN(daily[day]));
      return { station, variable, days: daily.length - gaps.reduce((sum, gap) => sum + daysIn(gap), 0), gaps };
    }),
  );
}
