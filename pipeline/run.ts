import { WorksRecorder } from "../model/irrigation/recorder.js";
import type { Parameters } from "../model/registry/parameters.js";
import type { ScoreRow } from "../model/report.js";
import { asMeasured, METRICS, type Metric, score } from "../model/scores.js";
import { Recorder } from "../model/simulation/recorder.js";
import { type Simulation, simulate, stepCount, stepsWithin } from "../model/simulation/simulate.js";
import { scoredPeriod } from "./prepare/period.js";
import type { Prepared } from "./prepare/prepare.js";
import { Progress } from "./progress.js";

/** One simulation of a study, with all that its tables need. */
export interface Run {
  prepared: Prepared;
  parameters: Parameters;
  simulation: Simulation;
  recorder: Recorder;
  worksRecorder: WorksRecorder;
  scores: ScoreRow[];
}

export function runStudy(prepared: Prepared, parameters = prepared.parameters): Run {
  const { setup, initialState } = prepared;
  const recorder = new Recorder(setup);
  const worksRecorder = new WorksRecorder(setup);
  const progress = new Progress("Simulating", stepCount(setup), "steps");
  try {
    const simulation = simulate(setup, parameters, {
      initialState,
      onStart: (model) => worksRecorder.start(model),
      onStep(model, clock, step) {
        recorder.record(model, step);
        worksRecorder.record(model, clock, step);
        progress.update(step + 1);
      },
    });
    return {
      prepared,
      parameters,
      simulation,
      recorder,
      worksRecorder,
      scores: scoreGauges(prepared, simulation.dischargeM3s),
    };
  } finally {
    progress.stop();
  }
}

/** Every metric, for each gauge and period that has observations. */
export function scoreGauges({ study, setup, gauges }: Prepared, dischargeM3s: readonly Float64Array[]): ScoreRow[] {
  const periods = {
    all: setup.period,
    calibration: scoredPeriod(study.calibration),
    validation: scoredPeriod(study.validation),
  };
  return gauges.flatMap((gauge, index) =>
    Object.entries(periods).flatMap(([name, period]) => {
      if (!period) return [];
      const steps = stepsWithin(setup, period);
      const scores = score(
        asMeasured(dischargeM3s[index], gauge.spans).subarray(...steps),
        gauge.observedM3s.subarray(...steps),
      );
      if (scores.count === 0) return [];
      return (Object.keys(METRICS) as Metric[]).map((metric) => ({
        gauge: gauge.id,
        period: name,
        metric,
        value: scores[metric],
      }));
    }),
  );
}
