import type { Setup } from "../../model/basin/basin-model.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import { simulate } from "../../model/basin/simulate.js";
import { cached } from "../cache/cache.js";
import { startWorker } from "../workers.js";

/** A run that a chapter sets beside the study's own. */
export interface Comparison {
  setup: Setup;
  parameters: Parameters;
  initialState?: SavedState;
}

/** Calls a module's default export in a thread of its own, so that it runs beside the study's simulation. It is cached. */
export function inThread<Result>(module: URL, job: unknown): Promise<Result> {
  return cached("simulations", [module.pathname.split("/").slice(-2), job], () => startWorker<Result>(module, job));
}

/** The flow at each of the setup's gauge cells. */
export function startComparison(comparison: Comparison): Promise<Float64Array[]> {
  return inThread(new URL("./comparison", import.meta.url), comparison);
}

export default function compare({ setup, parameters, initialState }: Comparison): Float64Array[] {
  return simulate(setup, parameters, { initialState }).dischargeM3s;
}
