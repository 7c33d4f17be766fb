import type { Parameters } from "../registry/parameters.js";
import type { Setup } from "../simulation/basin-model.js";
import { allocate, type Cells } from "../terrain/cells.js";
import { MINUTES_PER_DAY } from "../time.js";
import { GRID_FLUXES, GRID_STATE } from "./variables.js";

/** What the grid model's processes share. Each takes its arrays once, and returns the function that steps it. */
export interface Grid {
  setup: Setup;
  cells: Cells;
  parameters: Parameters;
  stepDays: number;
  state: Record<keyof typeof GRID_STATE, Float64Array>;
  fluxes: Record<keyof typeof GRID_FLUXES, Float64Array>;
}

function namesOf<Name extends string>(variables: Record<Name, unknown>): Name[] {
  return Object.keys(variables) as Name[];
}

export function createGrid(setup: Setup, parameters: Parameters): Grid {
  const { cells } = setup;
  return {
    setup,
    cells,
    parameters,
    stepDays: setup.stepMinutes / MINUTES_PER_DAY,
    state: allocate(namesOf(GRID_STATE), cells.count),
    fluxes: allocate(namesOf(GRID_FLUXES), cells.count),
  };
}
