import type { Cells } from "../../terrain/cells.js";
import { RADIANS } from "../../terrain/geo/earth.js";
import type { Station } from "../forcing.js";
import type { Spread } from "./spread.js";

const NEAREST = 3;
/** About (6 mm)² on the unit sphere. It gives a station on a cell's centre all the weight, without dividing by zero. */
const TOUCHING = 1e-18;

type Places = Pick<Cells, "count" | "lon" | "lat">;

/** Every station, nearest first, for each cell. */
class StationRanking {
  readonly ranked: Uint16Array;
  readonly stationCount: number;
  /** The cells, with those that have the same nearest stations together. */
  readonly cellsByStations: Int32Array;
  private readonly cellXyz: Float64Array;
  private readonly stationXyz: Float64Array;

  constructor(cells: Places, stations: readonly Pick<Station, "lon" | "lat">[]) {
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
    this.stationCount = stations.length;
    const compared = Math.min(NEAREST + 1, stations.length);
    this.cellsByStations = Int32Array.from({ length: cells.count }, (_, cell) => cell).sort((a, b) => {
      for (let rank = 0; rank < compared; rank++) {
        const gap = this.ranked[a * stations.length + rank] - this.ranked[b * stations.length + rank];
        if (gap !== 0) return gap;
      }
      return a - b;
    });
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

/** Carries several fields from the stations to the cells. */
export interface Interpolator {
  /** The values at the cells, for each field. */
  fields: Float64Array[];
  /** Filled by the caller before each call: NaN where a station has no value. At least one must have. */
  atStations: Float64Array;
  /** For each field, a method that replaces the default. */
  spreads: (Spread | undefined)[];
  interpolate(field: number): void;
}

/** The weights for one set of reporting stations. A run of cells that draw on the same stations reads their values once. */
class NearestWeights {
  readonly reporting: Uint8Array;
  private readonly weights: Float64Array;
  /** For each run, its stations and then its end. */
  private runs = new Int32Array();

  constructor(private readonly ranking: StationRanking) {
    this.reporting = new Uint8Array(ranking.stationCount);
    this.weights = new Float64Array(NEAREST * ranking.cellsByStations.length);
  }

  fits(atStations: Float64Array): boolean {
    const { reporting } = this;
    for (let station = 0; station < reporting.length; station++)
      if (Number.isNaN(atStations[station]) === (reporting[station] === 1)) return false;
    return true;
  }

  /** Yoshida eqs. 3.11 and 3.12: weights of 1/d² on the three nearest stations that have a value. */
  reweigh(atStations: Float64Array): this {
    const { ranking, reporting, weights } = this;
    const { ranked, cellsByStations, stationCount } = ranking;
    for (let station = 0; station < stationCount; station++)
      reporting[station] = Number.isNaN(atStations[station]) ? 0 : 1;
    const runs: number[] = [];
    const sources = new Int32Array(NEAREST);
    for (let place = 0; place < cellsByStations.length; place++) {
      const cell = cellsByStations[place];
      const first = NEAREST * place;
      let found = 0;
      let total = 0;
      for (let rank = 0; rank < stationCount && found < NEAREST; rank++) {
        const station = ranked[cell * stationCount + rank];
        if (!reporting[station]) continue;
        sources[found] = station;
        weights[first + found] = 1 / ranking.squaredDistance(cell, station);
        total += weights[first + found++];
      }
      for (let i = 0; i < NEAREST; i++) {
        if (i >= found) sources[i] = sources[0];
        weights[first + i] = i < found ? weights[first + i] / total : 0;
      }
      const last = runs.length - NEAREST - 1;
      if (last >= 0 && runs[last] === sources[0] && runs[last + 1] === sources[1] && runs[last + 2] === sources[2])
        runs[last + NEAREST]++;
      else runs.push(sources[0], sources[1], sources[2], place + 1);
    }
    this.runs = Int32Array.from(runs);
    return this;
  }

  spread(atStations: Float64Array, atCells: Float64Array): void {
    const { runs, weights } = this;
    const { cellsByStations } = this.ranking;
    for (let run = 0, place = 0, i = 0; run < runs.length; run += NEAREST + 1) {
      const first = atStations[runs[run]];
      const second = atStations[runs[run + 1]];
      const third = atStations[runs[run + 2]];
      const end = runs[run + NEAREST];
      // Two cells at a time, since the loop's own checks cost as much as a cell.
      for (; place < end - 1; place += 2, i += 2 * NEAREST) {
        const one = weights[i] * first + weights[i + 1] * second + weights[i + 2] * third;
        const other = weights[i + 3] * first + weights[i + 4] * second + weights[i + 5] * third;
        atCells[cellsByStations[place]] = one;
        atCells[cellsByStations[place + 1]] = other;
      }
      for (; place < end; place++, i += NEAREST)
        atCells[cellsByStations[place]] = weights[i] * first + weights[i + 1] * second + weights[i + 2] * third;
    }
  }
}

export function createInterpolator(
  cells: Places,
  stations: readonly Pick<Station, "lon" | "lat">[],
  fieldCount: number,
): Interpolator {
  const ranking = new StationRanking(cells, stations);
  const atStations = new Float64Array(stations.length);
  const fields = Array.from({ length: fieldCount }, () => new Float64Array(cells.count));
  // Each field has a slot of weights, and borrows another's if the same stations report it.
  const slots = fields.map(() => new NearestWeights(ranking));
  const fits = (slot: NearestWeights): boolean => slot.fits(atStations);
  const spreads = Array<Spread | undefined>(fieldCount).fill(undefined);
  return {
    fields,
    atStations,
    spreads,
    interpolate(field) {
      const spread = spreads[field];
      if (spread) spread(atStations, fields[field]);
      else (slots.find(fits) ?? slots[field].reweigh(atStations)).spread(atStations, fields[field]);
    },
  };
}
