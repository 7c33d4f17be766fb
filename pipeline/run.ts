import { asMeasured, METRICS, type Metric, score } from "../model/analysis/scores.js";
import { createSnowRecorder, type SnowRecord, type SnowWatch } from "../model/analysis/snow/recorder.js";
import type { Parameters } from "../model/basin/parameters.js";
import { Recorder } from "../model/basin/recorder.js";
import type { SavedState } from "../model/basin/saved-state.js";
import { type Simulation, simulate } from "../model/basin/simulate.js";
import { stepCount, stepsWithin } from "../model/core/steps.js";
import { createPlainRecorder, type PlainRecord } from "../model/land/aquifer/recorder.js";
import { createHruRecorder, type HruRecord } from "../model/land/hru/recorder.js";
import { createFloodRecorder, type PoolSeries } from "../model/works/flood/recorder.js";
import { WorksRecorder } from "../model/works/irrigation/recorder.js";
import type { ScoreRow } from "../presentation/study.js";
import { cached } from "./cache/cache.js";
import { scoredPeriod } from "./prepare/period.js";
import type { Prepared } from "./prepare/prepared.js";
import { Progress } from "./progress.js";
import { snowWatch } from "./snow/watch.js";
import { type Storms, simulateStorms } from "./storms/run.js";

/** What one simulation leaves, as plain data. */
interface Recorded {
  simulation: Omit<Simulation, "saveState">;
  state: SavedState;
  basinMeans: Record<string, Float64Array>;
  cellMeans: Record<string, Float64Array>;
  works: Pick<WorksRecorder, "steps" | "series" | "seasons">;
  /** For each of the study's snow surveys. */
  surveyedSnowMm: Float64Array;
  snow: SnowRecord;
  pools: PoolSeries[];
  hru?: HruRecord;
  plain?: PlainRecord;
}

/** One simulation of a study, with all that its tables need. */
export interface Run extends Recorded {
  prepared: Prepared;
  parameters: Parameters;
  scores: ScoreRow[];
  storms?: Storms;
  /** Every cell's snow on the days that were watched, by their first minute. */
  snowMapsMm: Map<number, Float32Array>;
}

interface Simulable extends Pick<Prepared, "setup" | "parameters" | "initialState"> {
  surveys: { cell: number; day: number }[];
  watch: SnowWatch;
}

/** Cached by what the model is given, so that new flow records or a new title simulate nothing. */
export async function runStudy(prepared: Prepared, parameters = prepared.parameters): Promise<Run> {
  const { setup, initialState, snowSurveys } = prepared;
  const surveys = snowSurveys.map(({ cell, day }) => ({ cell, day }));
  const given = { setup, parameters, initialState, surveys, watch: snowWatch(prepared) };
  const recorded = await cached("simulations", ["recorded", given], () => record(given));
  const scores = scoreGauges(prepared, recorded.simulation.dischargeM3s);
  const snowMapsMm = new Map(given.watch.mapDays.map((day, i) => [day, recorded.snow.mapsMm[i]]));
  return { ...recorded, prepared, parameters, scores, snowMapsMm, storms: await simulateStorms(prepared, parameters) };
}

function record({ setup, parameters, initialState, surveys, watch }: Simulable): Recorded {
  const [recorder, works] = [new Recorder(setup), new WorksRecorder(setup)];
  const snow = createSnowRecorder(watch, setup.cells.count);
  const floods = createFloodRecorder(setup);
  const hru = setup.hru && createHruRecorder(setup);
  const plain = setup.aquifer && createPlainRecorder(setup);
  const surveyedSnowMm = new Float64Array(surveys.length);
  const surveyDays = new Set(surveys.map(({ day }) => day));
  const progress = new Progress("Simulating", stepCount(setup), "steps");
  try {
    const { saveState, ...simulation } = simulate(setup, parameters, {
      initialState,
      onStart(model) {
        works.start(model);
        hru?.onStart(model);
      },
      onStep(model, clock, step) {
        recorder.record(model, step);
        works.record(model, clock, step);
        snow.record(model, clock);
        floods.record(model, clock, step);
        hru?.onStep(model, clock, step);
        plain?.onStep(model, clock, step);
        if (surveyDays.has(clock.midnight))
          for (const [i, { cell, day }] of surveys.entries())
            if (day === clock.midnight) surveyedSnowMm[i] = model.state.snow_mm[cell];
        progress.update(step + 1);
      },
    });
    const { steps, series, seasons } = works;
    const means = { basinMeans: recorder.basinMeans, cellMeans: recorder.cellMeans() };
    return {
      simulation,
      state: saveState(),
      ...means,
      works: { steps, series, seasons },
      surveyedSnowMm,
      snow: snow.kept,
      pools: floods.kept,
      hru: hru?.finish(),
      plain: plain?.kept,
    };
  } finally {
    progress.stop();
  }
}

export function scoreGauges(prepared: Prepared, dischargeM3s: readonly Float64Array[]): ScoreRow[] {
  const records = prepared.gauges.map(({ id, observedM3s, spans }, gauge) => ({
    id,
    observed: observedM3s,
    simulated: asMeasured(dischargeM3s[gauge], spans),
  }));
  return scoreRecords(prepared, prepared.setup.stepMinutes, records);
}

/** Every metric, for each gauge and period that has observations. */
export function scoreRecords(
  { study, setup }: Prepared,
  stepMinutes: number,
  records: readonly { id: string; observed: Float64Array; simulated: Float64Array }[],
): ScoreRow[] {
  const periods = {
    all: setup.period,
    calibration: scoredPeriod(study.calibration),
    validation: scoredPeriod(study.validation),
  };
  return records.flatMap(({ id, observed, simulated }) =>
    Object.entries(periods).flatMap(([name, period]) => {
      if (!period) return [];
      const steps = stepsWithin({ period: setup.period, stepMinutes }, period);
      const scores = score(simulated.subarray(...steps), observed.subarray(...steps));
      if (scores.count === 0) return [];
      return (Object.keys(METRICS) as Metric[]).map((metric) => ({
        gauge: id,
        period: name,
        metric,
        value: scores[metric],
      }));
    }),
  );
}
