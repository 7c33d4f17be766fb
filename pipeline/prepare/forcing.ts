import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { formatDate, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { Fallback } from "../../model/weather/fallbacks.js";
import type { Forcing, Station, StationSeries } from "../../model/weather/forcing.js";
import { fillGaps, uncovered } from "../../model/weather/gaps.js";
import { FORCING_VARIABLES, type ForcingVariable } from "../../model/weather/observations.js";
import { listSome } from "../findings.js";
import type { Study } from "../study/settings.js";
import { homogenise, type StationRecords } from "./homogenise.js";
import { describePeriod } from "./period.js";
import { fillFrom, type Records } from "./records.js";

const HOMOGENISED = ["precipitation_mm", "temperature_c", "tmin_c", "tmax_c"] as const;

export interface AssembledForcing {
  forcing: Forcing;
  /** What was derived or filled at the stations. */
  fallbacks: Fallback[];
}

/** Lays the stations' records side by side, derives temperatures from each other, and fills or refuses uncovered days. `whole` has every year in the files, if the stations are to be checked against each other. */
export function assembleForcing(
  study: Study,
  records: Records,
  whole: Records | undefined,
  stations: readonly Station[],
  warn: Warn,
): AssembledForcing {
  const fallbacks: Fallback[] = [];
  const stepOf = (variable: ForcingVariable): number =>
    variable === "precipitation_mm" ? precipitationStep(records, stations, study.time_step_min) : MINUTES_PER_DAY;
  const derivedDays = new Set<number>();
  // A weather grid has thousands of stations, so a variable that none has gets no room.
  const measured = new Set([...HOMOGENISED, ...stations.flatMap(({ id }) => records.variablesOf(id))]);
  const variables = FORCING_VARIABLES.filter((variable) => measured.has(variable));
  const byStation = stations.map(({ id }) => {
    const entries = variables.map((variable) => [variable, records.resample(id, variable, stepOf(variable))]);
    const series = Object.fromEntries(entries) as Record<ForcingVariable, Float64Array>;
    completeTemperatures(series, id, records, derivedDays, warn);
    checkHumidity(series, id);
    return series;
  });
  const derived = derivedDays.size;
  if (derived > 0)
    fallbacks.push({
      variable: "temperature_c",
      method: "the mean of minimum and maximum, at one station or more",
      days: derived,
    });
  if (whole) {
    const daily = stations.map(({ id }) => {
      const entries = HOMOGENISED.map((variable) => [variable, whole.resample(id, variable, MINUTES_PER_DAY)]);
      const series = Object.fromEntries(entries) as StationRecords;
      completeTemperatures(series, id, whole, new Set(), () => {});
      return series;
    });
    fallbacks.push(
      ...homogenise({ period: records.period, byStation }, { period: whole.period, byStation: daily }, stations, warn),
    );
  }

  const forcing: Forcing = { period: records.period, stations, series: {} };
  const problems: string[] = [];
  for (const variable of variables) {
    const series = sideBySide(
      byStation.map((station) => station[variable]),
      stepOf(variable),
    );
    if (variable !== "precipitation_mm" && variable !== "temperature_c") {
      if (!series.values.every(Number.isNaN)) forcing.series[variable] = series;
      continue;
    }
    forcing.series[variable] = series;
    const findUncovered = (): Period[] => uncovered(series, records.period, stations.length);
    const gaps = findUncovered();
    if (gaps.length === 0) continue;
    const method = study.fill[variable];
    if (method) {
      fillGaps(series, records.period, stations.length, gaps, method);
      const kept = variable === "precipitation_mm" && keepMeasuredParts(series, records, stations, gaps);
      const days = Math.ceil(gaps.reduce((sum, { start, end }) => sum + end - start, 0) / MINUTES_PER_DAY);
      fallbacks.push({ variable, method: `filled by ${method}: ${listSome(gaps.map(describePeriod))}`, days });
      warn(
        `No station has ${kept ? "all its " : ""}${variable} for ${listSome(gaps.map(describePeriod))}. ` +
          `Filled by ${method}${kept ? ", around the hours that were measured" : ""}.`,
      );
    }
    const left = findUncovered();
    const choices = variable === "precipitation_mm" ? "zero or monthly_mean" : "linear or monthly_mean";
    const fix = method
      ? `The records give ${method} nothing to fill it from: add data, or shorten the period`
      : `Add data, shorten the period, or set fill.${variable} to ${choices}`;
    if (left.length > 0) problems.push(`No station has ${variable} for ${listSome(left.map(describePeriod))}. ${fix}.`);
  }
  if (problems.length > 0) throw new InputError(problems);
  return { forcing, fallbacks };
}

/** Where a filled step was measured in part, the fill stands only for the rest. Returns whether any was. */
function keepMeasuredParts(
  { values, stepMinutes }: StationSeries,
  records: Records,
  stations: readonly Station[],
  gaps: readonly Period[],
): boolean {
  const partials = stations.map(({ id }) => records.partialSums(id, "precipitation_mm", stepMinutes));
  let kept = false;
  for (const { start, end } of gaps) {
    for (let minute = start; minute < end; minute += stepMinutes) {
      const step = (minute - records.period.start) / stepMinutes;
      const parts = partials.map((own) => own.find(({ shares }) => shares[step] > 0));
      if (!parts.some(Boolean)) continue;
      kept = true;
      parts.forEach((part, station) => {
        const at = step * stations.length + station;
        values[at] = part ? part.values[step] + (1 - part.shares[step]) * values[at] : Number.NaN;
      });
    }
  }
  return kept;
}

/** The finest record's interval, if that is a whole number of steps. Daily records stay daily, to spare memory. */
function precipitationStep(records: Records, stations: readonly Station[], stepMinutes: number): number {
  const finest = Math.min(
    MINUTES_PER_DAY,
    ...stations.flatMap(({ id }) => records.intervalsOf(id, "precipitation_mm")),
  );
  return finest % stepMinutes === 0 ? finest : stepMinutes;
}

function completeTemperatures(
  series: Record<ForcingVariable, Float64Array>,
  id: string,
  records: Records,
  derivedDays: Set<number>,
  warn: Warn,
): void {
  const { temperature_c, tmin_c, tmax_c } = series;
  fillFrom(tmin_c, records.resample(id, "temperature_c", MINUTES_PER_DAY, "min"));
  fillFrom(tmax_c, records.resample(id, "temperature_c", MINUTES_PER_DAY, "max"));
  const crossed: string[] = [];
  temperature_c.forEach((mean, day) => {
    const minute = records.period.start + day * MINUTES_PER_DAY;
    if (tmin_c[day] > tmax_c[day]) crossed.push(formatDate(minute));
    // Extremes are kept as pairs, or a cell could take its two from different stations and get them crossed.
    if (!(tmin_c[day] <= tmax_c[day])) tmin_c[day] = tmax_c[day] = Number.NaN;
    else if (Number.isNaN(mean)) {
      temperature_c[day] = (tmin_c[day] + tmax_c[day]) / 2;
      derivedDays.add(minute);
    }
  });
  if (crossed.length > 0)
    warn(`Station ${quote(id)} has tmin_c above tmax_c on ${listSome(crossed, 3)}. Both count as missing there.`);
}

function checkHumidity(series: Record<ForcingVariable, Float64Array>, id: string): void {
  for (const variable of ["humidity_pct", "humidity_max_pct"] as const) {
    if (series[variable]?.some((value) => value > 0) && !series[variable].some((value) => value > 1.05)) {
      throw new InputError(
        `Station ${quote(id)} never has ${variable} above 1, so it looks like a fraction. Multiply it by 100.`,
      );
    }
  }
}

export function sideBySide(columns: readonly Float64Array[], stepMinutes: number): StationSeries {
  const values = new Float64Array(columns.length * columns[0].length);
  columns.forEach((column, station) => {
    for (let step = 0; step < column.length; step++) values[step * columns.length + station] = column[step];
  });
  return { stepMinutes, values };
}
