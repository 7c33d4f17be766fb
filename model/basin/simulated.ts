import type { Variables } from "../core/variables.js";
import { AQUIFER_VARIABLES } from "../land/aquifer/variables.js";
import { HILLSLOPE_VARIABLES } from "../land/hillslope/variables.js";
import { HRU_VARIABLES } from "../land/hru/variables.js";
import { TANK_VARIABLES } from "../land/tank/variables.js";
import { HEAT_FLUXES } from "../surface/heat/variables.js";
import { FLOOD_STATE } from "../works/flood/variables.js";
import { GRID_VARIABLES } from "./old/variables.js";

/** Every variable of every model and method. A name means the same wherever it occurs. */
export const SIMULATED: Variables = {
  ...GRID_VARIABLES,
  ...HEAT_FLUXES,
  ...TANK_VARIABLES,
  ...HILLSLOPE_VARIABLES,
  ...FLOOD_STATE,
  ...HRU_VARIABLES,
  ...AQUIFER_VARIABLES,
};
