import type { Cells } from "../../terrain/cells.js";
import { offsetM } from "../../terrain/geo/earth.js";
import type { Station } from "../forcing.js";

export interface Site {
  eastKm: number;
  northKm: number;
  elevationM: number;
}

/**
 * A method of interpolation. Given the stations that have a value, it gives their weights for any place.
 * The weights sum to 1, and do not depend on the values.
 */
export interface Weigher {
  (stations: readonly Site[]): (target: Site) => Float64Array;
  /** A quicker way to the same weights at fixed targets, for any set among the `usual` stations. */
  forNetwork?(stations: readonly Site[], usual: readonly number[], targets: readonly Site[]): NetworkWeights;
  /** The same estimates at fixed targets, for a method that needs no weights of each set of stations. */
  estimator?(stations: readonly Site[], targets: readonly Site[]): Estimator;
  /** A quicker way to each station's weights from the others. Its own is 0. */
  leaveEachOut?(stations: readonly Site[]): Float64Array[];
}

/** Writes each target's value. `values` are those of the `reporting` stations, in their order. */
export type Estimator = (reporting: readonly number[], values: Float64Array, atTargets: Float64Array) => void;

/** A row of the reporting stations' weights for each target. */
export type NetworkWeights = (reporting: readonly number[]) => Float64Array;

export function distanceKm(a: Site, b: Site): number {
  return Math.sqrt((a.eastKm - b.eastKm) ** 2 + (a.northKm - b.northKm) ** 2);
}

/** The plane is centred on a station, so that a cell's weather does not depend on which other cells are simulated. */
export function onPlane(stations: readonly Station[], cells: Cells): Record<"stations" | "cells", Site[]> {
  const site = (lon: number, lat: number, elevationM: number): Site => {
    const [eastM, northM] = offsetM([stations[0].lon, stations[0].lat], [lon, lat]);
    return { eastKm: eastM / 1000, northKm: northM / 1000, elevationM };
  };
  return {
    stations: stations.map(({ lon, lat, elevationM }) => site(lon, lat, elevationM)),
    cells: Array.from(cells.lon, (lon, cell) => site(lon, cells.lat[cell], cells.elevationM[cell])),
  };
}

/** The indices of the `count` least distances, nearest first. Of equals, the earlier comes first. */
export function nearestOf(away: ArrayLike<number>, count: number): number[] {
  const nearest: number[] = [];
  for (let station = 0; station < away.length; station++) {
    let rank = nearest.length;
    for (; rank > 0 && away[station] < away[nearest[rank - 1]]; rank--)
      if (rank < count) nearest[rank] = nearest[rank - 1];
    if (rank < count) nearest[rank] = station;
  }
  return nearest;
}
