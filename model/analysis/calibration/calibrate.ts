import type { Parameters } from "../../basin/parameters.js";
import { createRandom } from "../../core/random.js";
import { bestOf, type Point, runSearch } from "../../core/search.js";
import { startingPoint, valuesAt } from "./axes.js";
import type { Outcome, Problem } from "./problem.js";
import { SEARCHES, type SearchMethod } from "./searches.js";
import { planSensitivity } from "./sensitivity.js";

/** Computes a batch of points, here or on workers. */
export type Evaluate = (points: Point[]) => Promise<Outcome[]> | Outcome[];

export interface SearchPlan {
  method: SearchMethod;
  runs: number;
  seed: number;
  /** The loss for each squared distance from the starting point. */
  priorWeight: number;
}

export interface Fitted {
  values: Partial<Parameters>;
  start: Point;
  best: Point;
  efficiency: number;
  /** Every run, in order. */
  trials: { point: Point; loss: number; efficiency: number }[];
}

export async function calibrate(
  { axes, base }: Problem,
  { method, runs, seed, priorWeight }: SearchPlan,
  evaluate: Evaluate,
): Promise<Fitted> {
  const start = startingPoint(axes, base);
  const efficiencies: number[] = [];
  const trials = await runSearch(SEARCHES[method]({ start, runs, random: createRandom(seed) }), runs, async (points) =>
    (await evaluate(points)).map(({ efficiency }, i) => {
      efficiencies.push(efficiency);
      return 1 - efficiency + priorWeight * points[i].reduce((sum, x, axis) => sum + (x - start[axis]) ** 2, 0);
    }),
  );
  const best = bestOf(trials);
  return {
    values: valuesAt(axes, base, best.point),
    start,
    best: best.point,
    efficiency: efficiencies[trials.indexOf(best)],
    trials: trials.map((trial, run) => ({ ...trial, efficiency: efficiencies[run] })),
  };
}

/** Each axis's effect in % over its whole range: on the misfit (1 − efficiency), and on the mean flow. */
export interface Sensitivity {
  key: string;
  label: string;
  misfitPct: number;
  meanFlowPct: number;
}

/** The axes, most influential first. It takes `bases` × (axes + 1) runs. */
export async function rankSensitivity(
  { axes }: Problem,
  bases: number,
  seed: number,
  evaluate: Evaluate,
): Promise<Sensitivity[]> {
  const plan = planSensitivity(bases, axes.length, createRandom(seed));
  const outcomes = await evaluate(plan.points);
  const misfit = plan.effects(outcomes.map(({ efficiency }) => 1 - efficiency));
  const meanFlow = plan.effects(outcomes.map(({ meanFlowM3s }) => meanFlowM3s));
  return axes
    .map(({ key, label }, i) => ({ key, label, misfitPct: misfit[i], meanFlowPct: meanFlow[i] }))
    .sort((a, b) => b.misfitPct - a.misfitPct);
}
