/** The runs that the page on paddy methods sets beside the study's own. */
import { rankSensitivity, type Sensitivity } from "../../model/analysis/calibration/calibrate.js";
import { createEvaluator, trimSetup } from "../../model/analysis/calibration/problem.js";
import { findingsOf } from "../../model/analysis/paddy-findings.js";
import { asMeasured, score } from "../../model/analysis/scores.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { chosenMethod } from "../../model/basin/methods.js";
import type { ParameterName } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { InputError } from "../../model/core/errors.js";
import { stepCount, stepsWithin } from "../../model/core/steps.js";
import { addYears, MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import { FIELD_GROUPS, placeInGroup, type Spread } from "../../model/land/hru/assemble.js";
import { hruOf } from "../../model/land/hru/land.js";
import { followPaddies, PADDY_SERIES, type PaddyDays } from "../../model/land/hru/recorder.js";
import { isCultivatedPaddy, type Unit } from "../../model/land/hru/setup.js";
import type { Trial } from "../../presentation/paddy-methods.js";
import { cached } from "../cache/cache.js";
import { planCalibration } from "../calibration/plan.js";
import { findCalibration } from "../calibration/report.js";
import { scoredPeriod } from "../prepare/period.js";
import type { Gauge, Prepared } from "../prepare/prepared.js";
import { type Comparison, inThread } from "../site/comparison.js";

const TRIAL_YEARS = 3;
/** The ranking may take this many steps of a unit, about 15 s. */
const RANKING_BUDGET = 3e7;
const [LEAST_BASES, MOST_BASES] = [2, 10];

export interface PaddyRun {
  dischargeM3s: Float64Array[];
  sedimentT?: Float64Array[];
  paddies: PaddyDays;
}

export function startRuns(runs: readonly Comparison[]): Promise<PaddyRun[]> {
  return inThread(new URL("./trials", import.meta.url), runs);
}

export default function runInThread(runs: readonly Comparison[]): PaddyRun[] {
  return runs.map(({ setup, parameters, initialState }) => {
    const { onStep, days } = followPaddies(setup);
    const { dischargeM3s, sedimentT } = simulate(setup, parameters, { initialState, onStep });
    return { dischargeM3s, sedimentT, paddies: days };
  });
}

/** The last years of the calibration period, or of the run. */
export function trialPeriod({ study, setup: { period } }: Prepared): Period {
  const asked = scoredPeriod(study.calibration) ?? period;
  const { start, end } = asked.start < period.end && asked.end > period.start ? asked : period;
  return {
    start: Math.max(start, period.start, addYears(Math.min(end, period.end), -TRIAL_YEARS)),
    end: Math.min(end, period.end),
  };
}

function trialStart(prepared: Prepared): Comparison {
  const { setup, parameters, initialState } = prepared;
  return { parameters, ...trimSetup(setup, trialPeriod(prepared), setup.gaugeCells, initialState) };
}

function daysOf(paddies: PaddyDays, { period }: Setup, part: Period): PaddyDays {
  const days = stepsWithin({ period, stepMinutes: MINUTES_PER_DAY }, part);
  return Object.fromEntries(
    Object.entries(paddies).map(([name, values]) => [name, values.slice(...days)]),
  ) as PaddyDays;
}

/** Only this parameter changes. `methods` are laid over the study's. */
export async function tryValues(
  prepared: Prepared,
  gauge: Gauge,
  name: ParameterName,
  values: readonly (readonly [shown: number, value: number])[],
  methods: Partial<Setup["methods"]> = {},
): Promise<Trial[]> {
  const [start, period] = [trialStart(prepared), trialPeriod(prepared)];
  const setup = { ...start.setup, methods: { ...start.setup.methods, ...methods } };
  const runs = await startRuns(
    values.map(([, value]) => ({ ...start, setup, parameters: { ...start.parameters, [name]: value } })),
  );
  const recorded = stepsWithin(prepared.setup, period);
  return runs.map(({ dischargeM3s, paddies }, i) => {
    const m3s = dischargeM3s[prepared.gauges.indexOf(gauge)].subarray(...stepsWithin(setup, period));
    return {
      value: values[i][0],
      nse: score(asMeasured(m3s, gauge.spans?.subarray(...recorded)), gauge.observedM3s.subarray(...recorded)).nse,
      flowM3: m3s.reduce((sum, flow) => sum + flow * 60 * setup.stepMinutes, 0),
      percolationMm: findingsOf(
        { ...setup, period },
        daysOf(paddies, setup, period),
        chosenMethod(setup.methods, "paddy"),
      ).percolationMm,
    };
  });
}

/** The paddies over the trial period if all are worked alike, and if they are spread. A group's paddies do not affect another's. */
export async function trySpread(
  prepared: Prepared,
  tried: Spread | undefined,
): Promise<Record<"alike" | "spread", PaddyDays>> {
  const start = trialStart(prepared);
  const hru = hruOf(start.setup);
  const inGroup = (group: Pick<Unit, "lateDays" | "higherMm">): Comparison => ({
    ...start,
    setup: {
      ...start.setup,
      hru: { ...hru, units: hru.units.map((unit) => ({ ...unit, ...(isPaddy(unit) && group) })) },
    },
  });
  const isPaddy = ({ cover }: Unit): boolean => isCultivatedPaddy(hru.covers[cover]);
  const groups = tried ? FIELD_GROUPS.map((group) => inGroup(placeInGroup(group, tried))) : [start];
  const runs = await startRuns([inGroup({ lateDays: 0, higherMm: 0 }), ...groups]);
  const [alike, ...parts] = runs.map(({ paddies }) => daysOf(paddies, start.setup, trialPeriod(prepared)));
  const mean = (name: keyof PaddyDays): Float64Array =>
    alike[name].map((_, day) => parts.reduce((sum, part) => sum + part[name][day], 0) / parts.length);
  return { alike, spread: Object.fromEntries(PADDY_SERIES.map((name) => [name, mean(name)])) as PaddyDays };
}

/** That of the study's calibration, or else a short one if the basin is small and has flow records. */
export async function rankParameters(prepared: Prepared): Promise<Sensitivity[]> {
  const own = findCalibration(prepared.study)?.sensitivity;
  if (own?.length) return own;
  try {
    const { problem, search } = planCalibration(prepared, {}, () => {});
    const { setup, axes } = problem;
    const steps = stepCount(setup) + (setup.warmupYears * 365 * MINUTES_PER_DAY) / setup.stepMinutes;
    const bases = Math.min(MOST_BASES, Math.floor(RANKING_BUDGET / (steps * setup.cells.count * (axes.length + 1))));
    if (bases < LEAST_BASES) return [];
    return await cached("simulations", ["ranking", problem, bases, search.seed], () => {
      const evaluate = createEvaluator(problem);
      return rankSensitivity(problem, bases, search.seed, (points) => points.map(evaluate));
    });
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
