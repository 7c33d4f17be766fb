import { inverse, Matrix } from "ml-matrix";
import { byDistance, distanceKm, type Site, type Weigher } from "./sites.js";
import { semivariance, type Variogram } from "./variogram.js";

/** The search takes in this many stations, even from beyond its radius. */
const FEWEST = 3;
/** The least γ between two stations, as a share of the greatest. Two at one place would make the system singular. */
const LEAST_SHARE = 1e-9;

/** Usutani eqs. 3 and 4, with the Lagrange multiplier that the print omits. The system is inverted once, for any target. */
export function solveKriging(
  stations: readonly Site[],
  variogram: Variogram,
): (target: Site) => { weights: Float64Array; variance: number } {
  const count = stations.length;
  const between = stations.map((a) => stations.map((b) => semivariance(variogram, distanceKm(a, b))));
  // Scaled to 1, so that the precision does not depend on the variable's unit.
  const scale = between.reduce((greatest, row) => Math.max(greatest, ...row), 0) || 1;
  const system = Matrix.ones(count + 1, count + 1);
  for (let a = 0; a < count; a++)
    for (let b = 0; b < count; b++) system.set(a, b, Math.max(LEAST_SHARE, between[a][b] / scale));
  for (let a = 0; a <= count; a++) system.set(a, a, 0);
  const inverted = Float64Array.from(inverse(system).to1DArray());
  const toTarget = new Float64Array(count + 1).fill(1);

  return (target) => {
    const touching: number[] = [];
    for (let a = 0; a < count; a++) {
      const km = distanceKm(stations[a], target);
      toTarget[a] = semivariance(variogram, km) / scale;
      if (km === 0) touching.push(a);
    }
    // γ(0) = 0 makes a station exact at its own place, which two that differ there cannot both be.
    if (touching.length === 1) toTarget[touching[0]] = 0;
    const solution = new Float64Array(count + 1);
    let variance = 0;
    for (let a = 0, at = 0; a <= count; a++) {
      let sum = 0;
      for (let b = 0; b <= count; b++) sum += inverted[at++] * toTarget[b];
      solution[a] = sum;
      variance += sum * toTarget[a] * scale;
    }
    return { weights: solution.subarray(0, count), variance };
  };
}

/** Ordinary kriging from the stations within a radius. Places with the same neighbours share one system. */
export function kriging(variogram: Variogram, radiusKm = Infinity): Weigher {
  return (stations) => {
    const systems = new Map<string, ReturnType<typeof solveKriging>>();
    return (target) => {
      const awayKm = stations.map((station) => distanceKm(station, target));
      let near = [...awayKm.keys()].filter((station) => awayKm[station] <= radiusKm);
      if (near.length < FEWEST) near = byDistance(awayKm).slice(0, FEWEST);
      const key = String.fromCharCode(...near);
      const solve =
        systems.get(key) ??
        solveKriging(
          near.map((station) => stations[station]),
          variogram,
        );
      systems.set(key, solve);
      const weights = new Float64Array(stations.length);
      solve(target).weights.forEach((weight, i) => {
        weights[near[i]] = weight;
      });
      return weights;
    };
  };
}
