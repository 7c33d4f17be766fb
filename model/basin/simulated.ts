import { pick, type Variables } from "../core/variables.js";
import { AQUIFER_FLUXES, AQUIFER_STATE } from "../land/aquifer/variables.js";
import { SLOPE_FLUXES, SLOPE_STATE } from "../land/hillslope/variables.js";
import { HRU_VARIABLES } from "../land/hru/variables.js";
import { MOST_CROPPINGS, plotState } from "../land/paddy/fields.js";
import { PADDY_FLUXES, PADDY_STATE } from "../land/paddy/paddies.js";
import { CANAL_STATE } from "../land/paddy/supply.js";
import { TANK_FLUXES, TANK_STATE } from "../land/tank/variables.js";
import { COLUMN_FLUXES, COLUMN_STATE, IRRIGATED_STATE } from "../land/yoshida/column.js";
import { REGULATED_FLUXES } from "../river/reach-network.js";
import { HEAT_FLUXES } from "../surface/heat/variables.js";
import { SNOW_FLUXES, SNOW_STATE } from "../surface/snow/snow.js";
import { FLOOD_STATE } from "../works/flood/variables.js";
import { OCCASIONAL_VARIABLES, WORKS_FLUXES, WORKS_STATE } from "../works/irrigation/scheme.js";
import { COLUMN_ORDER } from "./column-order.js";

const ALL: Variables = {
  ...SNOW_STATE,
  ...SNOW_FLUXES,
  ...COLUMN_STATE,
  ...COLUMN_FLUXES,
  ...PADDY_STATE,
  ...PADDY_FLUXES,
  ...CANAL_STATE,
  ...WORKS_STATE,
  ...WORKS_FLUXES,
  ...OCCASIONAL_VARIABLES,
  ...IRRIGATED_STATE,
  ...plotState(MOST_CROPPINGS),
  ...HEAT_FLUXES,
  ...TANK_STATE,
  ...TANK_FLUXES,
  ...SLOPE_STATE,
  ...SLOPE_FLUXES,
  ...FLOOD_STATE,
  ...HRU_VARIABLES,
  ...REGULATED_FLUXES,
  ...AQUIFER_STATE,
  ...AQUIFER_FLUXES,
};

/** Every variable of every part. A name means the same wherever it occurs. */
export const SIMULATED: Variables = { ...pick(ALL, COLUMN_ORDER.grid), ...ALL };
