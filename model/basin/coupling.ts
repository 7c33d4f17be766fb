/** A run that another program steps, reading and setting values by name between the steps. */

import { InputError } from "../core/errors.js";
import { stepCount } from "../core/steps.js";
import { LAND_USES } from "../terrain/cells.js";
import type { BasinModel, Setup } from "./basin-model.js";
import type { Parameters } from "./parameters.js";
import type { SavedState } from "./saved-state.js";
import { createStepper, type Simulation, type Stepwise } from "./simulate.js";

/** A value for each cell. */
export interface Quantity {
  unit: string;
  values: Float64Array;
  /** Why a cell cannot take a value, or undefined if it can. A quantity without this cannot be set. */
  refusal?(value: number, cell: number): string | undefined;
}

function quantitiesOf(
  { variables, state, fluxes, holds, inputs }: BasinModel,
  { cells }: Setup,
): Map<string, Quantity> {
  const quantities = new Map<string, Quantity>([
    ["area_km2", { unit: "km²", values: cells.areaM2.map((m2) => m2 / 1e6) }],
  ]);
  for (const use of LAND_USES) quantities.set(`${use}_share`, { unit: "", values: cells.landUse[use].slice() });
  for (const [name, spec] of Object.entries(variables)) {
    if (spec.role === "flux" || spec.role === "diagnostic") {
      quantities.set(name, { unit: spec.unit, values: fluxes[name] });
      continue;
    }
    const refusal = (value: number, cell: number): string | undefined => {
      if (!Number.isFinite(value) || (value < 0 && !spec.signed))
        return `it must be a number${spec.signed ? "" : " of 0 or more"}`;
      return value > 0 && holds[name]?.(cell) === false ? "that cell has no such store" : undefined;
    };
    quantities.set(name, { unit: spec.unit, values: state[name], refusal });
  }
  for (const [name, { unit, values, limits }] of Object.entries(inputs)) {
    const refusal = (value: number): string | undefined =>
      Number.isNaN(value) || (typeof value === "number" && value >= limits[0] && value <= limits[1])
        ? undefined
        : `it must be NaN, or lie from ${limits[0]} to ${limits[1]}`;
    quantities.set(name, { unit, values, refusal });
  }
  return quantities;
}

export class Coupling {
  readonly quantities: Map<string, Quantity>;
  /** How many steps have been taken. */
  step = 0;
  /** Once the last step has been taken. */
  result?: Simulation;
  private readonly work: Stepwise<Simulation>;

  /** Warms up, or takes the state, and stops before the first step. */
  constructor(
    readonly setup: Setup,
    parameters: Parameters,
    initialState?: SavedState,
  ) {
    let model: BasinModel | undefined;
    const onStart = (started: BasinModel): void => {
      model = started;
    };
    this.work = createStepper(setup)(parameters, { initialState, coupled: true, onStart });
    while (!model) this.work.next();
    this.quantities = quantitiesOf(model, setup);
  }

  advance(): void {
    if (this.step === stepCount(this.setup))
      throw new InputError("The period has ended, so there is no step left to take.");
    const next = this.work.next();
    this.step++;
    if (next.done) this.result = next.value;
  }

  find(name: string): Quantity {
    const quantity = this.quantities.get(name);
    if (quantity) return quantity;
    throw new InputError(
      `This basin has no variable ${JSON.stringify(name)}. It has ${[...this.quantities.keys()].join(", ")}.`,
    );
  }

  checkCells(cells: ArrayLike<number>): void {
    const { count } = this.setup.cells;
    const stray = Array.from(cells).findIndex((cell) => !(Number.isInteger(cell) && cell >= 0 && cell < count));
    if (stray >= 0)
      throw new InputError(`There is no cell ${cells[stray]}. The cells are numbered from 0 to ${count - 1}.`);
  }

  /** Sets all the values, or none if any is refused. */
  set(name: string, cells: ArrayLike<number>, given: ArrayLike<number>): void {
    const { values, refusal } = this.find(name);
    if (!refusal)
      throw new InputError(`${name} cannot be set, because the model computes it anew or it never changes.`);
    if (given.length !== cells.length)
      throw new InputError(`${name} needs ${cells.length} values, but was given ${given.length}.`);
    this.checkCells(cells);
    for (let i = 0; i < cells.length; i++) {
      const reason = refusal(given[i], cells[i]);
      if (reason) throw new InputError(`${name} cannot be ${given[i]} in cell ${cells[i]}, because ${reason}.`);
    }
    for (let i = 0; i < cells.length; i++) values[cells[i]] = given[i];
  }
}
