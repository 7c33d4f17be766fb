import type { Values } from "../../core/parameter-spec.js";
import type { Fields } from "../../core/part.js";
import { flux, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import { DELAY_STATE } from "../shared/delay.js";
import { GROUNDWATER_FLUXES, LAND_FLUXES, SLOW_STATE } from "../shared/variables.js";
import type { HILLSLOPE_PARAMETERS } from "./parameters.js";

export const SLOPE_STATE = {
  ...DELAY_STATE,
  ...SLOW_STATE,
  slope_water_mm: store("Slope water", "h: capillary, free and surface water on the cell's slopes"),
} as const satisfies Variables;

export const SLOPE_FLUXES = {
  ...LAND_FLUXES,
  baseflow_mm: GROUNDWATER_FLUXES.baseflow_mm,
  downslope_flow_mm: flux("Flow down the slope", "From one stage of the slopes into lower ones"),
  slope_runoff_mm: flux("Slope runoff", "From the slopes, toward the channel and the bedrock"),
} as const satisfies Variables;

export type SlopeParameters = Values<typeof HILLSLOPE_PARAMETERS>;

export interface SlopeLand extends Frame<object, SlopeParameters>, Fields<typeof SLOPE_STATE, typeof SLOPE_FLUXES> {
  /** What leaves for the channel in one substep. */
  lateralMm: Float64Array;
}
