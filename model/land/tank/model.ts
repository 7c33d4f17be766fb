import type { BasinModel, Setup } from "../../basin/basin-model.js";
import { createGrid } from "../../basin/old/grid.js";
import { runProcesses } from "../../basin/old/schedule.js";
import type { Clock } from "../../core/time.js";
import { namesOf, pick } from "../../core/variables.js";
import { createSurface } from "../../surface/surface.js";
import { allocate } from "../../terrain/cells.js";
import { delayRunoff } from "../delay.js";
import { drainTanks, gatherRunoff, wetSoil } from "./column.js";
import { SHARED_FLUXES, SHARED_STATE, TANK_FLUXES, TANK_STATE, TANK_VARIABLES } from "./variables.js";

/** Usutani et al., section 4: serial tanks in each cell, whose runoff is routed as a kinematic wave (eq. 20). */
export function createTankModel(setup: Setup, clock: Clock): BasinModel {
  const grid = createGrid(setup, clock);
  const surface = createSurface(grid);
  const tanks = allocate(namesOf(TANK_STATE), grid.count);
  const runoff = allocate(namesOf(TANK_FLUXES), grid.count);
  return runProcesses(grid, surface, {
    variables: TANK_VARIABLES,
    state: { ...pick(grid.state, namesOf(SHARED_STATE)), ...tanks },
    fluxes: { ...pick(grid.fluxes, namesOf(SHARED_FLUXES)), ...runoff },
    eachDay: [],
    eachStep: [
      ...surface.snow,
      surface.canopy,
      wetSoil(grid),
      surface.evaporation,
      drainTanks(grid, Object.values(tanks), Object.values(runoff)),
    ],
    eachSubstep: [gatherRunoff(grid, Object.values(runoff)), delayRunoff(grid)],
    afterRouting: [],
  });
}
