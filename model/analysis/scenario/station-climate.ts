/** Turns a climate model's days into one station's weather, with the same variables that the station measures. */

import { Clock, MINUTES_PER_DAY, type Period } from "../../core/time.js";
import { type ForcingVariable, OBSERVED } from "../../weather/observations.js";
import { mapByDifference, mapPrecipitation, type Samples, TRACE_MM, wetShare } from "./quantile-mapping.js";

/** Daily values, NaN where missing. */
export type Days = Partial<Record<ForcingVariable, Float64Array>>;

export const GROUPINGS = ["month", "season"] as const;
export type Grouping = (typeof GROUPINGS)[number];

/** Each day's month, or its season from December to February, counted from 0. */
export interface Groups {
  reference: Uint8Array;
  projected: Uint8Array;
}

export interface StationClimate {
  days: Days;
  /** What the model lacks, and the station's means stand in for. */
  averaged: ForcingVariable[];
  /** What has too few days in some month or season, and is left out. */
  sparse: ForcingVariable[];
  /** Whether the model has far fewer wet days than the station in some month or season. */
  tooDry: boolean;
}

/** Two Februaries. */
export const FEWEST_DAYS = 56;
const TOO_DRY = 0.8;
const EXTREMES = { tmin_c: -1, tmax_c: 1 } as const;
/** A direction has no quantiles, and a depth of snow belongs to the day that it fell on. */
const LEFT_OUT: ForcingVariable[] = ["wind_direction_deg", "snowfall_cm"];

const isKnown = (value: number): boolean => !Number.isNaN(value);

export function groupsOf({ start, end }: Period, by: Grouping): Uint8Array {
  const clock = new Clock();
  return new Uint8Array((end - start) / MINUTES_PER_DAY).map((_, day) => {
    clock.moveTo(start + day * MINUTES_PER_DAY);
    return by === "month" ? clock.month - 1 : Math.floor((clock.month % 12) / 3);
  });
}

export function correctStation(given: Record<keyof Samples, Days>, groups: Groups): StationClimate {
  const [observed, modelled, projected] = [given.observed, given.modelled, given.projected].map(withSpreads);
  const climate: StationClimate = { days: {}, averaged: [], sparse: [], tooDry: false };
  const mapRain = (samples: Samples): Float64Array => {
    climate.tooDry ||= wetShare(samples.modelled) < TOO_DRY * wetShare(samples.observed);
    return mapPrecipitation(samples);
  };
  const others = (Object.keys(observed) as ForcingVariable[]).filter((name) => name !== "precipitation_mm");
  // Precipitation comes first, since the means depend on it.
  for (const name of ["precipitation_mm" as const, ...others]) {
    const [measured, past, future] = [observed[name], modelled[name], projected[name]];
    if (!measured?.some(isKnown) || LEFT_OUT.includes(name)) continue;
    const isModelled = past?.some(isKnown) && future?.some(isKnown);
    const map = name === "precipitation_mm" ? mapRain : mapByDifference;
    const values =
      isModelled && past && future
        ? mapGroups({ observed: measured, modelled: past, projected: future }, groups, map)
        : meansOf(measured, groups, observed.precipitation_mm, climate.days.precipitation_mm);
    if (!values) climate.sparse.push(name);
    else climate.days[name] = values.map((value) => withinLimits(name, value));
    if (values && !isModelled) climate.averaged.push(name);
  }
  return { ...climate, days: withExtremes(climate.days) };
}

function withinLimits(name: ForcingVariable, value: number): number {
  const [lowest, highest] = OBSERVED[name].possible;
  return Math.max(name in EXTREMES ? 0 : lowest, Math.min(name.startsWith("humidity") ? 100 : highest, value));
}

/** The extremes are corrected as distances from the mean, so that the three never cross. */
function withSpreads(days: Days): Days {
  return convertExtremes(days, (extremeC, meanC, sign) => sign * (extremeC - meanC));
}

function withExtremes(days: Days): Days {
  return convertExtremes(days, (spreadC, meanC, sign) => meanC + sign * spreadC);
}

function convertExtremes(days: Days, convert: (value: number, meanC: number, sign: number) => number): Days {
  const { tmin_c, tmax_c, ...others } = days;
  const { temperature_c } = days;
  if (!temperature_c || !tmin_c || !tmax_c) return others;
  return {
    ...others,
    tmin_c: tmin_c.map((value, day) => convert(value, temperature_c[day], EXTREMES.tmin_c)),
    tmax_c: tmax_c.map((value, day) => convert(value, temperature_c[day], EXTREMES.tmax_c)),
  };
}

/** The model is sampled on the days that were observed, so that a short record is compared with the same years. */
function mapGroups(all: Samples, groups: Groups, map: (samples: Samples) => Float64Array): Float64Array | undefined {
  const corrected = all.projected.slice();
  for (const group of new Set(groups.projected)) {
    const isPaired = (_: number, day: number): boolean =>
      groups.reference[day] === group && isKnown(all.observed[day] + all.modelled[day]);
    const [observed, modelled] = [all.observed.filter(isPaired), all.modelled.filter(isPaired)];
    if (observed.length < FEWEST_DAYS) return undefined;
    const days = [...corrected.keys()].filter((day) => groups.projected[day] === group && isKnown(corrected[day]));
    map({ observed, modelled, projected: Float64Array.from(days, (day) => corrected[day]) }).forEach((value, i) => {
      corrected[days[i]] = value;
    });
  }
  return corrected;
}

/** The observed mean of each month or season, for wet and dry days apart if the station has a rain gauge. */
function meansOf(
  measured: Float64Array,
  groups: Groups,
  observedMm: Float64Array | undefined,
  projectedMm: Float64Array | undefined,
): Float64Array | undefined {
  const mean = (values: Float64Array): number => values.reduce((sum, value) => sum + value, 0) / values.length;
  const means = new Float64Array(groups.projected.length);
  for (const group of new Set(groups.projected)) {
    const on = (suits: (mm: number) => boolean): Float64Array =>
      measured.filter(
        (value, day) => groups.reference[day] === group && isKnown(value) && suits(observedMm?.[day] ?? NaN),
      );
    const all = on(() => true);
    if (all.length < FEWEST_DAYS) return undefined;
    const [any, wet, dry] = [all, on((mm) => mm >= TRACE_MM), on((mm) => mm < TRACE_MM)].map(mean);
    groups.projected.forEach((own, day) => {
      const like = projectedMm ? (projectedMm[day] >= TRACE_MM ? wet : dry) : any;
      if (own === group) means[day] = isKnown(like) ? like : any;
    });
  }
  return means;
}
