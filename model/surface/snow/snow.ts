import type { Values } from "../../core/parameter-spec.js";
import { declare, type Fields, type Port } from "../../core/part.js";
import { diagnostic, flux, memory, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { WeatherParameters } from "../../weather/parameters.js";
import type { SNOW_PARAMETERS } from "./parameters.js";

/** At a density of 0, a pack takes that of a new one. */
export const SNOW_STATE = {
  snow_mm: store("Snow", "Water equivalent of the snowpack"),
  albedo: memory("Albedo", "", "Of the snow's surface"),
  snow_density_kgm3: { ...memory("Snow density", "kg/m³", "ρs, or 0 without snow"), optional: true },
} as const satisfies Variables;

/** Depths are over the whole cell, during one step. */
export const SNOW_FLUXES = {
  precipitation_mm: flux("Precipitation", "As gauges would measure it, carried to the cells", "in"),
  precipitation_correction_mm: flux(
    "Precipitation correction",
    "Added for gauge catch and by the precipitation and snowfall factors",
    "in",
  ),
  rain_mm: flux("Rain", "Corrected"),
  snowfall_mm: flux("Snowfall", "Corrected"),
  melt_mm: flux("Snowmelt", "At the surface and the base"),
  snow_depth_m: diagnostic("Snow depth", "m", "Sd: the mean over the cell"),
  temperature_c: diagnostic("Temperature", "°C", "The day's mean"),
} as const satisfies Variables;

/** The parameters that can vary over the basin. A map has a value for each cell, and replaces the parameter. */
export const MAPPED_PARAMETERS = ["k_sl_mm_kd", "precipitation_factor"] as const;
export type ParameterMaps = Partial<Record<(typeof MAPPED_PARAMETERS)[number], Float64Array>>;

export interface SnowSetup {
  methods: { slope_radiation?: "noon" | "integrated"; snowfall?: "precipitation" | "depth" };
  parameterMaps?: ParameterMaps;
}

export type SnowParameters = Values<typeof SNOW_PARAMETERS> & Pick<WeatherParameters, "precipitation_factor">;

export interface Snow extends Frame<SnowSetup, SnowParameters>, Fields<typeof SNOW_STATE, typeof SNOW_FLUXES> {
  weather: CellWeather;
}

/** What falls or melts onto the ground in a step. */
export type Fallen = Record<"rain_mm" | "melt_mm", Port>;

export function createSnow(frame: Frame<SnowSetup, SnowParameters>, weather: CellWeather): Snow {
  return { ...frame, ...declare(SNOW_STATE, SNOW_FLUXES, frame.count), weather };
}
