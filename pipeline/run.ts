import type { Parameters } from "../model/basin/parameters.js";
import { Recorder } from "../model/basin/recorder.js";
import { simulate } from "../model/basin/simulate.js";
import { stepCount } from "../model/core/steps.js";
import { cached } from "./cache/cache.js";
import type { Recording } from "./feature.js";
import { FEATURES, type WholeRun } from "./features.js";
import type { Prepared } from "./prepare/prepared.js";
import { withProgress } from "./progress.js";
import { type Recorded, type Run, scoreGauges } from "./results/run.js";

/** Cached by what the model is given, so that new flow records or a new title simulate nothing. */
export async function runStudy(prepared: Prepared, parameters = prepared.parameters): Promise<WholeRun> {
  const { setup, initialState } = prepared;
  const offered = FEATURES.map((feature) => feature.record?.(prepared));
  const recordings = offered.filter((own) => own !== undefined);
  const key = ["recorded", setup, parameters, initialState, offered.map((own) => own && [own.watched])];
  const recorded = await cached("simulations", key, () => record(prepared, parameters, recordings));
  const scores = scoreGauges(prepared, recorded.simulation.dischargeM3s);
  const run: Run = { ...recorded, prepared, parameters, scores, warnings: [] };
  for (const feature of FEATURES) {
    Object.assign(run, await feature.simulate?.(prepared, parameters));
    run.warnings.push(...(feature.warnings?.(run) ?? []));
  }
  return run as WholeRun;
}

function record(prepared: Prepared, parameters: Parameters, recordings: Recording<Run>[]): Promise<Recorded> {
  const { setup, initialState } = prepared;
  const recorder = new Recorder(setup);
  return withProgress("Simulating", stepCount(setup), "steps", (update) => {
    const { saveState, ...simulation } = simulate(setup, parameters, {
      initialState,
      onStart(model) {
        for (const own of recordings) own.onStart?.(model);
      },
      onStep(model, clock, step) {
        recorder.record(model, step);
        for (const own of recordings) own.onStep?.(model, clock, step);
        update(step + 1);
      },
    });
    const recorded = {
      simulation,
      state: saveState(),
      basinMeans: recorder.basinMeans,
      cellMeans: recorder.cellMeans(),
    };
    return Object.assign(recorded, ...recordings.map((own) => own.finish()));
  });
}
