/** Finds each gauge's storms, runs them in short steps, and analyses the observed and the simulated flow alike. */
import { quote } from "../../loaders/text.js";
import {
  analyseAlike,
  asDepthMm,
  type Runoff,
  type Separation,
  windowOf,
} from "../../model/analysis/events/analyse.js";
import {
  type CatchmentSeries,
  catchmentRainMm,
  runStorms,
  type StormPlan,
  wholeDays,
} from "../../model/analysis/events/runs.js";
import { findStorms, type Storm } from "../../model/analysis/events/storms.js";
import { score } from "../../model/analysis/scores.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { Period } from "../../model/core/time.js";
import { cached } from "../cache/cache.js";
import { withProgress } from "../progress.js";
import type { Run } from "../results/run.js";
import { rulesOf } from "./keys.js";
import type { StormPrepared } from "./prepare.js";
import { flowGapWarning, leftOutWarning } from "./warnings.js";

/** Yoshida 6.5.2 scores the steps with at least 0.02 mm in 10 minutes. */
const SCORED_MM_MIN = 0.002;

export interface GaugeStorm extends Storm {
  gauge: number;
  /** The whole days that were run, over which the series below go. */
  days: Period;
  series: CatchmentSeries & Record<"rain_mm" | "observed_m3s" | "observed_base_m3s", Float64Array>;
  /** Of both flows. */
  separation: Separation;
  observed: Runoff;
  simulated: Runoff;
  relativeErrorPct: number;
}

export interface Storms {
  stepMinutes: number;
  daily: CatchmentSeries[];
  storms: GaugeStorm[];
  warnings: string[];
}

export interface StormRun extends Run {
  prepared: StormPrepared;
  storms?: Storms;
}

/** Gauges whose storms fall on the same days share a run. */
export function planStorms(
  { setup, initialState }: StormPrepared,
  fine: StormPlan["fine"],
  parameters: Parameters,
  storms: readonly Pick<GaugeStorm, "days">[],
): StormPlan {
  const ends = new Map<number, number>();
  for (const { days } of storms) ends.set(days.start, Math.max(days.end, ends.get(days.start) ?? 0));
  return {
    setup,
    fine,
    parameters,
    initialState,
    windows: [...ends].sort(([a], [b]) => a - b).map(([start, end]) => ({ start, end })),
  };
}

export async function simulateStorms(prepared: StormPrepared, parameters: Parameters): Promise<Storms | undefined> {
  const { study, setup, gauges, stormRecords } = prepared;
  if (!study.storms || !stormRecords) return undefined;
  const { fine, observedM3s, rainGaps, timedRain } = stormRecords;
  const { stepMinutes } = fine;
  const rules = rulesOf(study.storms);
  const overCatchments = async (precipitation_mm = fine.forcing.series.precipitation_mm): Promise<Float64Array[]> => {
    const own = {
      ...setup,
      ...fine,
      forcing: { ...fine.forcing, series: { ...fine.forcing.series, precipitation_mm } },
    };
    return (await cached("storms", ["rain", own, parameters], () => ({ mm: catchmentRainMm(own, parameters) }))).mm;
  };
  const [rainMm, timedMm] = [await overCatchments(), timedRain && (await overCatchments(timedRain))];
  const minuteOf = (step: number): number => setup.period.start + step * stepMinutes;
  const stepOf = (minute: number): number => (minute - setup.period.start) / stepMinutes;
  const byGauge = rainMm.map((rain, gauge) => {
    const measuredMm = rain.slice();
    for (const { start, end } of rainGaps) measuredMm.fill(Number.NaN, stepOf(start), stepOf(end));
    return findStorms(measuredMm, stepMinutes, rules, timedMm?.[gauge]);
  });
  const found = byGauge.flatMap(({ storms }, gauge) =>
    storms.map((storm) => ({
      ...storm,
      gauge,
      days: wholeDays({ start: minuteOf(windowOf(storm)[0]), end: minuteOf(storm.end) }),
    })),
  );
  const plan = planStorms(prepared, fine, parameters, found);
  let done = 0;
  const runs = await cached("storms", plan, () =>
    withProgress("Running storms", plan.windows.length, "storms", (update) => runStorms(plan, () => update(++done))),
  );

  const storms = found.map((storm): GaugeStorm => {
    const { gauge, days } = storm;
    const areaKm2 = setup.cells.upstreamAreaM2[setup.gaugeCells[gauge]] / 1e6;
    const [offset, end] = [days.start, days.end].map(stepOf);
    const run = runs.windows[plan.windows.findIndex(({ start }) => start === days.start)][gauge];
    const series = {
      ...(Object.fromEntries(
        Object.entries(run).map(([name, values]) => [name, values.subarray(0, end - offset)]),
      ) as CatchmentSeries),
      rain_mm: rainMm[gauge].subarray(offset, end),
      observed_m3s: observedM3s[gauge].subarray(offset, end),
      observed_base_m3s: new Float64Array(end - offset).fill(Number.NaN),
    };
    const [from, to] = windowOf(storm).map((step) => step - offset);
    const [observedMm, simulatedMm] = [series.observed_m3s, series.flow_m3s].map((m3s) =>
      asDepthMm(m3s.subarray(from, to), areaKm2, stepMinutes),
    );
    const { separation, analyses } = analyseAlike(
      storm,
      series.rain_mm.subarray(from, to),
      [observedMm, simulatedMm],
      stepMinutes,
    );
    const [observed, simulated] = analyses;
    series.observed_base_m3s.set(
      observed.baseMm.map((mm) => (1000 * areaKm2 * mm) / (60 * stepMinutes)),
      from,
    );
    const scored = observedMm.map((mm) => (mm >= SCORED_MM_MIN * stepMinutes ? mm : Number.NaN));
    return {
      ...storm,
      series,
      separation,
      observed: observed.runoff,
      simulated: simulated.runoff,
      relativeErrorPct: Number.isNaN(observed.runoff.direct_mm)
        ? Number.NaN
        : score(simulatedMm, scored).relative_error,
    };
  });
  const steps = { origin: setup.period.start, stepMinutes };
  const warnings = gauges.flatMap(({ id }, gauge) => {
    const broken = storms
      .filter((storm) => storm.gauge === gauge && Number.isNaN(storm.observed.direct_mm))
      .filter((storm) => observedM3s[gauge].subarray(...windowOf(storm)).some(Number.isFinite))
      .map(({ first }) => first);
    return [...leftOutWarning(quote(id), byGauge[gauge].leftOut, steps), ...flowGapWarning(quote(id), broken, steps)];
  });
  return { stepMinutes, daily: runs.daily, storms, warnings };
}
