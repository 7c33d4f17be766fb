/** Variables that several lands have. A name means the same wherever it occurs. */

import { flux, store, type Variables } from "../../core/variables.js";

export const LAND_FLUXES = {
  evapotranspiration_mm: flux("Evapotranspiration", "Actual", "out"),
} as const satisfies Variables;

export const SLOW_STATE = {
  slow_groundwater_mm: store("Slow groundwater", "The slow store"),
} as const satisfies Variables;

export const GROUNDWATER_FLUXES = {
  baseflow_mm: flux("Baseflow", "Rc: groundwater that enters the channel"),
  groundwater_outflow_mm: flux("Groundwater outflow", "Beneath the basin's outlet", "out"),
} as const satisfies Variables;

export const TRANSFER_FLUXES = {
  transfer_in_mm: flux(
    "Transfer in",
    "Irrigation water from outside the basin, and what a reservoir's imposed inflow adds",
    "in",
  ),
  transfer_out_mm: flux(
    "Transfer out",
    "Irrigation water for paddies outside the basin, and what an imposed inflow takes",
    "out",
  ),
} as const satisfies Variables;
