/** What the tables hold, and what those of their columns mean that no registry describes. */

import { METRICS } from "../../model/analysis/scores.js";
import { LAND_USES } from "../../model/terrain/cells.js";
import { FLAG_NAMES } from "../../model/weather/observations.js";
import { AQUIFER_TABLES } from "./aquifer-meanings.js";
import type { Meanings, TableMeanings } from "./column-meanings.js";
import { ENSEMBLE_TABLES } from "./ensemble-meanings.js";
import { FLOOD_TABLES } from "./flood-meanings.js";
import { HRU_TABLES } from "./hru-meanings.js";
import { IRRIGATION_TABLES } from "./irrigation-meanings.js";
import { SNOW_TABLES } from "./snow-meanings.js";
import { STORM_TABLES } from "./storm-meanings.js";

/** These mean the same in every table. */
export const COMMON: Meanings = {
  time: "The day, or the end of a shorter step, in the basin's local time",
  year: "The calendar year",
  id: "As the study gives it",
  name: "As the study gives it",
  gauge: "The gauge's id",
  station: "The station's id",
  reservoir: "The reservoir's id",
  weir: "The weir's id",
  district: "The district's id",
  point: "The flood point's id",
  cell: "The cell's number",
  variable: "The observed variable's name",
  lon: "Longitude, WGS 84",
  lat: "Latitude, WGS 84",
  elevation_m: "Height above the sea",
  simulated_m3s: "Simulated discharge, as the step's mean",
  observed_m3s: "Observed discharge, as the step's mean",
};

const SCORE = {
  period: "all, calibration or validation",
  metric: `One of ${Object.keys(METRICS).join(", ")}`,
  value: "The metric's value",
};

export const TABLES: TableMeanings = {
  flow: { meaning: "Discharge at each gauge and step" },
  balance: {
    meaning: "The basin's water balance in each year",
    columns: { storage_change_mm: "Of every store", residual_mm: "What came in, less the other terms" },
  },
  scores: { meaning: "The fit at each gauge", columns: SCORE },
  ...HRU_TABLES,
  ...AQUIFER_TABLES,
  ...ENSEMBLE_TABLES,
  sediment_scores: { meaning: "The fit of the daily sediment load, whose unit is t", columns: SCORE },
  points: {
    meaning: "Gauges and facilities, as snapped to the rivers",
    columns: {
      kind: "What stands there",
      moved_m: "From the position given",
      area_km2: "Its catchment in the model",
      stated_area_km2: "Its catchment as given",
    },
  },
  cells: {
    meaning: "Each cell's terrain and land use, its fluxes in a mean year and its mean stores",
    columns: {
      downstream: "The cell that it drains to, or -1 at an outlet",
      square: "The code of its square on the mesh, or the id of its sub-basin. A band of height has none",
      area_km2: "Its part of the basin",
      upstream_area_km2: "All that drains through it",
      slope: "Of the cell as one tilted plane, rise over run",
      aspect_deg: "The way that plane faces, clockwise from north",
      hillslope_gradient: "Of the two hillslopes that flank the channel",
      hillslope_length_m: "Half the side of a square with its area, or 500 m for a band of height",
      channel_length_m: "Of its channel",
      channel_slope: "Of its channel, rise over run",
      channel_width_m: "Of its channel",
      ...Object.fromEntries(LAND_USES.map((use) => [`${use}_share`, `Land use: ${use.replace("_", " ")}, 0 to 1`])),
    },
  },
  basin: { meaning: "The basin's mean of each simulated variable at each step" },
  parameters: {
    meaning: "The parameter values used",
    columns: { name: "The parameter", value: "Its value", unit: "Its unit" },
  },
  stations: { meaning: "The weather stations", columns: { elevation: COMMON.elevation_m } },
  gauges: { meaning: "The river gauges' names" },
  facilities: {
    meaning: "The reservoirs and weirs",
    columns: {
      kind: "reservoir or weir",
      serves: "A reservoir's weir, or a weir's district",
      capacity_m3: "A reservoir's",
      capacity_m3s: "The most that a weir can take",
    },
  },
  weather: { meaning: "Each station's observations by day, before gaps are filled" },
  weather_steps: { meaning: "Observations of less than a day, at the shortest step that is simulated" },
  stage: { meaning: "Observed stage at each gauge and step" },
  coverage: {
    meaning: "How complete each observed series is",
    columns: { days: "With a value", missing_days: "Without one" },
  },
  gaps: {
    meaning: "Each run of days that a series lacks",
    columns: { first: "Its first day", last: "Its last day", days: "Its length" },
  },
  flags: {
    meaning: "Each run of flagged observations",
    columns: {
      flag: `One of ${FLAG_NAMES.slice(1).join(", ")}`,
      first: "The time of its first value",
      last: "The time of its last value",
      values: "How many it has",
      file: "Where they were read",
    },
  },
  conflicts: {
    meaning: "Each value on which two files disagree",
    columns: {
      kept: "The value used",
      kept_file: "Where that was read",
      dropped: "The other value",
      dropped_file: "Where that was read",
    },
  },
  ...IRRIGATION_TABLES,
  ...SNOW_TABLES,
  ...FLOOD_TABLES,
  ...STORM_TABLES,
};
