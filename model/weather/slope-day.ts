import { RADIANS } from "../terrain/geo/earth.js";
import { MAX_ZENITH_RAD, sunsetAngleRad } from "./sun.js";

const TURNS = [-2 * Math.PI, 0, 2 * Math.PI];

/**
 * Usutani eqs. 6 to 9: the day's mean of cos θ, the cosine between the sun and a slope's normal. It counts only while
 * the sun is above both the horizon and the slope. `slope` is a tangent, and the aspect runs clockwise from north.
 */
export function meanIncidence(latRad: number, declination: number, slope: number, aspectDeg: number): number {
  const up = 1 / Math.sqrt(1 + slope * slope);
  const east = up * slope * Math.sin(aspectDeg * RADIANS);
  const north = up * slope * Math.cos(aspectDeg * RADIANS);
  // cos θ = a cos H + b sin H + c at the hour angle H.
  const a = Math.cos(declination) * (up * Math.cos(latRad) - north * Math.sin(latRad));
  const b = -Math.cos(declination) * east;
  const c = Math.sin(declination) * (up * Math.sin(latRad) + north * Math.cos(latRad));
  const middle = Math.atan2(b, a);
  const half = Math.acos(Math.max(-1, Math.min(1, -c / (Math.hypot(a, b) || Number.MIN_VALUE))));
  const sunset = sunsetAngleRad(latRad, declination);
  let integral = 0;
  // A steep slope that faces the pole is lit twice, in the morning and in the evening.
  for (const turn of TURNS) {
    const from = Math.max(-sunset, middle - half + turn);
    const to = Math.min(sunset, middle + half + turn);
    if (to > from)
      integral += a * (Math.sin(to) - Math.sin(from)) - b * (Math.cos(to) - Math.cos(from)) + c * (to - from);
  }
  return Math.max(0, integral) / (2 * Math.PI);
}

/** Usutani eq. 13, for each m² of the map as the snow's water is. It has the same upper bound as the noon ratio. */
export function dailyRadiationRatio(latRad: number, declination: number, slope: number, aspectDeg: number): number {
  const level = meanIncidence(latRad, declination, 0, 0);
  if (level === 0) return 1;
  const onSlope = meanIncidence(latRad, declination, slope, aspectDeg) * Math.sqrt(1 + slope * slope);
  return Math.min(onSlope / level, 1 + slope * Math.tan(MAX_ZENITH_RAD));
}
