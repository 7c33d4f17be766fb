import type { BasinModel, Setup } from "../../basin/basin-model.js";
import { createGrid, type Grid, type Process } from "../../basin/old/grid.js";
import { runProcesses } from "../../basin/old/schedule.js";
import { InputError } from "../../core/errors.js";
import type { Clock } from "../../core/time.js";
import { namesOf, pick } from "../../core/variables.js";
import { createSurface } from "../../surface/surface.js";
import { allocate } from "../../terrain/cells.js";
import { delayRunoff } from "../delay.js";
import { paddyShareOf } from "../paddy/fields.js";
import { passBedrock } from "./bedrock.js";
import { topsoilOf } from "./equations.js";
import { LumpedSlopes } from "./lumped.js";
import type { Slopes } from "./lumps.js";
import { HILLSLOPE_VARIABLES, SLOPE_FLUXES, SURROUNDING_FLUXES, SURROUNDING_STATE } from "./variables.js";

/** Ichikawa et al., with section 5's stages and evapotranspiration. A cell is one lump of slopes. */
export function createHillslopeModel(setup: Setup, clock: Clock): BasinModel {
  if (!setup.slopes) throw new InputError("model: hillslope needs slopes from a DEM, and this basin has none.");
  const grid = createGrid(setup, clock);
  const surface = createSurface(grid);
  const runoff = allocate(namesOf(SLOPE_FLUXES), grid.count);
  return runProcesses(grid, surface, {
    variables: HILLSLOPE_VARIABLES,
    // The surface evaporates from the root zone, which here is all the slope's water.
    state: { ...pick(grid.state, namesOf(SURROUNDING_STATE)), slope_water_mm: grid.state.root_zone_mm },
    fluxes: { ...pick(grid.fluxes, namesOf(SURROUNDING_FLUXES)), ...runoff },
    eachDay: [],
    eachStep: [...surface.snow, surface.canopy, surface.evaporation],
    eachSubstep: [drainSlopes(grid, setup.slopes, runoff), passBedrock(grid), delayRunoff(grid)],
    afterRouting: [],
  });
}

/** Plants suffer once the slopes hold less than their field capacity. Paddies evaporate as other fields do. */
function drainSlopes(grid: Grid, slopes: Slopes, runoff: Record<keyof typeof SLOPE_FLUXES, Float64Array>): Process {
  const lumped = new LumpedSlopes(slopes, grid.state.root_zone_mm);
  return {
    start() {
      const soil = topsoilOf(grid.parameters);
      lumped.start(soil);
      grid.shared.rootCapacityMm.fill(1000 * soil.capillaryM);
      grid.shared.paddyKc.set(paddyShareOf(grid.cells).map((share) => share * grid.parameters.kc_upland));
    },
    step(substep) {
      const { downslope_flow_mm, slope_runoff_mm } = runoff;
      const { lateralMm } = grid.shared;
      const part = 1 / grid.setup.routingSubsteps;
      if (substep === 0) {
        downslope_flow_mm.fill(0);
        slope_runoff_mm.fill(0);
      }
      lumped.step(grid.fluxes.throughfall_mm, part, 24 * grid.stepDays * part);
      for (let cell = 0; cell < grid.count; cell++) {
        const leavingMm = lumped.leavingMm[cell];
        lateralMm[cell] = slopes.lumps[cell].toChannel * leavingMm;
        slope_runoff_mm[cell] += lateralMm[cell];
        downslope_flow_mm[cell] += leavingMm - lateralMm[cell];
      }
    },
  };
}
