import { OBSERVED_VARIABLES, type ObservedVariable } from "../../model/registry/observations.js";
import { tidy } from "../text.js";

const SPELLINGS = {
  id: ["id", "station", "gauge", "station_id", "gauge_id"],
  name: ["name", "station_name", "gauge_name"],
  date: ["date"],
  time: ["time", "datetime", "timestamp"],
  variable: ["variable"],
  value: ["value"],
  lon: ["lon", "longitude", "lng"],
  lat: ["lat", "latitude"],
  elevation: ["elevation", "elevation_m", "altitude", "altitude_m"],
  area_km2: ["area_km2"],
  wind_height_m: ["wind_height_m"],
  catch_coefficient_sm: ["catch_coefficient_sm"],
} as const;

export type Column = keyof typeof SPELLINGS | ObservedVariable;

/** Case, spaces and punctuation do not matter, so "Discharge (m³/s)" is `discharge_m3s`. The unit does. */
function squeeze(heading: string): string {
  return tidy(heading)
    .normalize("NFKC")
    .toLowerCase()
    .replace("%", "pct")
    .replace(/[^\p{L}\p{N}]/gu, "");
}

const COLUMNS = new Map<string, Column>([
  ...Object.entries(SPELLINGS).flatMap(([column, names]) =>
    names.map((name) => [squeeze(name), column as Column] as const),
  ),
  ...OBSERVED_VARIABLES.map((variable) => [squeeze(variable), variable] as const),
]);

export function columnOf(heading: string): Column | undefined {
  return COLUMNS.get(squeeze(heading));
}

export function isObserved(column: Column | undefined): column is ObservedVariable {
  return OBSERVED_VARIABLES.includes(column as ObservedVariable);
}
