/** Makes one model of some parts. Nothing here knows what a part does. */

import { type Fields, type Part, PHASES, type Port, type Process } from "../core/part.js";
import { type Clock, MINUTES_PER_DAY } from "../core/time.js";
import { pick, type Variables } from "../core/variables.js";
import type { Frame } from "../terrain/frame.js";
import type { BasinModel, Setup } from "./basin-model.js";
import { type Parameters, resolveParameters } from "./parameters.js";

/** Within each phase of a step, the parts take their turns in the order given. */
export function compose(
  frame: Frame<object, Parameters>,
  parts: readonly Part[],
  columnOrder: readonly string[] = [],
): Pick<BasinModel, keyof Fields | "holds" | "inputs" | "start" | "step"> {
  const { clock, setup } = frame;
  const declared: Variables = Object.assign({}, ...parts.map((part) => part.variables));
  const names = [...new Set([...columnOrder.filter((name) => name in declared), ...Object.keys(declared)])];
  const state: Fields["state"] = {};
  const fluxes: Fields["fluxes"] = {};
  const sums: Process[] = [];
  for (const name of names) {
    const stores = parts.flatMap((part) => (part.state[name] ? [part.state[name]] : []));
    const shares = parts.flatMap((part) => (part.fluxes[name] ? [part.fluxes[name]] : []));
    if (stores.length > 1) throw new Error(`Two parts own ${name}.`);
    if (stores.length === 1) state[name] = stores[0];
    else fluxes[name] = shares.length > 1 ? new Float64Array(frame.count) : shares[0];
    if (shares.length > 1) sums.push(addUp(shares, fluxes[name]));
  }

  const inputs: BasinModel["inputs"] = Object.assign({}, ...parts.map((part) => part.inputs));
  const phases = PHASES.map((phase) => parts.flatMap((part) => part[phase] ?? []));
  const [opening, eachDay, eachStep, eachSubstep, afterRouting] = phases;
  return {
    variables: pick(declared, names),
    state: { ...state },
    fluxes: { ...fluxes },
    holds: Object.assign({}, ...parts.map((part) => part.holds)),
    inputs,
    start(parameters) {
      Object.assign(frame.parameters, parameters);
      for (const values of Object.values(state)) values.fill(0);
      for (const { values } of Object.values(inputs)) values.fill(Number.NaN);
      for (const process of phases.flat()) process.start?.();
    },
    step() {
      run(opening, 0);
      if (clock.minute === clock.midnight) run(eachDay, 0);
      run(eachStep, 0);
      for (let substep = 0; substep < setup.routingSubsteps; substep++) run(eachSubstep, substep);
      run(afterRouting, 0);
      run(sums, 0);
    },
  };
}

function run(processes: readonly Process[], substep: number): void {
  for (const process of processes) process.step?.(substep);
}

/** Several parts may report the same flux, each in an array of its own. The basin reports their sum. */
function addUp(shares: readonly Port[], total: Float64Array): Process {
  return {
    step() {
      total.fill(0);
      for (const share of shares) for (let cell = 0; cell < total.length; cell++) total[cell] += share[cell];
    },
  };
}

export function createFrame(setup: Setup, clock: Clock): Frame<Setup, Parameters> {
  const { cells, stepMinutes } = setup;
  return {
    setup,
    parameters: resolveParameters(),
    cells,
    count: cells.count,
    clock,
    stepDays: stepMinutes / MINUTES_PER_DAY,
  };
}
