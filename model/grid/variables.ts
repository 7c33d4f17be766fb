import { diagnostic, flux, memory, store, type Variables } from "../registry/variables.js";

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
  albedo: memory("Albedo", "", "Of the snow's surface"),
  dry_h: memory("Dry spell", "h", "Time since water last reached the ground"),
  storm_dryness: memory("Dryness", "", "Δθ when the storm began"),
  storm_forest_mm: memory("Storm infiltration, forest", "mm", "F"),
  storm_farmland_mm: memory("Storm infiltration, farmland", "mm", "F"),
  storm_urban_mm: memory("Storm infiltration, towns", "mm", "F"),
  hillslope_root: memory("Hillslope root", "", "Where the next solve starts"),
  channel_root: memory("Channel root", "", "Where the next solve starts"),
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
  reference_et_mm: flux("Reference evapotranspiration", "FAO-56, or as given"),
  evapotranspiration_mm: flux("Evapotranspiration", "Actual", "out"),
  throughfall_mm: flux("Water reaching the ground", "Rain and melt that the canopy lets through"),
  infiltration_excess_mm: flux("Infiltration excess", "Overland flow from rain faster than the soil takes it"),
  saturation_excess_mm: flux("Saturation excess", "Overland flow from saturated ground"),
  percolation_mm: flux("Percolation", "From the root zone into the unsaturated zone"),
  recharge_mm: flux("Recharge", "Qv: from the unsaturated zone to groundwater"),
  baseflow_mm: flux("Baseflow", "Rc: groundwater that enters the channel"),
  overland_flow_mm: flux("Overland flow", "From the hillslopes into the channel"),
  outflow_mm: flux("River outflow", "Through the basin's outlet", "out"),
  groundwater_outflow_mm: flux("Groundwater outflow", "Beneath the basin's outlet", "out"),
  deep_exchange_mm: flux("Deep exchange", "Gained from deep groundwater, or lost if negative", "in"),
  temperature_c: diagnostic("Temperature", "°C", "The day's mean"),
  discharge_m3s: diagnostic("Discharge", "m³/s", "Out of the cell's channel, as the step's mean"),
} as const satisfies Variables;

export const GRID_VARIABLES: Variables = { ...GRID_STATE, ...GRID_FLUXES };
