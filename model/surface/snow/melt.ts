import { exp } from "../../core/elementary.js";
import { saturationKpa } from "../../weather/air.js";

const FUSION_J_PER_KG = 0.33e6;
const VAPORISATION_J_PER_KG = 2.5e6;
const WATER_HEAT_J_PER_KG_K = 4186;
const AIR_HEAT_J_PER_KG_K = 1005;
/** Yoshida eq. 4.3: the melt from 1 W/m² over a day. */
const MELT_MM_PER_WM2 = 86_400 / FUSION_J_PER_KG;
const MIN_ALBEDO = 0.4;
/** No energy melts snow at or below this daily mean (eq. 4.3). */
const NO_MELT_C = -3;
const CONDENSATION_FROM_C = 7;

/** A day over a snow surface. */
export interface SnowDay {
  temperatureC: number;
  /** On the slope. */
  shortwaveWm2: number;
  sunshineRatio: number;
  rainMmD: number;
  pressureKpa: number;
}

/** Yoshida eq. 4.12, held at the minimum albedo or above. */
export function freshAlbedo(temperatureC: number): number {
  return Math.max(MIN_ALBEDO, Math.min(0.88, 0.76 - 0.12 * temperatureC));
}

/** Yoshida eqs. 4.11 and 4.13. */
export function agedAlbedo(albedo: number, temperatureC: number, days: number): number {
  const decayDays = temperatureC < 0.1 ? 4.5 - 4.9 * temperatureC : 4;
  return MIN_ALBEDO + (albedo - MIN_ALBEDO) * exp(-days / decayDays);
}

/** Yoshida eqs. 4.2 and 4.14. */
export function netRadiationWm2(day: SnowDay, albedo: number): number {
  return (1 - albedo) * day.shortwaveWm2 - 53.01 * day.sunshineRatio - 11.08;
}

/** Yoshida eqs. 4.15 to 4.17: melt by sensible heat, and by condensation on warm rainy days. */
export function turbulentMeltMmD({ temperatureC, rainMmD, pressureKpa }: SnowDay, kSl: number): number {
  if (temperatureC <= 0) return 0;
  if (temperatureC < CONDENSATION_FROM_C || rainMmD === 0) return kSl * temperatureC;
  const humidityExcess = (0.622 * (saturationKpa(temperatureC) - 0.611)) / pressureKpa;
  return kSl * (temperatureC + (VAPORISATION_J_PER_KG / AIR_HEAT_J_PER_KG_K) * humidityExcess);
}

/** Qr of Yoshida eq. 4.1: rain cools from the air's temperature to 0 °C. */
export function rainMeltMmD({ temperatureC, rainMmD }: SnowDay): number {
  return (rainMmD * WATER_HEAT_J_PER_KG_K * Math.max(0, temperatureC)) / FUSION_J_PER_KG;
}

/** Yoshida eqs. 4.1 and 4.3: melt at the surface, which fades out between 0 and −3 °C. */
export function surfaceMeltMmD(day: SnowDay, radiationWm2: number, kSl: number): number {
  if (day.temperatureC <= NO_MELT_C) return 0;
  const meltMmD = radiationWm2 * MELT_MM_PER_WM2 + turbulentMeltMmD(day, kSl) + rainMeltMmD(day);
  return Math.max(0, meltMmD) * Math.min(1, 1 - day.temperatureC / NO_MELT_C);
}
