/** What a study's storms need beyond its daily run: rain and flow in short steps. */
import { quote } from "../../loaders/text.js";
import type { StormPlan } from "../../model/analysis/events/runs.js";
import { COARSEST_MIN, timeRain } from "../../model/analysis/events/timing.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { Forcing, StationSeries } from "../../model/weather/forcing.js";
import { findGaps } from "../../model/weather/gaps.js";
import type { Changes, Step } from "../feature.js";
import { Findings, listSome } from "../findings.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Records } from "../prepare/records.js";
import { prepareWeather } from "../prepare/weather.js";
import type { IndexShares } from "./index-map.js";
import type { StormStudy } from "./keys.js";
import { shortRecessionWarning } from "./warnings.js";

export interface StormRecords {
  fine: StormPlan["fine"];
  /** For each gauge, in the short steps. NaN where it was not measured so finely. */
  observedM3s: Float64Array[];
  /** When the rain was filled. */
  rainGaps: Period[];
  /** The stations' rain without the long totals that no gauge could time, if there are any. */
  timedRain?: StationSeries;
}

export interface StormPrepared extends Prepared {
  study: StormStudy;
  stormRecords?: StormRecords;
  indexShares?: IndexShares[];
}

export async function prepareStorms(
  basin: StormPrepared,
  { inputs, findings }: Step,
): Promise<StormRecords | undefined> {
  const { study, setup, weather, flow, gauges } = basin;
  if (!study.storms) return undefined;
  const { time_step_min: stepMinutes, evapotranspiration } = study.storms;
  const isFine = (intervals: number[]): boolean => intervals.some((minutes) => minutes <= COARSEST_MIN);
  const problems = [
    setup.stepMinutes !== MINUTES_PER_DAY &&
      "storms start from a daily run. Remove time_step_min, and set storms.time_step_min instead.",
    !setup.forcing.stations.some(({ id }) => isFine(weather.intervalsOf(id, "precipitation_mm"))) &&
      'storms needs precipitation_mm for every hour or finer. Add such records, or analyse daily ones with "suiden events".',
    !evapotranspiration &&
      study.methods.heat_balance === "two_layer" &&
      "storms.evapotranspiration cannot be stopped under methods.heat_balance: two_layer. Remove one.",
  ].filter((problem) => problem !== false);
  findings.problems.push(...problems);
  if (problems.length > 0) return undefined;

  if (study.scenario?.climate) findings.warn("scenario.climate has daily rain only, so storms are left out.");
  for (const message of shortRecessionWarning("storms.recession_h", study.storms.recession_h, stepMinutes))
    findings.warn(message);

  // The daily pass has given these warnings already.
  const again = new Findings();
  const { assembled } = await prepareWeather(
    { ...study, time_step_min: stepMinutes },
    inputs.warning(again.warn),
    setup.cells,
    basin.initialState,
    again,
  );
  findings.problems.push(...again.problems.filter((problem) => !findings.problems.includes(problem)));
  const rain = assembled?.forcing.series.precipitation_mm;
  if (!assembled || !rain) return undefined;
  const rainSpans = measuredSpans(assembled.forcing, rain, weather);
  const { period, stations } = assembled.forcing;
  const { values, timedValues } = timeRain(stations, rain, rainSpans);
  const series = { ...assembled.forcing.series, precipitation_mm: { ...rain, values } };
  if (!evapotranspiration)
    series.pet_mm = {
      stepMinutes: MINUTES_PER_DAY,
      values: new Float64Array((stations.length * (period.end - period.start)) / MINUTES_PER_DAY),
    };

  const observedM3s = gauges.map(({ id }) => flow.resampleFine(id, "discharge_m3s", stepMinutes, COARSEST_MIN));
  const coarse = gauges.filter(
    ({ id }, i) => flow.variablesOf(id).includes("discharge_m3s") && observedM3s[i].every(Number.isNaN),
  );
  if (coarse.length > 0)
    findings.warn(
      `The flow at ${listSome(coarse.map(({ id }) => quote(id)))} is not hourly or finer, so its storms are simulated but not compared.`,
    );
  return {
    fine: {
      forcing: { ...assembled.forcing, series, normals: setup.forcing.normals },
      stepMinutes,
      routingSubsteps: 1,
    },
    observedM3s,
    rainGaps: filledGaps(rainSpans, weather.period, rain.stepMinutes),
    timedRain: timedValues && { ...rain, values: timedValues },
  };
}

/** The storms' weather under a scenario's shift, and no observed flow. */
export function shiftStorms(
  { fine, timedRain, observedM3s, rainGaps }: StormRecords,
  shift: Changes["shift"] = (forcing) => forcing,
): StormRecords {
  return {
    fine: { ...fine, forcing: shift(fine.forcing) },
    observedM3s: observedM3s.map((m3s) => m3s.map(() => Number.NaN)),
    rainGaps,
    timedRain: timedRain && shift({ ...fine.forcing, series: { precipitation_mm: timedRain } }).series.precipitation_mm,
  };
}

/** For each station and step, how many steps its observation spans. 0 where the value is missing, filled or estimated. */
function measuredSpans({ stations }: Forcing, { stepMinutes, values }: StationSeries, weather: Records): Uint16Array[] {
  return stations.map(({ id }, station) => {
    const spans = weather.spans(id, "precipitation_mm", stepMinutes);
    return Uint16Array.from(weather.resample(id, "precipitation_mm", stepMinutes), (mm, step) =>
      mm === values[step * stations.length + station] ? (spans?.[step] ?? 1) : 0,
    );
  });
}

/** When no station measured, so that the rain was filled. */
function filledGaps(spans: readonly Uint16Array[], period: Period, stepMinutes: number): Period[] {
  return findGaps(period, stepMinutes, (step) => spans.every((own) => own[step] === 0));
}
