import { diagnostic, flux, memory, pick, store, type Variables } from "../../core/variables.js";
import { CANOPY_FLUXES, CANOPY_STATE } from "../../surface/canopy/canopy.js";
import { HEAT_FLUXES } from "../../surface/heat/variables.js";
import { PADDY_FLUXES, PADDY_STATE } from "../paddy/paddies.js";
import { CANAL_FLUXES, CANAL_STATE } from "../paddy/supply.js";
import { DELAY_STATE } from "../shared/delay.js";
import { GROUNDWATER_FLUXES, LAND_FLUXES, TRANSFER_FLUXES } from "../shared/variables.js";
import { SOIL_FLUXES, SOIL_STATE } from "../soil/soil.js";
import { MAX_LAYERS } from "./setup.js";

/** The stores of the first `count` layers. */
export function layerState(count: number): Variables {
  return Object.fromEntries(
    Array.from({ length: count }, (_, i) => [
      `soil_${i + 1}_mm`,
      { ...store(`Soil layer ${i + 1}`, "Water above the wilting point"), holder: "a soil layer" },
    ]),
  );
}

export const HRU_STATE = {
  ...CANOPY_STATE,
  pond_mm: PADDY_STATE.pond_mm,
  canal_mm: CANAL_STATE.canal_mm,
  unsaturated_mm: SOIL_STATE.unsaturated_mm,
  ...DELAY_STATE,
  surface_lag_mm: store("Lagged surface runoff", "On its way to the reach"),
  lateral_lag_mm: store("Lagged lateral flow", "On its way to the reach"),
  shallow_aquifer_mm: store("Shallow aquifer", "It feeds the reach"),
  deep_aquifer_mm: store("Deep aquifer", "It drains out of the basin, or in part to the reach"),
  open_water_mm: { ...store("Open water", "In a pond that is no paddy"), holder: "a pond" },
  heat_units: memory("Heat units", "K d", "Since planting"),
  day_retention_mm: memory("Retention", "mm", "S of the curve number, as the day's rain began"),
  day_rain_mm: memory("The day's rain", "mm", "On the ground so far"),
  day_runoff_mm: memory("The day's runoff", "mm", "So far"),
  day_overflow_mm: memory("The day's overflow", "mm", "So far"),
  wet_left_h: memory("Storm's remainder", "h", "The dry time after which a storm counts as over"),
  storm_mm: memory("Storm infiltration", "mm", "F"),
  storm_conductivity_mm_h: memory("Storm conductivity", "mm/h", "Ke when the storm began"),
  storm_suction_mm: memory("Storm suction", "mm", "ψ Δθ when the storm began"),
} as const satisfies Variables;

export const HRU_FLUXES = {
  ...CANOPY_FLUXES,
  ...LAND_FLUXES,
  ...pick(SOIL_FLUXES, ["percolation_mm", "recharge_mm"]),
  ...GROUNDWATER_FLUXES,
  ...pick(PADDY_FLUXES, ["irrigation_mm", "pond_evaporation_mm", "pond_percolation_mm", "pond_overflow_mm"]),
  ...CANAL_FLUXES,
  transfer_in_mm: TRANSFER_FLUXES.transfer_in_mm,
  surface_runoff_mm: flux("Surface runoff", "From ground without a pond, before its lag"),
  lateral_flow_mm: flux("Lateral flow", "Out of the soil's layers, before its lag"),
  ...pick(HEAT_FLUXES, ["transpiration_mm"]),
  soil_evaporation_mm: flux("Soil evaporation", "The part of evapotranspiration that comes from bare soil"),
  revap_mm: flux("Revap", "The part of evapotranspiration that rises from the shallow aquifer"),
  deep_recharge_mm: flux("Deep recharge", "The part of recharge that reaches the deep aquifer"),
  water_yield_mm: flux("Water yield", "All that leaves a unit for its reach"),
  pond_inflow_mm: flux("Pond inflow", "What a pond catches of its sub-basin's yield"),
  bed_seepage_mm: flux("Bed seepage", "From the reach into the ground beneath a unit"),
  stream_intake_mm: flux("Stream intake", "From the reach into the paddies' canals"),
  leaf_area: diagnostic("Leaf area index", "", "LAI"),
  soil_water_mm: diagnostic("Soil water", "mm", "In all layers, above the wilting point"),
  ponded_share: diagnostic("Ponding", "", "1 while a paddy's calendar keeps its outlet closed"),
} as const satisfies Variables;

/** What districts add. */
export const SERVED_STATE = pick(CANAL_STATE, ["returning_mm"]);
export const SERVED_FLUXES = {
  canal_supply_mm: flux("Canal supply", "All that districts and deliveries hand to a unit, with their losses"),
} as const satisfies Variables;

const inUnit = <Unit extends "t/ha" | "kg/ha">(unit: Unit) => ({
  store: (...about: Parameters<typeof store>) => ({ ...store(...about), unit }),
  flux: (...about: Parameters<typeof flux>) => ({ ...flux(...about), unit }),
});
const sediment = inUnit("t/ha");
const nitrate = inUnit("kg/ha");

export const SEDIMENT_STATE = {
  held_sediment_t_ha: sediment.store("Held sediment", "In lagged runoff, or suspended in open water"),
  delay_1_t_ha: sediment.store("Delayed sediment, first stage", "Held with the delayed runoff"),
  delay_2_t_ha: sediment.store("Delayed sediment, second stage", "Held with the delayed runoff"),
  delay_3_t_ha: sediment.store("Delayed sediment, third stage", "Held with the delayed runoff"),
  channel_sediment_t_ha: sediment.store("Suspended sediment", "In the reach's water"),
  bed_sediment_t_ha: sediment.store("Deposits", "On the reach's bed"),
} as const satisfies Variables;

export const SEDIMENT_FLUXES = {
  erosion_t_ha: sediment.flux("Soil loss", "By the MUSLE", "in"),
  overflow_load_t_ha: sediment.flux("Overflow load", "Carried over the paddies' outlets", "in"),
  puddling_load_t_ha: sediment.flux("Puddling load", "Stirred up before transplanting", "in"),
  channel_erosion_t_ha: sediment.flux("Channel erosion", "Lifted from a reach that has no deposits left", "in"),
  sediment_yield_t_ha: sediment.flux("Sediment yield", "All that leaves a unit for its reach"),
  pond_sediment_t_ha: sediment.flux("Pond's sediment inflow", "What a pond catches of its sub-basin's yield"),
  trapped_sediment_t_ha: sediment.flux("Trapped sediment", "Settled in open water", "out"),
  deposition_t_ha: sediment.flux("Deposition", "Settled on the reach's bed"),
  withdrawn_sediment_t_ha: sediment.flux(
    "Withdrawn sediment",
    "Taken from the reach with irrigation water, or retained by works",
    "out",
  ),
  sediment_outflow_t_ha: sediment.flux("Sediment outflow", "Through the basin's outlet", "out"),
  sediment_t: diagnostic("Sediment load", "t", "Out of the reach during the step"),
} as const satisfies Variables;

export const NITRATE_STATE = {
  pond_nitrate_kg_ha: nitrate.store("Nitrate in ponds", "As nitrogen, in a paddy's pond or in open water"),
  soil_nitrate_kg_ha: nitrate.store("Nitrate in the soil", "As nitrogen"),
  ground_nitrate_kg_ha: nitrate.store("Nitrate underground", "Leached, and travelling to the reach"),
  held_nitrate_kg_ha: nitrate.store("Held nitrate", "In lagged and delayed runoff"),
  channel_nitrate_kg_ha: nitrate.store("Nitrate in the reach", "As nitrogen"),
} as const satisfies Variables;

export const NITRATE_FLUXES = {
  fertiliser_kg_ha: nitrate.flux("Fertiliser", "As nitrate nitrogen, at planting", "in"),
  rain_nitrate_kg_ha: nitrate.flux("Nitrate in rain", "As nitrogen", "in"),
  canal_nitrate_kg_ha: nitrate.flux("Nitrate in canal water", "As nitrogen, from outside the basin", "in"),
  uptake_kg_ha: nitrate.flux("Uptake", "By plants", "out"),
  denitrification_kg_ha: nitrate.flux("Denitrification", "In ponded paddies", "out"),
  leaching_kg_ha: nitrate.flux("Leaching", "Out of the soil's bottom"),
  deep_nitrate_kg_ha: nitrate.flux("Nitrate lost underground", "With the deep aquifer's outflow", "out"),
  nitrate_yield_kg_ha: nitrate.flux("Nitrate yield", "All that leaves a unit for its reach"),
  nitrate_outflow_kg_ha: nitrate.flux("Nitrate outflow", "Through the basin's outlet", "out"),
  nitrate_kg: diagnostic("Nitrate load", "kg", "As nitrogen, out of the reach during the step"),
} as const satisfies Variables;

export const REGULATED_NITRATE_FLUXES = {
  withdrawn_nitrate_kg_ha: nitrate.flux("Withdrawn nitrate", "Taken or held by the works at the reach's end", "out"),
} as const satisfies Variables;

export const HRU_VARIABLES: Variables = {
  ...layerState(MAX_LAYERS),
  ...HRU_STATE,
  ...HRU_FLUXES,
  ...SEDIMENT_STATE,
  ...SEDIMENT_FLUXES,
  ...NITRATE_STATE,
  ...NITRATE_FLUXES,
  ...SERVED_FLUXES,
  ...REGULATED_NITRATE_FLUXES,
};
