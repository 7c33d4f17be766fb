/** A made-up basin with the Seki's published size and character (Yoshida 3.3.1). Positions are km east and north of the mouth. */
import { type LonLat, offsetM } from "../../../model/terrain/geo/earth.js";

export type Km = readonly [east: number, north: number];

export const MOUTH: LonLat = [138.25, 37.18];
/** Shrinks the sketch below to the published 1,140 km². */
const SCALE = 0.9592;
const [KM_PER_LON, KM_PER_LAT] = offsetM([138, 36.5], [139, 37.5]).map((metres) => metres / 1000 / SCALE);

export function toLonLat([east, north]: Km): LonLat {
  return [Number((MOUTH[0] + east / KM_PER_LON).toFixed(5)), Number((MOUTH[1] + north / KM_PER_LAT).toFixed(5))];
}

export function toKm([lon, lat]: LonLat): Km {
  return [(lon - MOUTH[0]) * KM_PER_LON, (lat - MOUTH[1]) * KM_PER_LAT];
}

// biome-ignore format: a path reads better as a list of points
export const DIVIDE: Km[] = [
  [-1.2, -0.3], [-5, -3.2], [-8.6, -7], [-9.6, -13], [-11.8, -19], [-14.2, -25], [-19.2, -28.4], [-21.4, -33.5], [-19.6, -39.5],
  [-14.5, -43.6], [-8.5, -44.6], [-3.4, -44], [0.8, -40.6], [3.4, -35.4], [7.6, -29.4], [9.8, -23.6], [14.2, -19.6], [19.4, -17.8],
  [24.4, -16], [27.4, -10.4], [26.8, -4.6], [22.4, -1.2], [16.4, 0.4], [10.6, 2.6], [5.4, 2.4], [1.2, 0.5],
];

/** Each river from its mouth up, as east, north and the bed's height in metres. */
// biome-ignore format: a path reads better as a list of points
export const RIVERS: (readonly [number, number, number])[][] = [
  [[0, 0, 0.5], [0.6, -3.5, 3], [1.2, -7.2, 8], [1, -12, 20], [2.2, -17.6, 58], [2, -21.5, 120], [0.6, -27, 290], [-1.2, -32.5, 480],
    [-4.2, -36.2, 660], [-9.5, -37.8, 900], [-15, -35.8, 1200], [-18, -31.5, 1500]],
  [[0.2, -1, 1], [5, -1.6, 4], [10, -3, 10], [15, -4, 30], [20, -6.4, 90], [23.4, -11.4, 260]],
  [[15, -4, 30], [17.2, -9.4, 100], [18.6, -14.6, 330]],
  [[5, -1.6, 4], [6.4, -6.4, 12], [9.6, -10.6, 45], [13.6, -15, 260]],
  [[1.1, -9.4, 13], [4.4, -13.6, 32], [7, -19, 150], [7, -24, 420]],
  [[1.1, -8.4, 10], [-2, -13.4, 36], [-4, -19.4, 150], [-7.6, -23.6, 480], [-11.4, -26.6, 1000]],
  [[0.5, -3, 3], [-3, -5.4, 20], [-5.8, -8.6, 110], [-7, -12, 330]],
  [[1.4, -24, 195], [-3.4, -28.4, 520], [-7.6, -31, 1100]],
  [[-2.8, -34.4, 570], [-2.8, -39, 655], [-6.4, -42.4, 760]],
  [[1.4, -24, 195], [3.8, -28, 400], [2.2, -33.4, 700]],
];

export const VOLCANO = { at: [-12.2, -31.4] as Km, heightM: 2400 };
export const LAKE = { at: [-2.8, -39] as Km, radiusKm: 1.2 };
export const TOWNS: Km[] = [
  [-0.8, -7.8],
  [-0.6, -2.2],
  [0.4, -17],
];

/** How far a place is from the coastal plain: 0 on it, rising to 1 in the hills. */
export function hilliness([east, north]: Km): number {
  const reach = Math.hypot((east - 3.4 - 0.12 * (north + 6)) / 7.4, (north + 5.5) / 13);
  return Math.max(0, Math.min(1, (reach - 0.85) / 0.55));
}

export function isSea([east, north]: Km): boolean {
  return north > 0.15 + (east < 0 ? 0.3 : 0.55) * east;
}

export function distanceKm(a: Km, b: Km): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
