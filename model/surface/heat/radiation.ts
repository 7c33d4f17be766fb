import { exp, log } from "../../core/elementary.js";

export const KELVIN = 273.15;
const STEFAN_BOLTZMANN = 5.67e-8;

export function blackBodyWm2(temperatureC: number): number {
  const squared = (temperatureC + KELVIN) * (temperatureC + KELVIN);
  return STEFAN_BOLTZMANN * squared * squared;
}

/** Brutsaert (1975), with the vapour pressure in hPa. */
export function clearSkyEmissivity(temperatureC: number, vapourKpa: number): number {
  return Math.min(1, 1.24 * exp(log((10 * vapourKpa) / (temperatureC + KELVIN)) / 7));
}

/** L↓ from a sky whose cloudy share radiates as a black body at the air's temperature. */
export function skyLongwaveWm2(temperatureC: number, vapourKpa: number, cloudShare: number): number {
  return (cloudShare + (1 - cloudShare) * clearSkyEmissivity(temperatureC, vapourKpa)) * blackBodyWm2(temperatureC);
}

/** The share of a clear day's short-wave radiation that is missing. The polar night counts as half cloudy. */
export function cloudShare(shortwaveMj: number, clearSkyMj: number): number {
  return clearSkyMj > 0 ? Math.max(0, 1 - shortwaveMj / clearSkyMj) : 0.5;
}
