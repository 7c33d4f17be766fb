import type { Cells } from "../../terrain/cells.js";
import type { Forcing } from "../forcing.js";
import type { ForcingVariable } from "../observations.js";
import type { Variogram, VariogramShape } from "./variogram.js";

/** The first is the default. */
export const INTERPOLATION_METHODS = {
  nearest_three: "Three nearest, 1/d²",
  inverse_distance: "All stations, 1/d",
  kriging: "Kriging",
  regression: "Regression",
} as const;
export type InterpolationMethod = keyof typeof INTERPOLATION_METHODS;
export const INTERPOLATION_METHOD_NAMES = Object.keys(INTERPOLATION_METHODS) as InterpolationMethod[];

/** The variables that share a method. The extremes of temperature keep the default, which cannot cross them. */
export const WEATHER_GROUPS = {
  precipitation: ["precipitation_mm"],
  temperature: ["temperature_c"],
  humidity: ["humidity_pct", "humidity_min_pct", "humidity_max_pct"],
  wind: ["wind_ms"],
  sunshine: ["sunshine_h"],
  shortwave: ["shortwave_wm2"],
  longwave: ["longwave_wm2"],
  pet: ["pet_mm"],
  snowfall: ["snowfall_cm"],
} as const satisfies Record<string, readonly ForcingVariable[]>;
export type WeatherGroup = keyof typeof WEATHER_GROUPS;
export const WEATHER_GROUP_NAMES = Object.keys(WEATHER_GROUPS) as WeatherGroup[];

export interface GroupInterpolation {
  method: InterpolationMethod;
  /** For kriging: its values, or the shape to fit, which is linear unless set. */
  variogram?: Variogram | VariogramShape;
  /** For kriging. Without it, every station counts. */
  radiusKm?: number;
}

export type Interpolation = Partial<Record<WeatherGroup, GroupInterpolation>>;

export function methodOf(interpolation: Interpolation | undefined, group: WeatherGroup): InterpolationMethod {
  return interpolation?.[group]?.method ?? "nearest_three";
}

/** Whether some weights may be negative, and an estimate beyond all the stations' values. */
export function canOvershoot(method: InterpolationMethod): boolean {
  return method === "kriging" || method === "regression";
}

/** An estimate that overshoots is held within these. */
export function boundsOf(group: WeatherGroup): [lowest: number, highest: number] {
  return [group === "temperature" ? -Infinity : 0, group === "humidity" ? 100 : Infinity];
}

/** What is interpolated, where to, and how. */
export interface NetworkSetup {
  cells: Cells;
  forcing: Forcing;
  interpolation?: Interpolation;
}
