import { Balance, substancesOf, type YearBalance } from "../core/balance.js";
import { InputError } from "../core/errors.js";
import type { Observer } from "../core/part.js";
import { stepCount } from "../core/steps.js";
import { addYears, Clock, formatDate, MINUTES_PER_DAY, type Period } from "../core/time.js";
import type { Substance } from "../core/variables.js";
import { assembleBasin } from "./assemble.js";
import type { BasinModel, Setup } from "./basin-model.js";
import type { Parameters } from "./parameters.js";
import { restoreState, type SavedState, saveState } from "./saved-state.js";

export interface SimulateOptions extends Partial<Observer<BasinModel>> {
  /** Replaces the warm-up. */
  initialState?: SavedState;
  /** Lets the caller change the stores while the work is paused. The balance books what that adds. */
  coupled?: boolean;
}

export interface Simulation {
  /** For each of the setup's gauge cells, the mean discharge over each step. */
  dischargeM3s: Float64Array[];
  /** Likewise the sediment that passes in each step, if the model has any. */
  sedimentT?: Float64Array[];
  balance: YearBalance[];
  /** The balances of what the water carries. */
  loadBalances: Partial<Record<Substance, YearBalance[]>>;
  /** The state after the last step. */
  saveState(): SavedState;
}

/** The year from the period's start, or as much of it as has weather. */
export function warmupPeriod({ period, forcing }: Pick<Setup, "period" | "forcing">): Period {
  return { start: period.start, end: Math.min(forcing.period.end, addYears(period.start, 1)) };
}

/** All the days that a run reads, those of its warm-up included. */
export function simulatedPeriod(setup: Pick<Setup, "period" | "forcing" | "warmupYears">): Period {
  const { start, end } = setup.period;
  return { start, end: setup.warmupYears > 0 ? Math.max(end, warmupPeriod(setup).end) : end };
}

/** Runs a basin through its period. Throws a `BalanceError` if any year's water does not add up. */
export type Simulator = (parameters: Parameters, options?: SimulateOptions) => Simulation;

export function createSimulator(setup: Setup): Simulator {
  const begin = createStepper(setup);
  return (parameters, options) => finish(begin(parameters, options));
}

/** Work that pauses before each step, with the share that is done, so that its caller can report or give it up. */
export type Stepwise<Result> = Generator<number, Result, void>;

export function finish<Result>(work: Stepwise<Result>): Result {
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}

export function createStepper(
  setup: Setup,
): (parameters: Parameters, options?: SimulateOptions) => Stepwise<Simulation> {
  checkTiming(setup);
  const clock = new Clock();
  const model = assembleBasin(setup, clock);
  return function* (parameters, options = {}) {
    model.start(parameters);
    if (options.initialState) restoreState(model, setup, options.initialState);
    else yield* warmUp(model, setup, clock);
    const results = yield* runPeriod(model, setup, clock, options);
    const state = structuredClone(model.state);
    return { ...results, saveState: () => saveState(state, setup, parameters) };
  };
}

/** What a saved state of this setup must hold. */
export function stateNames(setup: Setup): string[] {
  return Object.keys(assembleBasin(setup, new Clock()).state);
}

export function simulate(setup: Setup, parameters: Parameters, options?: SimulateOptions): Simulation {
  return createSimulator(setup)(parameters, options);
}

function* runPeriod(
  model: BasinModel,
  setup: Setup,
  clock: Clock,
  options: SimulateOptions,
): Stepwise<Omit<Simulation, "saveState">> {
  const { period, stepMinutes, gaugeCells } = setup;
  const steps = stepCount(setup);
  const dischargeM3s = gaugeCells.map(() => new Float64Array(steps));
  const { discharge_m3s, sediment_t } = model.fluxes;
  const sedimentT = sediment_t && gaugeCells.map(() => new Float64Array(steps));
  const balances = substancesOf(model.variables).map((substance) => new Balance(model, setup.cells, substance));
  clock.moveTo(period.start);
  options.onStart?.(model);
  for (let step = 0; step < steps; step++) {
    const changes = options.coupled ? balances.map((balance) => balance.allowChanges()) : [];
    yield step / steps;
    for (const book of changes) book();
    model.step();
    for (const balance of balances) balance.addStep();
    for (let gauge = 0; gauge < gaugeCells.length; gauge++) {
      dischargeM3s[gauge][step] = discharge_m3s[gaugeCells[gauge]];
      if (sedimentT) sedimentT[gauge][step] = sediment_t[gaugeCells[gauge]];
    }
    options.onStep?.(model, clock, step);
    const { year } = clock;
    clock.moveTo(clock.minute + stepMinutes);
    if (clock.year !== year || step === steps - 1) for (const balance of balances) balance.closeYear(year);
  }
  const { water, ...loadBalances } = Object.fromEntries(balances.map(({ substance, years }) => [substance, years]));
  return { dischargeM3s, sedimentT, balance: water, loadBalances };
}

function* warmUp(model: BasinModel, setup: Setup, clock: Clock): Stepwise<void> {
  const { start, end } = warmupPeriod(setup);
  for (let pass = 0; pass < setup.warmupYears; pass++) {
    for (let minute = start; minute < end; minute += setup.stepMinutes) {
      clock.moveTo(minute);
      model.step();
      yield 0;
    }
  }
}

function checkTiming({ period, stepMinutes, forcing }: Setup): void {
  if (!Number.isInteger(stepMinutes) || stepMinutes <= 0 || MINUTES_PER_DAY % stepMinutes !== 0) {
    throw new InputError(`A step of ${stepMinutes} minutes does not divide a day.`);
  }
  if (period.start % MINUTES_PER_DAY !== 0 || period.end % MINUTES_PER_DAY !== 0 || period.end <= period.start) {
    throw new InputError("The period must be one or more whole days.");
  }
  if (period.start < forcing.period.start || period.end > forcing.period.end) {
    throw new InputError(`The period from ${formatDate(period.start)} reaches beyond the weather.`);
  }
}
