import { RADIANS } from "../geo/earth.js";
import type { Cells } from "../terrain/cells.js";
import type { Station } from "./forcing.js";

const NEAREST = 3;
/** About (6 mm)² on the unit sphere. It gives a station on a cell's centre all the weight, without dividing by zero. */
const TOUCHING = 1e-18;

/** Every station, nearest first, for each cell. */
export class StationRanking {
  readonly cellCount: number;
  readonly stationCount: number;
  readonly ranked: Uint16Array;
  private readonly cellXyz: Float64Array;
  private readonly stationXyz: Float64Array;

  constructor(cells: Pick<Cells, "count" | "lon" | "lat">, stations: readonly Pick<Station, "lon" | "lat">[]) {
    this.cellCount = cells.count;
    this.stationCount = stations.length;
    this.cellXyz = new Float64Array(3 * cells.count);
    for (let cell = 0; cell < cells.count; cell++)
      this.cellXyz.set(onSphere(cells.lon[cell], cells.lat[cell]), 3 * cell);
    this.stationXyz = Float64Array.from(stations.flatMap(({ lon, lat }) => onSphere(lon, lat)));
    this.ranked = new Uint16Array(cells.count * stations.length);
    const order = stations.map((_, station) => station);
    const distances = new Float64Array(stations.length);
    for (let cell = 0; cell < cells.count; cell++) {
      for (const station of order) distances[station] = this.squaredDistance(cell, station);
      order.sort((a, b) => distances[a] - distances[b] || a - b);
      this.ranked.set(order, cell * stations.length);
    }
  }

  squaredDistance(cell: number, station: number): number {
    let sum = TOUCHING;
    for (let axis = 0; axis < 3; axis++)
      sum += (this.cellXyz[3 * cell + axis] - this.stationXyz[3 * station + axis]) ** 2;
    return sum;
  }
}

function onSphere(lon: number, lat: number): number[] {
  const radius = Math.cos(lat * RADIANS);
  return [radius * Math.cos(lon * RADIANS), radius * Math.sin(lon * RADIANS), Math.sin(lat * RADIANS)];
}

/** Yoshida eqs. 3.11 and 3.12: weights of 1/d² on the three nearest stations that have a value. */
export class InverseDistance {
  private readonly reporting: Uint8Array;
  private readonly sources: Uint16Array;
  private readonly weights: Float64Array;

  constructor(private readonly ranking: StationRanking) {
    this.reporting = new Uint8Array(ranking.stationCount);
    this.sources = new Uint16Array(NEAREST * ranking.cellCount);
    this.weights = new Float64Array(NEAREST * ranking.cellCount);
  }

  /** `atStations` is NaN where a station has no value; at least one must have. */
  interpolate(atStations: Float64Array, atCells: Float64Array): void {
    if (this.noteWhoReports(atStations)) this.reweigh();
    const { sources, weights } = this;
    for (let cell = 0, i = 0; cell < atCells.length; cell++, i += NEAREST) {
      atCells[cell] =
        weights[i] * atStations[sources[i]] +
        weights[i + 1] * atStations[sources[i + 1]] +
        weights[i + 2] * atStations[sources[i + 2]];
    }
  }

  private noteWhoReports(atStations: Float64Array): boolean {
    let changed = false;
    for (let station = 0; station < atStations.length; station++) {
      const reports = Number.isNaN(atStations[station]) ? 0 : 1;
      changed ||= reports !== this.reporting[station];
      this.reporting[station] = reports;
    }
    return changed;
  }

  private reweigh(): void {
    const { ranking, reporting, sources, weights } = this;
    for (let cell = 0; cell < ranking.cellCount; cell++) {
      const first = NEAREST * cell;
      let found = 0;
      let total = 0;
      for (let rank = 0; rank < ranking.stationCount && found < NEAREST; rank++) {
        const station = ranking.ranked[cell * ranking.stationCount + rank];
        if (!reporting[station]) continue;
        sources[first + found] = station;
        weights[first + found] = 1 / ranking.squaredDistance(cell, station);
        total += weights[first + found++];
      }
      for (let i = 0; i < NEAREST; i++) {
        if (i >= found) sources[first + i] = sources[first];
        weights[first + i] = i < found ? weights[first + i] / total : 0;
      }
    }
  }
}
