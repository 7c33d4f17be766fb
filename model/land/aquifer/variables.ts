import { commonFluxesWith, GRID_STATE } from "../../basin/old/variables.js";
import { diagnostic, flux, memory, pick, store, type Variables } from "../../core/variables.js";

/** What the aquifer model shares with the grid model: all above the unsaturated zone, and a channel's water. */
export const SHARED_STATE = pick(GRID_STATE, [
  "snow_mm",
  "canopy_mm",
  "root_zone_mm",
  "unsaturated_mm",
  "channel_mm",
  "pond_mm",
  "rainfed_pond_mm",
  "abandoned_pond_mm",
  "supplied_mm",
  "rainfed_supplied_mm",
  "crop_age_d",
  "rainfed_crop_age_d",
  "albedo",
  "snow_density_kgm3",
  "dry_h",
  "storm_dryness",
  "storm_forest_mm",
  "storm_farmland_mm",
  "storm_urban_mm",
]);

export const SHARED_FLUXES = commonFluxesWith([
  "infiltration_excess_mm",
  "saturation_excess_mm",
  "percolation_mm",
  "recharge_mm",
  "irrigation_mm",
  "pond_evaporation_mm",
  "pond_percolation_mm",
  "pond_overflow_mm",
  "transfer_in_mm",
  "transfer_out_mm",
  "outflow_mm",
  "planted_share",
]);

export const AQUIFER_STATE = {
  surface_tank_mm: store("Surface tank", "Water on its way over the ground"),
  groundwater_mm: store("Groundwater", "What would drain from the aquifer, down to its base"),
  overdraft_mm: {
    ...store("Overdraft", "What a dry cell has passed on beyond its water, within the solver's tolerance"),
    role: "deficit",
  },
  signed_drain_m3s: memory("Drain's flow", "m³/s", "Q in the reach below the node that the cell hosts"),
} as const satisfies Variables;

export const AQUIFER_FLUXES = {
  seepage_mm: flux("Seepage", "Groundwater that comes out at the ground"),
  drain_exchange_mm: flux("Exchange with drains", "From the aquifer into the drains, or the other way if negative"),
  leakage_mm: flux("Leakage", "Through the aquifer's base", "out"),
  boundary_outflow_mm: flux("Groundwater to lakes and rivers", "Across fixed heads, or from them if negative", "out"),
  surface_outflow_mm: flux("Surface outflow", "Over the outline, without passing a drain", "out"),
  drain_inflow_mm: flux("Inflow to drains", "At their heads, from outside", "in"),
  water_table_m: diagnostic("Water table", "m", "hg: its height above the sea"),
  water_table_depth_m: diagnostic("Depth to water", "m", "From the ground to the water table"),
} as const satisfies Variables;

export const AQUIFER_VARIABLES: Variables = { ...AQUIFER_STATE, ...AQUIFER_FLUXES };

/** For each node, in the last step: the depth at its end, and what came in from the ground and from the aquifer. */
export const AT_NODES = ["depthM", "runoffM3", "gainedM3", "askedByAquiferM3", "lostM3"] as const;
export type NodeFlows = Record<(typeof AT_NODES)[number], Float64Array>;
