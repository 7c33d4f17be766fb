import { Clock, MINUTES_PER_DAY } from "../../core/time.js";
import { windRatioTo2m } from "../air.js";
import { DEFAULT_WIND_HEIGHT_M } from "../fallbacks.js";
import type { Forcing } from "../forcing.js";
import type { ForcingVariable } from "../observations.js";
import type { WeatherParameters } from "../parameters.js";
import { inverseDistance } from "./distance.js";
import { kriging } from "./kriging.js";
import { normalsFor } from "./normals.js";
import { regression } from "./regression.js";
import {
  boundsOf,
  type InterpolationMethod,
  type NetworkSetup,
  WEATHER_GROUPS,
  type WeatherGroup,
} from "./settings.js";
import { onPlane, type Site, type Weigher } from "./sites.js";
import { createSpread, reportingOf, type Spread } from "./spread.js";
import { fitVariogram, type Lag, sampleVariogram, type Variogram } from "./variogram.js";

/** A day serves for variograms and scores if it has this many stations. */
export const COMPARED_STATIONS = 4;
/** A variogram is fitted to the first five years of such days, so that a later year of records changes no old result. */
const VARIOGRAM_DAYS = 1826;

/** The stations that have a value of any of `variables` at any time. */
export function stationsWith({ series, stations }: Forcing, variables: readonly ForcingVariable[]): number[] {
  const found = new Uint8Array(stations.length);
  for (const variable of variables) {
    series[variable]?.values.forEach((value, at) => {
      if (!Number.isNaN(value)) found[at % stations.length] = 1;
    });
  }
  return [...found.keys()].filter((station) => found[station]);
}

/** The variable that stands for its group: the one that most stations measure. */
export function measuredVariable(forcing: Forcing, group: WeatherGroup): ForcingVariable | undefined {
  const measured: ForcingVariable[] = WEATHER_GROUPS[group].filter((variable) => forcing.series[variable]);
  return measured.sort((a, b) => stationsWith(forcing, [b]).length - stationsWith(forcing, [a]).length)[0];
}

/** A row of stations for each day. A day's precipitation is missing if any of its intervals is. */
export function dailyValues(forcing: Forcing, group: WeatherGroup): Float64Array {
  const variable = measuredVariable(forcing, group);
  const series = variable && forcing.series[variable];
  if (!series || series.stepMinutes === MINUTES_PER_DAY) return series?.values ?? new Float64Array();
  const [count, perDay] = [forcing.stations.length, MINUTES_PER_DAY / series.stepMinutes];
  const daily = new Float64Array(series.values.length / perDay);
  series.values.forEach((value, at) => {
    daily[Math.floor(at / (count * perDay)) * count + (at % count)] += value;
  });
  return daily;
}

/** What is interpolated is (value − offset) / scale, from which a place's height, normal or mast has been taken out. */
interface Reduction {
  /** For each month from January. */
  scale: readonly Float64Array[];
  offset: Float64Array;
}

/** The stations of one group of variables, as one method sees them. */
export class Network {
  readonly sites: Record<"stations" | "cells", Site[]>;
  readonly daily: Float64Array;
  private readonly reductions: Record<"stations" | "cells", Reduction>;
  private readonly clock = new Clock();

  constructor(
    private readonly setup: NetworkSetup,
    parameters: WeatherParameters,
    private readonly group: WeatherGroup,
    private readonly method: InterpolationMethod,
  ) {
    const { stations } = setup.forcing;
    this.sites = onPlane(stations, setup.cells);
    this.daily = dailyValues(setup.forcing, group);
    const lapseCPerM = group === "temperature" ? parameters.temperature_lapse_c_km / 1000 : 0;
    const normals = group === "precipitation" ? normalsFor(setup, parameters, method) : undefined;
    const reduction = (sites: readonly Site[], scale: readonly Float64Array[] | undefined): Reduction => ({
      scale: scale ?? Array(12).fill(new Float64Array(sites.length).fill(1)),
      offset: Float64Array.from(sites, ({ elevationM }) => -lapseCPerM * elevationM),
    });
    const masts = Float64Array.from(stations, (at) => 1 / windRatioTo2m(at.windHeightM ?? DEFAULT_WIND_HEIGHT_M));
    this.reductions = {
      stations: reduction(this.sites.stations, group === "wind" ? Array(12).fill(masts) : normals?.atStations),
      cells: reduction(this.sites.cells, normals?.atCells),
    };
  }

  observed(day: number): Float64Array {
    const count = this.sites.stations.length;
    return this.daily.subarray(day * count, (day + 1) * count);
  }

  reduced(day: number): Float64Array {
    const { scale, offset } = this.reductions.stations;
    const month = this.monthOf(day);
    return this.observed(day).map((value, station) => (value - offset[station]) / scale[month][station]);
  }

  /** Undoes the reduction of a day's value at each station or cell, in place. */
  restore(values: Float64Array, at: "stations" | "cells", day: number): void {
    const { scale, offset } = this.reductions[at];
    const month = this.monthOf(day);
    for (let place = 0; place < values.length; place++)
      values[place] = values[place] * scale[month][place] + offset[place];
  }

  /** The sample variogram, and the one that kriging uses: the study's, or else fitted to the sample. */
  variograms(): { lags: Lag[]; variogram: Variogram; fitted: boolean } {
    const { variogram = "linear", radiusKm } = this.setup.interpolation?.[this.group] ?? {};
    const { stations } = this.sites;
    const days = Array.from({ length: this.daily.length / stations.length }, (_, day) => day)
      .filter((day) => reportingOf(this.observed(day)).length >= COMPARED_STATIONS)
      .slice(0, VARIOGRAM_DAYS);
    const values = new Float64Array(days.length * stations.length);
    for (const [row, day] of days.entries()) values.set(this.reduced(day), row * stations.length);
    const within = sampleVariogram(stations, values, radiusKm);
    const lags = within.length > 1 ? within : sampleVariogram(stations, values);
    if (typeof variogram !== "string") return { lags, variogram, fitted: false };
    const fit = fitVariogram(lags, variogram);
    // Stations that never differ say nothing of the shape.
    return { lags, variogram: semivarianceRises(fit) ? fit : { nugget: 0, slopePerKm: 1 }, fitted: true };
  }

  weigher(): Weigher {
    if (this.method === "kriging")
      return kriging(this.variograms().variogram, this.setup.interpolation?.[this.group]?.radiusKm);
    if (this.method === "regression") return regression;
    return this.method === "inverse_distance" ? inverseDistance(1) : inverseDistance(2, 3);
  }

  /** From these stations to the cells. */
  spread(weigher: Weigher): Spread {
    const usual = stationsWith(this.setup.forcing, WEATHER_GROUPS[this.group]);
    return createSpread(weigher, this.sites.stations, this.sites.cells, boundsOf(this.group), usual);
  }

  private monthOf(day: number): number {
    return this.clock.moveTo(this.setup.forcing.period.start + day * MINUTES_PER_DAY).month - 1;
  }
}

function semivarianceRises(variogram: Variogram): boolean {
  return variogram.nugget + ("sill" in variogram ? variogram.sill : variogram.slopePerKm) > 0;
}
