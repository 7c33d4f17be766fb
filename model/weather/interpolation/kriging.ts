import { krigeNetwork } from "./kriging-network.js";
import { searchAndSolve } from "./kriging-search.js";
import { KrigingSystem, pairStations } from "./kriging-system.js";
import { distanceKm, type Site, type Weigher } from "./sites.js";
import type { Variogram } from "./variogram.js";

/** Ordinary kriging from the stations within a radius. */
export function kriging(variogram: Variogram, radiusKm = Infinity): Weigher {
  const weigher: Weigher = (stations) => {
    const [solve, all] = [searchAndSolve(pairStations(stations, variogram), radiusKm), [...stations.keys()]];
    return (target) => amongAll(solve(all, target), stations.length);
  };
  weigher.forNetwork = (stations, usual, targets) =>
    krigeNetwork(pairStations(stations, variogram), usual, targets, radiusKm);
  weigher.leaveEachOut = (stations) => leaveEachOut(stations, variogram, radiusKm);
  return weigher;
}

/** Where a station has all the others in reach, their weights are −B[:, i] / B[i, i], with B the system's inverse (Dubrule's formula). */
function leaveEachOut(stations: readonly Site[], variogram: Variogram, radiusKm: number): Float64Array[] {
  const [pairs, all] = [pairStations(stations, variogram), [...stations.keys()]];
  const solve = searchAndSolve(pairs, radiusKm);
  let whole: KrigingSystem | undefined;
  return stations.map((site, station) => {
    const others = all.filter((other) => other !== station);
    const awayKm = others.map((other) => distanceKm(stations[other], site));
    if (awayKm.some((km) => km === 0 || km > radiusKm)) return amongAll(solve(others, site), stations.length);
    whole ??= new KrigingSystem(pairs, all);
    const column = whole.inverseColumn(station);
    return column.map((value, other) => (other === station ? 0 : -value / column[station]));
  });
}

function amongAll({ members, weights }: ReturnType<ReturnType<typeof searchAndSolve>>, count: number): Float64Array {
  const all = new Float64Array(count);
  for (let a = 0; a < members.length; a++) all[members[a]] = weights[a];
  return all;
}
