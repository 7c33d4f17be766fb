import { PARAMETERS } from "../../model/basin/parameters.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import { OBSERVED, type ObservedSpec } from "../../model/weather/observations.js";
import type { ColumnInfo } from "../../presentation/sql/catalogue.js";
import { CALIBRATION_TABLES } from "../calibration/report.js";
import { ENSEMBLE_TABLES } from "../ensemble/tables.js";
import type { Meanings, TableSpec } from "../results/columns.js";
import { RESULT_TABLES } from "../results/write.js";

type Description = Pick<ColumnInfo, "unit" | "meaning">;

/** Every table that a command writes. */
export const DECLARED: Record<string, Pick<TableSpec<never>, "meaning" | "meanings" | "arrowOnly">> = {
  ...RESULT_TABLES,
  ...CALIBRATION_TABLES,
  ...ENSEMBLE_TABLES,
};

/** These mean the same in every table. */
const COMMON: Meanings = {
  time: "The day, or the end of a shorter step, in the basin's local time",
  year: "The calendar year",
  id: "As the study gives it",
  name: "As the study gives it",
  gauge: "The gauge's id",
  station: "The station's id",
  cell: "The cell's number",
  variable: "The observed variable's name",
  lon: "Longitude, WGS 84",
  lat: "Latitude, WGS 84",
  elevation_m: "Height above the sea",
  simulated_m3s: "Simulated discharge, as the step's mean",
  observed_m3s: "Observed discharge, as the step's mean",
};

/** Units are in names. A longer ending comes before any that it ends with. */
const UNITS = Object.entries({
  m3s_km2: "m³/s/km²",
  mm_h: "mm/h",
  t_ha: "t/ha",
  kg_ha: "kg/ha",
  g_cm3: "g/cm³",
  t: "t",
  kg: "kg",
  mm_kd: PARAMETERS.k_sl_mm_kd.unit,
  per_km: "1/km",
  m3s: "m³/s",
  m3: "m³",
  km2: "km²",
  mm: "mm",
  m: "m",
  elevation: "m",
  ha: "ha",
  pct: "%",
  temperature_c: "°C",
  min: "min",
  d: "d",
  days: "d",
  db: "dB",
  deg: "°",
  lon: "°",
  lat: "°",
});
const OBSERVATION_TABLES = ["weather", "weather_steps", "stage"];

function fromRegistries(table: string, column: string): Description | undefined {
  const bare = column.replace(/^observed_/, "");
  const observed = (OBSERVED as Record<string, ObservedSpec>)[bare];
  if (observed && bare !== column) return { unit: observed.unit, meaning: `${observed.label}, observed` };
  if (observed && OBSERVATION_TABLES.includes(table)) return { unit: observed.unit, meaning: observed.label };
  const simulated = SIMULATED[column];
  if (simulated) {
    const unit = table === "cells" && simulated.role === "flux" ? `${simulated.unit}/year` : simulated.unit;
    return { unit, meaning: `${simulated.label}. ${simulated.description}` };
  }
  const parameter = (PARAMETERS as Record<string, { unit: string; description: string }>)[column];
  return parameter && { unit: parameter.unit, meaning: parameter.description };
}

export function describeColumn(table: string, column: string): Description {
  const meaning = DECLARED[table]?.meanings[column] ?? COMMON[column];
  const unit = UNITS.find(([ending]) => `_${column}`.endsWith(`_${ending}`))?.[1] ?? "";
  return meaning ? { unit, meaning } : (fromRegistries(table, column) ?? { unit, meaning: "" });
}
