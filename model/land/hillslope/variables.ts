import { GRID_FLUXES, GRID_STATE } from "../../basin/old/variables.js";
import { flux, store, type Variables } from "../../core/variables.js";
import { SHARED_FLUXES, SHARED_STATE } from "../tank/variables.js";

const { root_zone_mm: _, ...aroundSoil } = SHARED_STATE;
/** Snow, canopy, slow groundwater and channels, as in the other models. */
export const SURROUNDING_STATE = { ...aroundSoil, slow_groundwater_mm: GRID_STATE.slow_groundwater_mm };
export const SURROUNDING_FLUXES = { ...SHARED_FLUXES, baseflow_mm: GRID_FLUXES.baseflow_mm };

export const SLOPE_STATE = {
  slope_water_mm: store("Slope water", "h: capillary, free and surface water on the cell's slopes"),
} as const satisfies Variables;

export const SLOPE_FLUXES = {
  downslope_flow_mm: flux("Flow down the slope", "From one stage of the slopes into lower ones"),
  slope_runoff_mm: flux("Slope runoff", "From the slopes, toward the channel and the bedrock"),
} as const satisfies Variables;

export const HILLSLOPE_VARIABLES: Variables = {
  ...SURROUNDING_STATE,
  ...SLOPE_STATE,
  ...SURROUNDING_FLUXES,
  ...SLOPE_FLUXES,
};
