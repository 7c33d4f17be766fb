import { byDistance, distanceKm, type Weigher } from "./sites.js";

/** A micrometre: a station at the target takes all the weight, without a division by zero. */
const TOUCHING_KM = 1e-9;

/** Usutani eq. 5 with a power of 1 over all stations, and Yoshida eq. 3.12 with a power of 2 over the nearest three. */
export function inverseDistance(power: number, nearest = Infinity): Weigher {
  return (stations) => (target) => {
    const awayKm = stations.map((station) => Math.max(TOUCHING_KM, distanceKm(station, target)));
    const weights = Float64Array.from(awayKm.map((km) => 1 / km ** power));
    if (nearest < stations.length) for (const station of byDistance(awayKm).slice(nearest)) weights[station] = 0;
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    return weights.map((weight) => weight / total);
  };
}
