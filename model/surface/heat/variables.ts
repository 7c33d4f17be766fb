import { diagnostic, flux, type Variables } from "../../core/variables.js";

/** What the two-layer heat balance adds to any model's results. */
export const HEAT_FLUXES = {
  condensation_mm: flux("Condensation", "Dew and frost", "in"),
  interception_loss_mm: flux("Interception loss", "I: the part of evapotranspiration that comes from a wet canopy"),
  transpiration_mm: flux("Transpiration", "Ev: the part that comes from a dry canopy"),
  ground_evaporation_mm: flux("Ground evaporation", "Eg: the part that comes from soil and open water"),
  snow_evaporation_mm: flux("Snow evaporation", "e: the part that comes from the snowpack"),
  wind_ms: diagnostic("Wind", "m/s", "At 2 m, as the heat balances take it"),
  canopy_temperature_c: diagnostic("Canopy temperature", "°C", "Tv"),
  ground_temperature_c: diagnostic("Ground temperature", "°C", "Tg: of the soil's or the snow's surface"),
  sensible_heat_wm2: diagnostic("Sensible heat", "W/m²", "Hg + Hv, upward"),
  heat_residual_wm2: diagnostic("Heat residual", "W/m²", "What the worse of the two layers' balances lacks"),
} as const satisfies Variables;

export type HeatFluxes = Record<keyof typeof HEAT_FLUXES, Float64Array>;
