import { InputError } from "../errors.js";
import type { Parameters } from "../registry/parameters.js";
import type { Cells } from "../terrain/cells.js";
import { type Clock, formatDateTime, MINUTES_PER_DAY } from "../time.js";
import type { Forcing, Normals, StationSeries } from "./forcing.js";
import { InverseDistance, type StationRanking } from "./inverse-distance.js";

/**
 * Precipitation in each cell, as a gauge there would measure it. Yoshida eqs. 3.10 to 3.12: each station's ratio
 * to its normal is interpolated, and multiplied by the cell's normal.
 */
export class CellPrecipitation {
  /** The rate during the step. */
  readonly rateMmD: Float64Array;
  /** The total of the step's day. */
  readonly dayMm: Float64Array;
  /** m of eq. 4.21, from the gauges that each cell's precipitation comes from. */
  readonly catchCoefficientSM: Float64Array;
  private readonly series: StationSeries;
  private readonly normals: Normals;
  private readonly lagDays: number;
  private readonly interpolation: InverseDistance;
  private readonly row: Float64Array;
  private readonly stationCatch: Float64Array | undefined;

  constructor(
    cells: Cells,
    private readonly forcing: Forcing,
    ranking: StationRanking,
    parameters: Parameters,
  ) {
    const { stations, series } = forcing;
    if (!series.precipitation_mm) throw new InputError("The weather has no precipitation_mm.");
    this.series = series.precipitation_mm;
    const daily = this.series.stepMinutes === MINUTES_PER_DAY;
    this.normals = forcing.normals ?? normalsByHeight(cells, forcing, parameters.precipitation_gradient_per_km);
    this.lagDays = daily ? parameters.precipitation_lag_d : 0;
    this.interpolation = new InverseDistance(ranking);
    this.row = new Float64Array(stations.length);
    this.rateMmD = new Float64Array(cells.count);
    this.dayMm = daily ? this.rateMmD : new Float64Array(cells.count);
    const catches = Float64Array.from(
      stations,
      (station) => station.catchCoefficientSM ?? parameters.catch_coefficient_sm,
    );
    this.catchCoefficientSM = new Float64Array(cells.count).fill(catches[0]);
    this.stationCatch = catches.every((m) => m === catches[0]) ? undefined : catches;
  }

  moveTo(clock: Clock): void {
    const { row, stationCatch, series } = this;
    if (clock.minute % series.stepMinutes !== 0) return;
    if (this.dayMm !== this.rateMmD && clock.minute === clock.midnight)
      this.interpolate(clock, MINUTES_PER_DAY, this.dayMm);
    this.interpolate(clock, series.stepMinutes, this.rateMmD);
    if (!stationCatch) return;
    for (let station = 0; station < row.length; station++)
      if (!Number.isNaN(row[station])) row[station] = stationCatch[station];
    this.interpolation.interpolate(row, this.catchCoefficientSM);
  }

  private interpolate(clock: Clock, minutes: number, rateMmD: Float64Array): void {
    const { row } = this;
    const atStations = this.normals.atStations[clock.month - 1];
    const atCells = this.normals.atCells[clock.month - 1];
    let covered = false;
    for (let station = 0; station < row.length; station++) {
      row[station] = this.stationRateMmD(station, clock.minute, minutes) / atStations[station];
      covered ||= !Number.isNaN(row[station]);
    }
    if (!covered) throw new InputError(`No station has precipitation from ${formatDateTime(clock.minute)}.`);
    this.interpolation.interpolate(row, rateMmD);
    for (let cell = 0; cell < rateMmD.length; cell++) rateMmD[cell] *= atCells[cell];
  }

  /** The mean rate over the intervals that the station measured. */
  private stationRateMmD(station: number, start: number, minutes: number): number {
    const { stepMinutes } = this.series;
    const first = (start - this.forcing.period.start) / stepMinutes;
    let sumMm = 0;
    let measured = 0;
    for (let interval = first; interval < first + minutes / stepMinutes; interval++) {
      const depthMm = this.laggedMm(station, interval);
      if (Number.isNaN(depthMm)) continue;
      sumMm += depthMm;
      measured++;
    }
    return (sumMm / measured) * (MINUTES_PER_DAY / stepMinutes);
  }

  /** A lagged day draws on two earlier totals. Where one is missing, the day's own stands in. */
  private laggedMm(station: number, interval: number): number {
    const own = this.recordedMm(station, interval, Number.NaN);
    if (this.lagDays === 0 || Number.isNaN(own)) return own;
    const whole = Math.floor(this.lagDays);
    const part = this.lagDays - whole;
    return (
      (1 - part) * this.recordedMm(station, interval - whole, own) +
      part * this.recordedMm(station, interval - whole - 1, own)
    );
  }

  private recordedMm(station: number, interval: number, otherwise: number): number {
    const depthMm = interval < 0 ? Number.NaN : this.series.values[interval * this.row.length + station];
    return Number.isNaN(depthMm) ? otherwise : depthMm;
  }
}

/** Without normals, precipitation grows exponentially with height, which keeps it positive below a station too. */
function normalsByHeight(cells: Cells, { stations }: Forcing, gradientPerKm: number): Normals {
  const normal = (elevationM: number): number => Math.exp((gradientPerKm * elevationM) / 1000);
  return {
    atStations: Array(12).fill(Float64Array.from(stations, ({ elevationM }) => normal(elevationM))),
    atCells: Array(12).fill(cells.elevationM.map(normal)),
  };
}
