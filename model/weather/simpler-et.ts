/** The two other estimates of reference evapotranspiration that Sakaguchi 2.2.2 names, in mm a day. */
import { MM_PER_MJ, netRadiationMj, psychrometricKpaPerC, type ReferenceDay, saturationSlopeKpaPerC } from "./fao56.js";

/** Priestley and Taylor (1972), with their coefficient for a wet surface. */
export function priestleyTaylorMm(day: ReferenceDay): number {
  const slope = saturationSlopeKpaPerC(day.temperatureC);
  return Math.max(
    0,
    (1.26 * MM_PER_MJ * slope * netRadiationMj(day)) / (slope + psychrometricKpaPerC(day.pressureKpa)),
  );
}

/** Hargreaves and Samani (1985); FAO-56 eq. 52. */
export function hargreavesMm(temperatureC: number, rangeC: number, extraterrestrialMj: number): number {
  return Math.max(0, 0.0023 * (temperatureC + 17.8) * Math.sqrt(Math.max(0, rangeC)) * MM_PER_MJ * extraterrestrialMj);
}
