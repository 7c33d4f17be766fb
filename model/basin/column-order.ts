/** Result tables and saved states keep the order in which they were released. Other variables follow, part by part. */

import { namesOf } from "../core/variables.js";
import { SLOPE_FLUXES, SLOPE_STATE } from "../land/hillslope/variables.js";
import { MAX_LAYERS } from "../land/hru/setup.js";
import { HRU_STATE, layerState } from "../land/hru/variables.js";
import { SOIL_FLUXES } from "../land/soil/soil.js";
import { TANK_FLUXES, TANK_STATE } from "../land/tank/variables.js";
import type { ModelName } from "./methods.js";

const words = (text: string): string[] => text.trim().split(/\s+/);

const SURFACE = words(`precipitation_mm precipitation_correction_mm rain_mm snowfall_mm melt_mm reference_et_mm
  evapotranspiration_mm throughfall_mm`);
const LAST = words("snow_depth_m temperature_c discharge_m3s");
const DELAYED = words("delay_1_mm delay_2_mm delay_3_mm channel_mm albedo snow_density_kgm3");
const CROPS = words("supplied_mm rainfed_supplied_mm crop_age_d rainfed_crop_age_d");
const STORM = words("albedo snow_density_kgm3 dry_h storm_dryness storm_forest_mm storm_farmland_mm storm_urban_mm");
const PONDS = words("irrigation_mm pond_evaporation_mm pond_percolation_mm pond_overflow_mm");
const SOIL = namesOf(SOIL_FLUXES);

export const COLUMN_ORDER: Record<ModelName, string[]> = {
  grid: [
    words(`snow_mm canopy_mm root_zone_mm unsaturated_mm deficit_mm slow_groundwater_mm hillslope_mm delay_1_mm
      delay_2_mm delay_3_mm channel_mm pond_mm rainfed_pond_mm abandoned_pond_mm canal_mm returning_mm reservoir_mm`),
    [CROPS, words("own_flow_m3s taken_above_m3s own_inflow_m3s free_release_m3s"), STORM, SURFACE, SOIL],
    [words("baseflow_mm overland_flow_mm groundwater_flow_mm"), PONDS],
    words(`canal_return_mm outflow_mm groundwater_outflow_mm deep_exchange_mm transfer_in_mm transfer_out_mm
      municipal_supply_mm planted_share`),
    LAST,
  ].flat(2),
  tank: [
    [words("snow_mm canopy_mm root_zone_mm"), DELAYED, namesOf(TANK_STATE)],
    [SURFACE, "outflow_mm", LAST, namesOf(TANK_FLUXES)],
  ].flat(2),
  hillslope: [
    [words("snow_mm canopy_mm"), DELAYED, namesOf(SLOPE_STATE)],
    [SURFACE, "outflow_mm", LAST, namesOf(SLOPE_FLUXES)],
  ].flat(2),
  hru: [
    [words("snow_mm canopy_mm pond_mm canal_mm unsaturated_mm"), DELAYED, namesOf(layerState(MAX_LAYERS))],
    [namesOf(HRU_STATE), SURFACE, words("percolation_mm recharge_mm baseflow_mm"), PONDS],
    [words("canal_return_mm transfer_in_mm outflow_mm groundwater_outflow_mm"), LAST],
  ].flat(2),
  aquifer: [
    words("snow_mm canopy_mm root_zone_mm unsaturated_mm channel_mm pond_mm rainfed_pond_mm abandoned_pond_mm"),
    [CROPS, STORM, SURFACE, SOIL, PONDS, words("transfer_in_mm transfer_out_mm outflow_mm planted_share"), LAST],
  ].flat(2),
};
