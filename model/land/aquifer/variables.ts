import { diagnostic, flux, memory, store, type Variables } from "../../core/variables.js";
import { RIVER_FLUXES, RIVER_STATE } from "../../river/river.js";
import { LAND_FLUXES, TRANSFER_FLUXES } from "../shared/variables.js";
import { SOIL_FLUXES, SOIL_STATE } from "../soil/soil.js";

export const AQUIFER_STATE = {
  ...SOIL_STATE,
  ...RIVER_STATE,
  surface_tank_mm: store("Surface tank", "Water on its way over the ground"),
  groundwater_mm: store("Groundwater", "What would drain from the aquifer, down to its base"),
  overdraft_mm: {
    ...store("Overdraft", "What a dry cell has passed on beyond its water, within the solver's tolerance"),
    role: "deficit",
  },
  signed_drain_m3s: {
    ...memory("Drain's flow", "m³/s", "Q in the reach below the node that the cell hosts"),
    signed: true,
  },
} as const satisfies Variables;

export const AQUIFER_FLUXES = {
  ...LAND_FLUXES,
  ...SOIL_FLUXES,
  ...TRANSFER_FLUXES,
  ...RIVER_FLUXES,
  seepage_mm: flux("Seepage", "Groundwater that comes out at the ground"),
  drain_exchange_mm: flux("Exchange with drains", "From the aquifer into the drains, or the other way if negative"),
  leakage_mm: flux("Leakage", "Through the aquifer's base", "out"),
  boundary_outflow_mm: flux("Groundwater to lakes and rivers", "Across fixed heads, or from them if negative", "out"),
  surface_outflow_mm: flux("Surface outflow", "Over the outline, without passing a drain", "out"),
  drain_inflow_mm: flux("Inflow to drains", "At their heads, from outside", "in"),
  water_table_m: diagnostic("Water table", "m", "hg: its height above the sea"),
  water_table_depth_m: diagnostic("Depth to water", "m", "From the ground to the water table"),
} as const satisfies Variables;

/** For each node, in the last step: the depth at its end, and what came in from the ground and from the aquifer. */
export const AT_NODES = ["depthM", "runoffM3", "gainedM3", "askedByAquiferM3", "lostM3"] as const;
export type NodeFlows = Record<(typeof AT_NODES)[number], Float64Array>;
