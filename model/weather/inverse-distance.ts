import { RADIANS } from "../geo/earth.js";
import type { Cells } from "../terrain/cells.js";
import type { Station } from "./forcing.js";
import type { Spread } from "./interpolation/spread.js";

const NEAREST = 3;
/** About (6 mm)² on the unit sphere. It gives a station on a cell's centre all the weight, without dividing by zero. */
const TOUCHING = 1e-18;

type Places = Pick<Cells, "count" | "lon" | "lat">;

/** Every station, nearest first, for each cell. */
class StationRanking {
  readonly ranked: Uint16Array;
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

/** Yoshida eqs. 3.11 and 3.12: weights of 1/d² on the three nearest stations that have a value. */
export function createInterpolator(
  cells: Places,
  stations: readonly Pick<Station, "lon" | "lat">[],
  fieldCount: number,
): Interpolator {
  const { count } = cells;
  const ranking = new StationRanking(cells, stations);
  const atStations = new Float64Array(stations.length);
  const atCells = new Float64Array(fieldCount * count);
  // Each field has a slot of weights, valid for the set of stations that last reported it.
  const reporting = Array.from({ length: fieldCount }, () => new Uint8Array(stations.length));
  const sources = new Uint16Array(fieldCount * count * NEAREST);
  const weights = new Float64Array(fieldCount * count * NEAREST);

  function fits(slot: Uint8Array): boolean {
    for (let station = 0; station < slot.length; station++) {
      if (Number.isNaN(atStations[station]) === (slot[station] === 1)) return false;
    }
    return true;
  }

  function reweigh(slot: number): number {
    for (let station = 0; station < stations.length; station++)
      reporting[slot][station] = Number.isNaN(atStations[station]) ? 0 : 1;
    for (let cell = 0; cell < count; cell++) {
      const first = NEAREST * (slot * count + cell);
      let found = 0;
      let total = 0;
      for (let rank = 0; rank < stations.length && found < NEAREST; rank++) {
        const station = ranking.ranked[cell * stations.length + rank];
        if (!reporting[slot][station]) continue;
        sources[first + found] = station;
        weights[first + found] = 1 / ranking.squaredDistance(cell, station);
        total += weights[first + found++];
      }
      for (let i = 0; i < NEAREST; i++) {
        if (i >= found) sources[first + i] = sources[first];
        weights[first + i] = i < found ? weights[first + i] / total : 0;
      }
    }
    return slot;
  }

  const fields = reporting.map((_, field) => atCells.subarray(field * count, (field + 1) * count));
  const spreads = Array<Spread | undefined>(fieldCount).fill(undefined);
  return {
    fields,
    atStations,
    spreads,
    interpolate(field) {
      const spread = spreads[field];
      if (spread) return spread(atStations, fields[field]);
      const fitting = reporting.findIndex(fits);
      const slot = fitting < 0 ? reweigh(field) : fitting;
      const end = (field + 1) * count;
      for (let cell = field * count, i = NEAREST * slot * count; cell < end; cell++, i += NEAREST) {
        atCells[cell] =
          weights[i] * atStations[sources[i]] +
          weights[i + 1] * atStations[sources[i + 1]] +
          weights[i + 2] * atStations[sources[i + 2]];
      }
    },
  };
}
