import { Curve } from "../core/curve.js";

/** Yoshida eq. 2.25; FAO-56 eq. 7. */
export function pressureKpa(elevationM: number): number {
  return 101.3 * ((293 - 0.0065 * elevationM) / 293) ** 5.26;
}

/** FAO-56 eq. 11, tabulated to better than one part in a million. */
const SATURATION = new Curve(-120, 80, 12_800).tabulate(
  (temperatureC) => 0.6108 * Math.exp((17.27 * temperatureC) / (temperatureC + 237.3)),
);

export function saturationKpa(temperatureC: number): number {
  return SATURATION.at(temperatureC);
}

/** Tetens' formula over ice, which meets that over water at 0 °C. */
const ICE_SATURATION = new Curve(-120, 80, 12_800).tabulate(
  (temperatureC) => 0.6108 * Math.exp((21.875 * temperatureC) / (temperatureC + 265.5)),
);

export function iceSaturationKpa(temperatureC: number): number {
  return ICE_SATURATION.at(temperatureC);
}

/** Yoshida eq. 2.26; FAO-56 eq. 17. The air is dampest when it is coldest. */
export function vapourFromExtremesKpa(atTminKpa: number, atTmaxKpa: number, maxPct: number, minPct: number): number {
  return (atTminKpa * maxPct + atTmaxKpa * minPct) / 200;
}

/** FAO-56 eq. 19. */
export function vapourFromMeanKpa(atTminKpa: number, atTmaxKpa: number, meanPct: number): number {
  return ((atTminKpa + atTmaxKpa) * meanPct) / 200;
}

/** FAO-56 eq. 47: wind at 2 m over wind at another height. */
export function windRatioTo2m(heightM: number): number {
  return 4.87 / Math.log(67.8 * heightM - 5.42);
}
