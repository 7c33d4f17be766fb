import { saturationKpa } from "./air.js";

const STEFAN_BOLTZMANN_MJ_PER_DAY = 4.903e-9;
const GRASS_ALBEDO = 0.23;
/** The water that a MJ/m² evaporates. */
export const MM_PER_MJ = 0.408;

/** A day's weather over reference grass. */
export interface ReferenceDay {
  temperatureC: number;
  tminC: number;
  tmaxC: number;
  /** The mean of the saturation pressures at tmin and tmax (Yoshida eq. 2.27). */
  saturationKpa: number;
  vapourKpa: number;
  wind2mMs: number;
  shortwaveMj: number;
  clearSkyMj: number;
  pressureKpa: number;
}

/** Yoshida eq. 2.24; FAO-56 eq. 8. */
export function psychrometricKpaPerC(pressureKpa: number): number {
  return 0.665e-3 * pressureKpa;
}

/** Yoshida eq. 2.23; FAO-56 eq. 13. */
export function saturationSlopeKpaPerC(temperatureC: number): number {
  const shifted = temperatureC + 237.3;
  return (4098 * saturationKpa(temperatureC)) / (shifted * shifted);
}

/** Yoshida eq. 2.30; FAO-56 eq. 39. Rs/Rso is held from 0.3 to 1, as ASCE-EWRI (2005) does. */
export function netLongwaveMj(
  day: Pick<ReferenceDay, "tminC" | "tmaxC" | "vapourKpa" | "shortwaveMj" | "clearSkyMj">,
): number {
  const minSquared = (day.tminC + 273.16) * (day.tminC + 273.16);
  const maxSquared = (day.tmaxC + 273.16) * (day.tmaxC + 273.16);
  const emitted = (STEFAN_BOLTZMANN_MJ_PER_DAY * (minSquared * minSquared + maxSquared * maxSquared)) / 2;
  const clearness = day.clearSkyMj > 0 ? Math.max(0.3, Math.min(1, day.shortwaveMj / day.clearSkyMj)) : 0.3;
  return emitted * (0.34 - 0.14 * Math.sqrt(day.vapourKpa)) * (1.35 * clearness - 0.35);
}

export function netRadiationMj(day: ReferenceDay): number {
  return (1 - GRASS_ALBEDO) * day.shortwaveMj - netLongwaveMj(day);
}

/** Yoshida eqs. 2.15, 2.28 and 2.29; FAO-56 eq. 6: reference evapotranspiration in mm a day. Dew counts as 0. */
export function referenceEtMm(day: ReferenceDay): number {
  const slope = saturationSlopeKpaPerC(day.temperatureC);
  const gamma = psychrometricKpaPerC(day.pressureKpa);
  const drying = (900 / (day.temperatureC + 273)) * day.wind2mMs * Math.max(0, day.saturationKpa - day.vapourKpa);
  return Math.max(
    0,
    (MM_PER_MJ * slope * netRadiationMj(day) + gamma * drying) / (slope + gamma * (1 + 0.34 * day.wind2mMs)),
  );
}
