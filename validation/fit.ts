import { calibrate, type Evaluate, type SearchPlan } from "../model/analysis/calibration/calibrate.js";
import { createEvaluator } from "../model/analysis/calibration/problem.js";
import type { Parameters } from "../model/basin/parameters.js";
import { InputError } from "../model/core/errors.js";
import { addYears, MINUTES_PER_DAY, type Period } from "../model/core/time.js";
import { planCalibration } from "../pipeline/calibration/plan.js";
import { withEvaluator } from "../pipeline/calibration/session.js";
import { datesOf, scoredPeriod } from "../pipeline/prepare/period.js";
import { type Basin, findBasins, scoreRun, type Variant } from "./basins.js";

export interface FitOptions extends Partial<SearchPlan> {
  root: string;
  /** Fit the first half of the calibration period and test on the second, leaving the validation period unseen. */
  inner?: boolean;
  variant: Variant;
}

export type Pair = Record<"nse" | "kge", number>;

export interface BasinResult {
  variant?: Variant;
  uncalibrated: Pair;
  calibration: Pair;
  validation: Pair & { relative_error: number };
  parameters: Partial<Parameters>;
}

function halves({ start, end }: Period): [Period, Period] {
  const middle = addYears(start, Math.round((end - start) / MINUTES_PER_DAY / 365.25 / 2));
  return [
    { start, end: middle },
    { start: middle, end },
  ];
}

/** Calibrates as `suiden calibrate` does with no settings: on a pool of its own, or in this thread. */
export async function fitBasin(basin: Basin, options: FitOptions, pooled: boolean): Promise<BasinResult> {
  const loaded = await basin.load(options.variant);
  const [calibration, validation] = [loaded.study.calibration, loaded.study.validation].map(scoredPeriod);
  if (!calibration || !validation) throw new InputError(`${basin.name} needs a calibration and a validation period.`);
  const [fitted, tested] = options.inner ? halves(calibration) : [calibration, validation];
  const prepared = { ...loaded, study: { calibration: datesOf(fitted), validation: datesOf(tested) } };

  const { problem, search } = planCalibration(prepared, options, () => {});
  const inThisThread = (): Evaluate => {
    const evaluate = createEvaluator(problem);
    return (points) => points.map(evaluate);
  };
  const { values } = pooled
    ? await withEvaluator(problem, { label: basin.name, runs: search.runs }, (evaluate) =>
        calibrate(problem, search, evaluate),
      )
    : await calibrate(problem, search, inThisThread());

  const scoreOf = scoreRun(prepared, values);
  const pair = ({ nse, kge }: Pair): Pair => ({ nse, kge });
  return {
    ...(Object.keys(options.variant).length > 0 && { variant: options.variant }),
    uncalibrated: pair(scoreRun(prepared, {})(tested)),
    calibration: pair(scoreOf(fitted)),
    validation: { ...pair(scoreOf(tested)), relative_error: scoreOf(tested).relative_error },
    parameters: values,
  };
}

/** As a worker: a lumped basin runs too quickly to share among threads, so each thread takes a whole one. */
export default function createTask(options: FitOptions): (name: string) => Promise<BasinResult> {
  const basins = new Map(findBasins(options.root).map((basin) => [basin.name, basin]));
  return (name) => fitBasin(basins.get(name) as Basin, options, false);
}
