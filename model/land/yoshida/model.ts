import type { BasinModel, Setup } from "../../basin/basin-model.js";
import { createGrid } from "../../basin/old/grid.js";
import { runProcesses } from "../../basin/old/schedule.js";
import { GRID_VARIABLES } from "../../basin/old/variables.js";
import type { Clock } from "../../core/time.js";
import { createSurface } from "../../surface/surface.js";
import { allocateIntake, returnLosses } from "../../works/irrigation/allocation.js";
import { planDemand } from "../../works/irrigation/demand.js";
import { planReleases, watchWeirs } from "../../works/irrigation/releases.js";
import { operateWorks } from "../../works/irrigation/river-works.js";
import { delayRunoff } from "../delay.js";
import { growRice } from "../paddy/crop.js";
import { holdPonds, percolatePonds } from "../paddy/pond.js";
import { infiltrate } from "../soil/infiltration.js";
import { fillRootZone } from "../soil/root-zone.js";
import { flowBetweenCells, passSlowStore, seepToChannels, settleWaterTable } from "./groundwater.js";
import { routeHillslopes } from "./hillslopes.js";
import { recharge } from "./unsaturated-zone.js";

/** Yoshida's distributed water circulation model. */
export function createGridModel(setup: Setup, clock: Clock): BasinModel {
  const grid = createGrid(setup, clock);
  const surface = createSurface(grid);
  return runProcesses(grid, surface, {
    variables: GRID_VARIABLES,
    state: grid.state,
    fluxes: grid.fluxes,
    eachDay: [growRice(grid), planDemand(grid), planReleases(grid)],
    eachStep: [
      ...surface.snow,
      holdPonds(grid),
      surface.canopy,
      infiltrate(grid),
      fillRootZone(grid),
      percolatePonds(grid),
      surface.evaporation,
      recharge(grid),
      passSlowStore(grid),
      flowBetweenCells(grid),
      seepToChannels(grid),
      settleWaterTable(grid),
      returnLosses(grid),
    ],
    eachSubstep: [routeHillslopes(grid), delayRunoff(grid)],
    works: operateWorks(grid),
    afterRouting: [allocateIntake(grid), watchWeirs(grid)],
  });
}
