import { sceUa } from "../../core/sce-ua.js";
import type { Search, SearchSettings } from "../../core/search.js";
import { cmaEs } from "./cma-es.js";
import { dds } from "./dds.js";

export const MAX_RUNS = 1_000_000;
export const MAX_SEED = 2 ** 31 - 1;

export const SEARCH_METHODS = ["cma-es", "sce-ua", "dds"] as const;
export type SearchMethod = (typeof SEARCH_METHODS)[number];

export const SEARCHES: Record<SearchMethod, (settings: SearchSettings) => Search> = {
  "cma-es": cmaEs,
  "sce-ua": sceUa,
  dds,
};

/** Below this many runs for each axis, CMA-ES has not yet learnt its covariance and DDS gets further. */
const SMALL_BUDGET_PER_AXIS = 25;

export function defaultMethod(runs: number, dimensions: number): SearchMethod {
  return runs < SMALL_BUDGET_PER_AXIS * dimensions ? "dds" : "cma-es";
}
