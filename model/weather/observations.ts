export interface ObservedSpec {
  label: string;
  unit: string;
  /** How shorter intervals become longer ones. */
  combine: "sum" | "mean" | "min" | "max" | "vector";
  /** What is physically possible in one interval of up to a day. */
  possible: readonly [number, number];
}

/** The columns that a table of observations can hold. */
export const OBSERVED = {
  precipitation_mm: { label: "Precipitation", unit: "mm", combine: "sum", possible: [0, 2000] },
  temperature_c: { label: "Mean temperature", unit: "°C", combine: "mean", possible: [-90, 60] },
  tmin_c: { label: "Minimum temperature", unit: "°C", combine: "min", possible: [-90, 60] },
  tmax_c: { label: "Maximum temperature", unit: "°C", combine: "max", possible: [-90, 60] },
  humidity_pct: { label: "Mean relative humidity", unit: "%", combine: "mean", possible: [0, 105] },
  humidity_min_pct: { label: "Minimum relative humidity", unit: "%", combine: "min", possible: [0, 105] },
  humidity_max_pct: { label: "Maximum relative humidity", unit: "%", combine: "max", possible: [0, 105] },
  wind_ms: { label: "Wind speed", unit: "m/s", combine: "mean", possible: [0, 80] },
  wind_direction_deg: { label: "Wind direction", unit: "°", combine: "vector", possible: [0, 360] },
  sunshine_h: { label: "Sunshine", unit: "h", combine: "sum", possible: [0, 24] },
  shortwave_wm2: { label: "Short-wave radiation", unit: "W/m²", combine: "mean", possible: [0, 1500] },
  longwave_wm2: { label: "Downward long-wave radiation", unit: "W/m²", combine: "mean", possible: [40, 700] },
  pet_mm: { label: "Potential evapotranspiration", unit: "mm", combine: "sum", possible: [-2, 30] },
  snow_depth_m: { label: "Snow depth", unit: "m", combine: "mean", possible: [0, 20] },
  snowfall_cm: { label: "Snowfall", unit: "cm", combine: "sum", possible: [0, 400] },
  swe_mm: { label: "Snow water equivalent", unit: "mm", combine: "mean", possible: [0, 10_000] },
  discharge_m3s: { label: "Discharge", unit: "m³/s", combine: "mean", possible: [0, 400_000] },
  stage_m: { label: "Stage", unit: "m", combine: "mean", possible: [-500, 6000] },
  sediment_g_per_l: { label: "Sediment concentration", unit: "g/L", combine: "mean", possible: [0, 1700] },
  sediment_t: { label: "Sediment load", unit: "t", combine: "sum", possible: [0, 1e9] },
  storage_m3: { label: "Reservoir storage", unit: "m³", combine: "mean", possible: [0, 3e11] },
  // It is often computed from the change in storage, and can then be negative.
  inflow_m3s: { label: "Reservoir inflow", unit: "m³/s", combine: "mean", possible: [-900, 400_000] },
  release_m3s: { label: "Reservoir release", unit: "m³/s", combine: "mean", possible: [0, 400_000] },
  intake_m3s: { label: "Intake", unit: "m³/s", combine: "mean", possible: [0, 10_000] },
} as const satisfies Record<string, ObservedSpec>;

export type ObservedVariable = keyof typeof OBSERVED;
export const OBSERVED_VARIABLES = Object.keys(OBSERVED) as ObservedVariable[];

/** The observations that drive a simulation. */
export const FORCING_VARIABLES = [
  "precipitation_mm",
  "temperature_c",
  "tmin_c",
  "tmax_c",
  "humidity_pct",
  "humidity_min_pct",
  "humidity_max_pct",
  "wind_ms",
  "wind_direction_deg",
  "sunshine_h",
  "shortwave_wm2",
  "longwave_wm2",
  "pet_mm",
  "snowfall_cm",
] as const satisfies readonly ObservedVariable[];
export type ForcingVariable = (typeof FORCING_VARIABLES)[number];

/** What a publisher, or our own check, says of a value. From `too_few` on, the value counts as missing. */
export const FLAGS = {
  "": "",
  usable: "From nearly enough readings (JMA's 5 or a closing parenthesis)",
  provisional: "Not yet confirmed (MLIT's asterisk)",
  break: "The first value after a change of site or instrument (JMA's 均質番号)",
  too_few: "From too few readings (JMA's 4 or a closing bracket)",
  doubtful: "Doubted by its publisher (JMA's 2 or #)",
  missing: "Not measured (JMA's 1, × or ///, and MLIT's $)",
  not_observed: "Not observed here, or not registered (JMA's 0, and MLIT's dash)",
  closed: "The station was closed (MLIT's #)",
  impossible: "Outside the variable's range, or a minimum above its maximum",
} as const;

export type Flag = keyof typeof FLAGS;
export const FLAG_NAMES = Object.keys(FLAGS) as Flag[];
export const FLAG_CODES = Object.fromEntries(FLAG_NAMES.map((flag, code) => [flag, code])) as Record<Flag, number>;

export function isWithheld(flag: Flag): boolean {
  return FLAG_CODES[flag] >= FLAG_CODES.too_few;
}
