import { diagnostic, flux, memory, pick, store, type Variables } from "../../core/variables.js";

/** Depths are over the whole cell. */
export const GRID_STATE = {
  snow_mm: store("Snow", "Water equivalent of the snowpack"),
  canopy_mm: store("Canopy", "Water on leaves and litter"),
  root_zone_mm: store("Root zone", "Sr"),
  unsaturated_mm: store("Unsaturated zone", "Su: water on its way to the water table"),
  deficit_mm: { ...store("Saturated zone deficit", "Ds: what the saturated zone lacks"), role: "deficit" },
  slow_groundwater_mm: store("Slow groundwater", "The slow store"),
  hillslope_mm: store("Hillslopes", "Overland flow on its way to the channel"),
  delay_1_mm: store("Delayed runoff, first stage", "Runoff held by the delay"),
  delay_2_mm: store("Delayed runoff, second stage", "Runoff held by the delay"),
  delay_3_mm: store("Delayed runoff, third stage", "Runoff held by the delay"),
  channel_mm: store("Channel", "Water in the cell's channel"),
  pond_mm: store("Irrigated ponds", "Water standing on irrigated paddies"),
  rainfed_pond_mm: store("Rain-fed ponds", "Water standing on rain-fed paddies"),
  abandoned_pond_mm: store("Abandoned ponds", "Water standing on abandoned paddies"),
  canal_mm: store("Canals", "Today's conveyance loss and unused water"),
  returning_mm: store("Returning losses", "What is left of yesterday's, on its way to the channel"),
  reservoir_mm: store("Reservoirs", "Vr of the reservoir at the cell's exit"),
  supplied_mm: memory("Water supplied", "mm", "To irrigated paddies since the season began"),
  rainfed_supplied_mm: memory("Rain caught", "mm", "By rain-fed paddies since the season began"),
  crop_age_d: memory("Crop age", "d", "D on irrigated paddies"),
  rainfed_crop_age_d: memory("Rain-fed crop age", "d", "D on rain-fed paddies"),
  own_flow_m3s: memory("Own flow", "m³/s", "Qrsf at the weir that the cell's reservoir serves"),
  taken_above_m3s: memory("Taken above", "m³/s", "By the earlier weirs of that weir's district"),
  own_inflow_m3s: memory("Own inflow", "m³/s", "The reservoir's, without irrigation releases from above"),
  free_release_m3s: memory("Free release", "m³/s", "The reservoir's irrigation release and spill"),
  albedo: memory("Albedo", "", "Of the snow's surface"),
  snow_density_kgm3: memory("Snow density", "kg/m³", "ρs, or 0 without snow"),
  dry_h: memory("Dry spell", "h", "Time since water last reached the ground"),
  storm_dryness: memory("Dryness", "", "Δθ when the storm began"),
  storm_forest_mm: memory("Storm infiltration, forest", "mm", "F"),
  storm_farmland_mm: memory("Storm infiltration, farmland", "mm", "F"),
  storm_urban_mm: memory("Storm infiltration, towns", "mm", "F"),
} as const satisfies Variables;

/** Depths are over the whole cell, during one step. */
export const GRID_FLUXES = {
  precipitation_mm: flux("Precipitation", "As gauges would measure it, carried to the cells", "in"),
  precipitation_correction_mm: flux(
    "Precipitation correction",
    "Added for gauge catch and by the precipitation and snowfall factors",
    "in",
  ),
  rain_mm: flux("Rain", "Corrected"),
  snowfall_mm: flux("Snowfall", "Corrected"),
  melt_mm: flux("Snowmelt", "At the surface and the base"),
  reference_et_mm: flux("Reference evapotranspiration", "As given, or by methods.reference_et"),
  evapotranspiration_mm: flux("Evapotranspiration", "Actual", "out"),
  throughfall_mm: flux("Water reaching the ground", "Rain and melt that the canopy lets through"),
  infiltration_excess_mm: flux("Infiltration excess", "Overland flow from rain faster than the soil takes it"),
  saturation_excess_mm: flux("Saturation excess", "Overland flow from saturated ground"),
  percolation_mm: flux("Percolation", "From the root zone into the unsaturated zone"),
  recharge_mm: flux("Recharge", "Qv: from the unsaturated zone to groundwater"),
  baseflow_mm: flux("Baseflow", "Rc: groundwater that enters the channel"),
  overland_flow_mm: flux("Overland flow", "From the hillslopes into the channel"),
  groundwater_flow_mm: flux("Groundwater flow", "Qb: onward to the next cell"),
  irrigation_mm: flux("Irrigation", "Qa: what reaches the fields"),
  pond_evaporation_mm: flux("Pond evapotranspiration", "The part of evapotranspiration that comes from ponds"),
  pond_percolation_mm: flux("Pond percolation", "Ip: from the ponds into the soil"),
  pond_overflow_mm: flux("Pond overflow", "Hpout: over the paddies' outlets into the channel"),
  canal_return_mm: flux("Canal return", "Qdr: conveyance loss and unused water, into the channel"),
  outflow_mm: flux("River outflow", "Through the basin's outlet", "out"),
  groundwater_outflow_mm: flux("Groundwater outflow", "Beneath the basin's outlet", "out"),
  deep_exchange_mm: flux("Deep exchange", "Gained from deep groundwater, or lost if negative", "in"),
  transfer_in_mm: flux("Transfer in", "Irrigation water from outside the basin", "in"),
  transfer_out_mm: flux("Transfer out", "Irrigation water for paddies outside the basin", "out"),
  municipal_supply_mm: flux("Municipal supply", "Piped away from reservoirs", "out"),
  planted_share: diagnostic("Planted share", "", "Ac: the share of the cell that is irrigated paddy under rice"),
  snow_depth_m: diagnostic("Snow depth", "m", "Sd: the mean over the cell"),
  temperature_c: diagnostic("Temperature", "°C", "The day's mean"),
  discharge_m3s: diagnostic("Discharge", "m³/s", "Out of the cell's channel, as the step's mean"),
} as const satisfies Variables;

export const GRID_VARIABLES: Variables = { ...GRID_STATE, ...GRID_FLUXES };

const SURFACE_FLUXES = [
  "precipitation_mm",
  "precipitation_correction_mm",
  "rain_mm",
  "snowfall_mm",
  "melt_mm",
  "reference_et_mm",
  "evapotranspiration_mm",
  "throughfall_mm",
] as const;

/** The fluxes that every model has, around any others that it takes from this one. Result columns keep this order. */
export function commonFluxesWith<Name extends keyof typeof GRID_FLUXES>(others: readonly Name[]) {
  return pick(GRID_FLUXES, [...SURFACE_FLUXES, ...others, "snow_depth_m", "temperature_c", "discharge_m3s"]);
}
