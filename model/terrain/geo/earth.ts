/** Longitude and latitude in degrees, WGS84. */
export type LonLat = readonly [lon: number, lat: number];

export const RADIANS = Math.PI / 180;
const SEMI_MAJOR_AXIS_M = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;

/** Metres east and north from one point to a nearby one, from the ellipsoid's curvature between them. */
export function offsetM(from: LonLat, to: LonLat): [east: number, north: number] {
  const lat = ((from[1] + to[1]) / 2) * RADIANS;
  const w = 1 - ECCENTRICITY_SQUARED * Math.sin(lat) ** 2;
  const primeVerticalM = SEMI_MAJOR_AXIS_M / Math.sqrt(w);
  const meridianM = (primeVerticalM * (1 - ECCENTRICITY_SQUARED)) / w;
  const eastDegrees = to[0] - from[0] - 360 * Math.round((to[0] - from[0]) / 360);
  return [eastDegrees * RADIANS * primeVerticalM * Math.cos(lat), (to[1] - from[1]) * RADIANS * meridianM];
}

export function distanceM(from: LonLat, to: LonLat): number {
  return Math.hypot(...offsetM(from, to));
}

export function formatLonLat([lon, lat]: LonLat): string {
  return `lon ${lon.toFixed(4)}, lat ${lat.toFixed(4)}`;
}
