/** A climate model's weather at the study's stations, corrected against what they measured. */
import { quote } from "../../loaders/text.js";
import { correctStation, type Days, FEWEST_DAYS, groupsOf } from "../../model/analysis/scenario/station-climate.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { addYears, daysIn, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { countFallbacks, type Fallback } from "../../model/weather/fallbacks.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { findGaps } from "../../model/weather/gaps.js";
import { FORCING_VARIABLES, type ForcingVariable } from "../../model/weather/observations.js";
import { listSome } from "../findings.js";
import { type AssembledForcing, sideBySide } from "../prepare/forcing.js";
import type { Inputs } from "../prepare/inputs.js";
import { refuseMonthly } from "../prepare/merge.js";
import { describePeriod, MAX_YEARS, periodOf } from "../prepare/period.js";
import { checkUnits, reportConflicts } from "../prepare/plausible.js";
import { Records } from "../prepare/records.js";
import type { ClimateSettings } from "../study/scenario-schema.js";
import { daysAt, pointsFor, readPositions, repeatIntoGaps } from "./model-points.js";

const NEEDED = ["precipitation_mm", "temperature_c"] as const;
/** Over fewer years, the correction takes the weather's chance for the model's bias. */
const STEADY_YEARS = 10;
/** A year of 360 days lacks 5 or 6. */
const MOST_REPEATED = 0.02;

export async function correctClimate(
  settings: ClimateSettings,
  inputs: Inputs,
  { forcing, period: observedPeriod, methods }: Setup,
  warn: Warn,
): Promise<AssembledForcing> {
  const { by = "month" } = settings;
  const { stations } = forcing;
  const [reference, period] = [overlapOf(settings, observedPeriod, warn), periodToRun(settings)];
  const read = await inputs.seriesWithPoints("scenario.climate.files", settings.files);
  const files = read.series;
  refuseMonthly(files);
  const [past, future] = [reference, period].map((days) => new Records(files, days));
  for (const check of [reportConflicts, checkUnits]) check(future, (message) => warn(`scenario.climate: ${message}`));
  const usable = [...future.stations.keys()].filter((point) => future.variablesOf(point).length > 0);
  if (usable.length === 0)
    throw new InputError(`scenario.climate.files have no weather for ${describePeriod(period)}. Check its period.`);
  const points = pointsFor(stations, usable, await readPositions(settings, read, inputs), warn);

  const groups = { reference: groupsOf(reference, by), projected: groupsOf(period, by) };
  let repeatedDays = 0;
  const climates = points.map((point, station) => {
    if (point === undefined) return undefined;
    const [modelled, projected] = [daysAt(past, point), daysAt(future, point)];
    repeatedDays = Math.max(repeatedDays, completeDays(projected, point, period));
    const lacking = NEEDED.find((name) => !modelled[name]);
    if (lacking)
      throw new InputError(
        `scenario.climate.files have no ${lacking} at ${quote(point)} for the reference, ${describePeriod(reference)}. Add the model's historical run.`,
      );
    return correctStation({ observed: observedDays(forcing, station, reference), modelled, projected }, groups);
  });

  const series: Forcing["series"] = {};
  const fallbacks: Fallback[] = [];
  const [days, fewDays] = [
    daysIn(period),
    `fewer than ${FEWEST_DAYS} days in some ${by} of scenario.climate.reference`,
  ];
  const named = (has: (station: number) => unknown): string =>
    listSome(stations.filter((_, station) => has(station)).map(({ id }) => quote(id)));
  for (const variable of FORCING_VARIABLES) {
    const columns = climates.map((climate) => climate?.days[variable] ?? new Float64Array(days).fill(Number.NaN));
    if (climates.some((climate) => climate?.days[variable])) series[variable] = sideBySide(columns, MINUTES_PER_DAY);
    else if (NEEDED.includes(variable as never))
      throw new InputError(
        `At every station ${variable} has ${fewDays}. Lengthen it${by === "month" ? ", or set by: season" : ""}.`,
      );
    const sparse = named((station) => climates[station]?.sparse.includes(variable));
    if (sparse) warn(`The ${variable} of ${sparse} has ${fewDays}, and is left out.`);
    if (climates.some((climate) => climate?.averaged.includes(variable)))
      fallbacks.push({ variable, method: `the observed mean of each ${by}, since the climate model has none`, days });
  }
  const tooDry = named((station) => climates[station]?.tooDry);
  if (tooDry)
    warn(
      `The climate model has far fewer wet days than ${tooDry} in some ${by}. None are added, so totals are too low.`,
    );
  if (repeatedDays > 0)
    fallbacks.push({ variable: "precipitation_mm", method: "the climate model's day before", days: repeatedDays });
  const corrected = { ...forcing, period, series };
  return { forcing: corrected, fallbacks: [...fallbacks, ...countFallbacks(corrected, period, methods)] };
}

function overlapOf(settings: ClimateSettings, observed: Period, warn: Warn): Period {
  const asked = periodOf(settings.reference);
  const both = { start: Math.max(asked.start, observed.start), end: Math.min(asked.end, observed.end) };
  const subject = `scenario.climate.reference (${describePeriod(asked)})`;
  if (both.end <= both.start)
    throw new InputError(`${subject} lies outside the study's period, ${describePeriod(observed)}. Make them overlap.`);
  if (daysIn(both) < daysIn(asked))
    warn(`${subject} reaches beyond the study's period. Only ${describePeriod(both)} is used.`);
  if (both.end < addYears(both.start, STEADY_YEARS))
    warn(`${subject} has under ${STEADY_YEARS} years of observations, so the correction is uncertain.`);
  return both;
}

function periodToRun(settings: ClimateSettings): Period {
  const period = periodOf(settings.period);
  if (period.end >= addYears(period.start, 1) && period.end <= addYears(period.start, MAX_YEARS)) return period;
  throw new InputError(`scenario.climate.period must be 1 to ${MAX_YEARS} years long. Check its dates.`);
}

/** Returns how many days were repeated. */
function completeDays(days: Days, point: string, period: Period): number {
  let repeated = 0;
  for (const name of new Set([...NEEDED, ...(Object.keys(days) as ForcingVariable[])])) {
    const gaps = findGaps(period, MINUTES_PER_DAY, (day) => Number.isNaN(days[name]?.[day] ?? Number.NaN));
    const missing = gaps.reduce((sum, gap) => sum + daysIn(gap), 0);
    if (missing > MOST_REPEATED * daysIn(period) || gaps.some((gap) => daysIn(gap) > 1))
      throw new InputError(
        `scenario.climate.files have no ${name} at ${quote(point)} for ${listSome(gaps.map(describePeriod), 3)}. Add it, or shorten scenario.climate.period.`,
      );
    repeated = Math.max(repeated, missing);
  }
  repeatIntoGaps(days);
  return repeated;
}

/** A station's days as the model would run on them. Rain in shorter intervals is summed. */
function observedDays({ period, stations, series }: Forcing, station: number, within: Period): Days {
  const entries = Object.entries(series).map(([name, { stepMinutes, values }]) => {
    const [first, perDay] = [(within.start - period.start) / stepMinutes, MINUTES_PER_DAY / stepMinutes];
    const daily = new Float64Array(daysIn(within));
    for (let step = 0; step < daily.length * perDay; step++)
      daily[Math.floor(step / perDay)] += values[(first + step) * stations.length + station];
    return [name, daily];
  });
  return Object.fromEntries(entries);
}
