import { type Clock, MINUTES_PER_DAY } from "../../core/time.js";
import { namesOf } from "../../core/variables.js";
import type { Practice } from "../../land/paddy/calendar.js";
import { allocate, type Cells } from "../../terrain/cells.js";
import { allocateWeather, type CellWeather } from "../../weather/cell-weather.js";
import { allocateFlows, type WorksFlows } from "../../works/irrigation/flows.js";
import { NO_WORKS, type Works } from "../../works/irrigation/works.js";
import type { Setup } from "../basin-model.js";
import { type Parameters, resolveParameters } from "../parameters.js";
import { GRID_FLUXES, GRID_STATE } from "./variables.js";

/** What one process hands to another, beyond the reported fluxes. */
const SHARED = [
  /** Srmax. */
  "rootCapacityMm",
  /** The evaporative demand that the canopy has not met. */
  "demandMm",
  /** Into the saturated zone, from above and from the side. */
  "netInflowMm",
  /** Out of the saturated zone, toward the channel. */
  "seepageMm",
  /** Overland flow and baseflow on their way into the channel, in one substep. */
  "lateralMm",
  /** The share of the cell whose rain falls into ponds. */
  "pondedShare",
  /** The share whose evaporative demand the ponds have met. */
  "wetShare",
  /** The paddies' share of the cell times the crop coefficient that their ponds leave to the soil. */
  "paddyKc",
  /** The gross ration that the cell's paddies ask for today. */
  "askedM3s",
  /** Ie. */
  "efficiency",
  /** By paddies in no district, from their own stream, during this step. */
  "takenM3",
] as const;

const RELEASES = ["maintenance", "municipal", "irrigation", "power"] as const;

/** What the grid model's processes work on. Its arrays are made once, and serve every run. */
export interface Grid {
  setup: Setup;
  cells: Cells;
  count: number;
  clock: Clock;
  stepDays: number;
  publishedSoil: boolean;
  parameters: Parameters;
  weather: CellWeather;
  state: Record<keyof typeof GRID_STATE, Float64Array>;
  fluxes: Record<keyof typeof GRID_FLUXES, Float64Array>;
  shared: Record<(typeof SHARED)[number], Float64Array>;
  works: Works;
  /** Today's plans: for the paddies, each district and each reservoir. */
  practice: Practice;
  demandM3s: Float64Array;
  releasesM3s: Record<(typeof RELEASES)[number], Float64Array>;
  flows: WorksFlows;
}

/**
 * One process over all cells. It is a closure over its grid, which lets the compiler treat the arrays as constants,
 * and it takes them into local names at each step, which keeps it quick when several models exist.
 */
export interface Process {
  /** Derives its coefficients and initial state from the parameters. */
  start?(): void;
  step(substep: number): void;
}

export function createGrid(setup: Setup, clock: Clock): Grid {
  const { cells, works = NO_WORKS } = setup;
  return {
    setup,
    cells,
    count: cells.count,
    clock,
    stepDays: setup.stepMinutes / MINUTES_PER_DAY,
    publishedSoil: setup.methods.soil === "published",
    parameters: resolveParameters(),
    weather: allocateWeather(cells, setup.forcing),
    state: allocate(namesOf(GRID_STATE), cells.count),
    fluxes: allocate(namesOf(GRID_FLUXES), cells.count),
    shared: allocate(SHARED, cells.count),
    works,
    practice: { inSeason: false, flooded: false, managementDepthMm: 0, outletMm: 0, requirementFactor: 0 },
    demandM3s: new Float64Array(works.districts.length),
    releasesM3s: allocate(RELEASES, works.reservoirs.length),
    flows: allocateFlows(works),
  };
}
