import { RADIANS } from "../terrain/geo/earth.js";

export const MJ_PER_DAY_TO_WM2 = 1e6 / 86_400;
const SOLAR_CONSTANT_MJ_PER_MINUTE = 0.082;
/** Refraction lifts the sun at the horizon by this angle (Yoshida eq. 4.7). */
export const HORIZON_REFRACTION_RAD = 0.01;
/** The noon ratio has no bound as the sun nears the horizon, where little of the light is direct. */
export const MAX_ZENITH_RAD = 80 * RADIANS;

/** Yoshida eq. 2.34; FAO-56 eq. 23. */
export function inverseSunDistance(dayOfYear: number): number {
  return 1 + 0.033 * Math.cos(((2 * Math.PI) / 365) * dayOfYear);
}

/** Yoshida eq. 2.35; FAO-56 eq. 24. */
export function declinationRad(dayOfYear: number): number {
  return 0.409 * Math.sin(((2 * Math.PI) / 365) * dayOfYear - 1.39);
}

/** Yoshida eqs. 2.36 and 4.6; FAO-56 eq. 25. It is 0 in polar night and π in polar day. */
export function sunsetAngleRad(latRad: number, declination: number, refractionRad = 0): number {
  const cosine =
    (-Math.sin(refractionRad) - Math.sin(latRad) * Math.sin(declination)) / (Math.cos(latRad) * Math.cos(declination));
  return Math.acos(Math.max(-1, Math.min(1, cosine)));
}

/** Yoshida eq. 4.7; FAO-56 eq. 34. */
export function daylightHours(sunsetAngle: number): number {
  return (24 / Math.PI) * sunsetAngle;
}

/** Yoshida eqs. 2.33 and 4.5; FAO-56 eq. 21: a day's radiation on level ground above the atmosphere. */
export function extraterrestrialMj(latRad: number, dayOfYear: number): number {
  const declination = declinationRad(dayOfYear);
  const sunset = sunsetAngleRad(latRad, declination);
  const geometry =
    sunset * Math.sin(latRad) * Math.sin(declination) + Math.cos(latRad) * Math.cos(declination) * Math.sin(sunset);
  return (1440 / Math.PI) * SOLAR_CONSTANT_MJ_PER_MINUTE * inverseSunDistance(dayOfYear) * geometry;
}

/** Yoshida eq. 4.4 (Kondo et al. 1991): the share of extraterrestrial radiation that reaches the ground. */
export function transmissionFromSunshine(sunshineRatio: number): number {
  return sunshineRatio > 0 ? 0.244 + 0.511 * sunshineRatio : 0.118;
}

/** The inverse of eq. 4.4. */
export function sunshineFromTransmission(transmission: number): number {
  return Math.max(0, Math.min(1, (transmission - 0.244) / 0.511));
}

/** Yoshida eq. 2.31; FAO-56 eq. 37. */
export function clearSkyTransmission(elevationM: number): number {
  return 0.75 + 2e-5 * elevationM;
}

/** Yoshida eq. 2.32; FAO-56 eq. 50. */
export function transmissionFromRange(temperatureRangeC: number): number {
  return 0.16 * Math.sqrt(temperatureRangeC);
}

/** tan θ cos β of Yoshida eq. 4.8: the part of a slope that faces south. */
export function southwardTilt(slope: number, aspectDeg: number): number {
  return -slope * Math.cos(aspectDeg * RADIANS);
}

/** tan(φ − δ): the tangent of the sun's zenith angle at noon, positive when the sun stands in the south. */
export function noonZenithTangent(latRad: number, declination: number): number {
  return Math.tan(Math.max(-MAX_ZENITH_RAD, Math.min(MAX_ZENITH_RAD, latRad - declination)));
}

/** Yoshida eqs. 4.8 to 4.10: radiation on a slope over that on level ground, at noon. */
export function slopeRadiationRatio(tilt: number, zenithTangent: number): number {
  return Math.max(0, 1 + tilt * zenithTangent);
}

/** The sun's daily course by bands of 0.01° of latitude, which spares every cell its own trigonometry. */
export class SunBands {
  readonly bandOfCell: Int32Array;
  readonly extraterrestrialMj: Float64Array;
  readonly daylightH: Float64Array;
  readonly zenithTangent: Float64Array;
  private readonly latRad: Float64Array;

  constructor(cellLat: Float64Array) {
    const hundredths = Array.from(cellLat, (lat) => Math.round(lat * 100));
    const bands = new Map([...new Set(hundredths)].map((lat, band) => [lat, band]));
    this.bandOfCell = Int32Array.from(hundredths, (lat) => bands.get(lat) ?? 0);
    this.latRad = Float64Array.from(bands.keys(), (lat) => (lat / 100) * RADIANS);
    this.extraterrestrialMj = new Float64Array(bands.size);
    this.daylightH = new Float64Array(bands.size);
    this.zenithTangent = new Float64Array(bands.size);
  }

  moveTo(dayOfYear: number): void {
    const declination = declinationRad(dayOfYear);
    for (let band = 0; band < this.latRad.length; band++) {
      const lat = this.latRad[band];
      this.extraterrestrialMj[band] = extraterrestrialMj(lat, dayOfYear);
      this.daylightH[band] = daylightHours(sunsetAngleRad(lat, declination, HORIZON_REFRACTION_RAD));
      this.zenithTangent[band] = noonZenithTangent(lat, declination);
    }
  }
}
