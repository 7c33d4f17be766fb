/** What a basin is composed of. A part owns its arrays, and reaches those of other parts only through ports. */

import type { Clock } from "./time.js";
import { namesOf, type Variables } from "./variables.js";

/** An array that belongs to another part, and may only be read. */
export type Port = Readonly<Float64Array>;

/** One array of `count` zeros for each name. */
export function allocate<Name extends string>(names: readonly Name[], count: number): Record<Name, Float64Array> {
  // The copy turns a hash table into an object of fixed shape, whose arrays the compiler can treat as constants.
  return { ...Object.fromEntries(names.map((name) => [name, new Float64Array(count)])) } as Record<Name, Float64Array>;
}

/** Declared variables with their arrays, which have a value for each cell. They are made once, and serve every run. */
export interface Fields<State = Variables, Fluxes = Variables> {
  variables: Variables;
  /** What is carried from step to step. */
  state: Record<keyof State, Float64Array>;
  /** What the last step computed. */
  fluxes: Record<keyof Fluxes, Float64Array>;
}

export function declare<State extends Variables, Fluxes extends Variables>(
  state: State,
  fluxes: Fluxes,
  count: number,
): Fields<State, Fluxes> {
  return {
    variables: { ...state, ...fluxes },
    state: allocate(namesOf(state), count),
    fluxes: allocate(namesOf(fluxes), count),
  } as Fields<State, Fluxes>;
}

/**
 * One process over all cells. It is a closure over its part, which lets the compiler treat the arrays as constants,
 * and it takes them into local names at each step, which keeps it quick when several models exist.
 */
export interface Process {
  /** Derives its coefficients and initial state from the parameters. */
  start?(): void;
  step?(substep: number): void;
}

/** A step runs these in order. `eachDay` runs only at midnight, and `eachSubstep` once for each routing substep. */
export const PHASES = ["opening", "eachDay", "eachStep", "eachSubstep", "afterRouting"] as const;

/** A value for each cell that a program may set between steps, such as a crop model's. It holds until it is set again. */
export interface Input {
  unit: string;
  description: string;
  limits: readonly [number, number];
  /** NaN leaves a cell to the model. */
  values: Float64Array;
}

export interface Part extends Fields, Partial<Record<(typeof PHASES)[number], Process[]>> {
  /** For each store that only some cells have, whether a cell has it. */
  holds?: Record<string, (cell: number) => boolean>;
  inputs?: Record<string, Input>;
}

/** Follows a run. The model's arrays are overwritten by the next step. */
export interface Observer<Model = Fields> {
  /** Called before the first reported step. */
  onStart(model: Model): void;
  /** Called after each reported step. */
  onStep(model: Model, clock: Clock, step: number): void;
}
