import type { Setup } from "../../model/basin/basin-model.js";
import { DEFAULT_METHODS, type Methods } from "../../model/basin/methods.js";
import { PARAMETER_NAMES, PARAMETERS, type Parameters, resolveParameters } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import { simulate } from "../../model/basin/simulate.js";
import { SOIL_PARAMETERS } from "../../model/land/soil/parameters.js";
import { WorksRecorder } from "../../model/works/irrigation/recorder.js";
import { cached } from "../cache/cache.js";
import type { Prepared } from "../prepare/prepared.js";
import { startWorker } from "../workers.js";

/** A run that a chapter sets beside the study's own. */
export interface Comparison {
  setup: Setup;
  parameters: Parameters;
  initialState?: SavedState;
}

export interface Compared {
  dischargeM3s: Float64Array[];
  /** As the `river_m3s` of the weirs' table. */
  weirFlowM3s: Float64Array;
}

/** The same basin, weather and snow under the other soil column, whose own parameters take their defaults. */
export function withOtherSoil({ setup, parameters }: Prepared): Comparison {
  const methods: Methods = {
    ...setup.methods,
    soil: setup.methods.soil === "published" ? DEFAULT_METHODS.soil : "published",
  };
  const common = PARAMETER_NAMES.filter((name) => !(name in SOIL_PARAMETERS) && !PARAMETERS[name].soil);
  return {
    setup: { ...setup, methods },
    parameters: resolveParameters(Object.fromEntries(common.map((name) => [name, parameters[name]])), methods),
  };
}

/** In a thread of its own, so that it runs beside the study's simulation. */
export function startComparison(comparison: Comparison): Promise<Compared> {
  return cached("simulations", ["compared", comparison], () =>
    startWorker<Compared>(new URL("./comparison", import.meta.url), comparison),
  );
}

export default function compare({ setup, parameters, initialState }: Comparison): Compared {
  // Districts whose return flow is withheld have no balance to record.
  const recorder = setup.works?.without?.includes("return_flow") ? undefined : new WorksRecorder(setup);
  const { dischargeM3s } = simulate(setup, parameters, {
    initialState,
    onStart: (model) => recorder?.start(model),
    onStep: (model, clock, step) => recorder?.record(model, clock, step),
  });
  return { dischargeM3s, weirFlowM3s: recorder?.series.weirs.river_m3s ?? new Float64Array() };
}
