import { InputError } from "../errors.js";
import { type ReferenceDay, referenceEtMm } from "../evaporation/fao56.js";
import { FORCING_VARIABLES, type ForcingVariable } from "../registry/observations.js";
import { allocate, type Cells } from "../terrain/cells.js";
import { type Clock, formatDate } from "../time.js";
import { pressureKpa, saturationKpa, vapourFromExtremesKpa, vapourFromMeanKpa, windRatioTo2m } from "./air.js";
import {
  type Availability,
  DEFAULT_WIND_HEIGHT_M,
  FALLBACK_RANGE_C,
  FALLBACK_SUNSHINE,
  FALLBACK_WIND_MS,
  hasRange,
  humiditySource,
  radiationSource,
} from "./fallbacks.js";
import { type Forcing, readRow } from "./forcing.js";
import { InverseDistance, type StationRanking } from "./inverse-distance.js";
import {
  clearSkyTransmission,
  MJ_PER_DAY_TO_WM2,
  SunBands,
  sunshineFromTransmission,
  transmissionFromRange,
  transmissionFromSunshine,
} from "./sun.js";

type DailyVariable = Exclude<ForcingVariable, "precipitation_mm">;
const DAILY = FORCING_VARIABLES.filter((variable) => variable !== "precipitation_mm");
const TEMPERATURES: readonly DailyVariable[] = ["temperature_c", "tmin_c", "tmax_c"];

/** A station's value times `scale` plus `offset` is comparable between stations; a cell's offset undoes that. */
interface Field {
  variable: DailyVariable;
  interpolation: InverseDistance;
  stationScale: Float64Array;
  stationOffset: Float64Array;
  cellOffset: Float64Array | undefined;
}

/** The day's weather in each cell, but for precipitation. A variable that no station has takes its fallback. */
export class CellWeather {
  /** The interpolated observations, wind at 2 m. Valid where `has` says so. */
  readonly observed: Record<DailyVariable, Float64Array>;
  readonly has = Object.fromEntries(FORCING_VARIABLES.map((variable) => [variable, false])) as Availability;
  readonly pressureKpa: Float64Array;
  /** On level ground. */
  readonly shortwaveMj: Float64Array;
  readonly sunshineRatio: Float64Array;
  readonly referenceEtMmD: Float64Array;
  readonly sun: SunBands;
  private readonly fields: Field[];
  private readonly row: Float64Array;
  private readonly day: ReferenceDay = {
    temperatureC: Number.NaN,
    tminC: Number.NaN,
    tmaxC: Number.NaN,
    saturationKpa: Number.NaN,
    vapourKpa: Number.NaN,
    wind2mMs: Number.NaN,
    shortwaveMj: Number.NaN,
    clearSkyMj: Number.NaN,
    pressureKpa: Number.NaN,
  };

  constructor(
    private readonly cells: Cells,
    private readonly forcing: Forcing,
    ranking: StationRanking,
    lapseCPerKm: number,
  ) {
    const { stations } = forcing;
    this.observed = allocate(DAILY, cells.count);
    this.pressureKpa = cells.elevationM.map(pressureKpa);
    this.shortwaveMj = new Float64Array(cells.count);
    this.sunshineRatio = new Float64Array(cells.count);
    this.referenceEtMmD = new Float64Array(cells.count);
    this.sun = new SunBands(cells.lat);
    this.row = new Float64Array(stations.length);
    this.fields = DAILY.filter((variable) => forcing.series[variable]).map((variable) => {
      // Yoshida 4.3.2.1: temperature is carried to sea level, interpolated, and carried up to the cell.
      const lapseCPerM = TEMPERATURES.includes(variable) ? lapseCPerKm / 1000 : 0;
      return {
        variable,
        interpolation: new InverseDistance(ranking),
        stationScale: Float64Array.from(stations, ({ windHeightM }) =>
          variable === "wind_ms" ? windRatioTo2m(windHeightM ?? DEFAULT_WIND_HEIGHT_M) : 1,
        ),
        stationOffset: Float64Array.from(stations, ({ elevationM }) => lapseCPerM * elevationM),
        cellOffset: lapseCPerM === 0 ? undefined : cells.elevationM.map((elevationM) => -lapseCPerM * elevationM),
      };
    });
  }

  /** `precipitationMmD` tells wet days from dry ones, where nothing better shows the cloud. */
  moveTo(clock: Clock, precipitationMmD: Float64Array): void {
    for (const field of this.fields) this.has[field.variable] = this.interpolate(field, clock.midnight);
    if (!this.has.temperature_c) throw new InputError(`No station has a temperature on ${formatDate(clock.midnight)}.`);
    this.sun.moveTo(clock.dayOfYear);
    this.estimateRadiation(precipitationMmD);
    if (!this.has.pet_mm) this.estimateReferenceEt();
    else
      for (let cell = 0; cell < this.cells.count; cell++)
        this.referenceEtMmD[cell] = Math.max(0, this.observed.pet_mm[cell]);
  }

  private interpolate(
    { variable, interpolation, stationScale, stationOffset, cellOffset }: Field,
    minute: number,
  ): boolean {
    const { row } = this;
    if (!readRow(this.forcing, this.forcing.series[variable], minute, row)) return false;
    for (let station = 0; station < row.length; station++)
      row[station] = row[station] * stationScale[station] + stationOffset[station];
    const values = this.observed[variable];
    interpolation.interpolate(row, values);
    if (cellOffset) for (let cell = 0; cell < values.length; cell++) values[cell] += cellOffset[cell];
    return true;
  }

  private estimateRadiation(precipitationMmD: Float64Array): void {
    const { shortwaveMj, sunshineRatio, sun } = this;
    const { shortwave_wm2, sunshine_h, tmin_c, tmax_c } = this.observed;
    const source = radiationSource(this.has);
    const hasSunshine = this.has.sunshine_h;
    for (let cell = 0; cell < shortwaveMj.length; cell++) {
      const band = sun.bandOfCell[cell];
      const aboveAirMj = sun.extraterrestrialMj[band];
      let ratio = precipitationMmD[cell] >= FALLBACK_SUNSHINE.wetDayMm ? FALLBACK_SUNSHINE.wet : FALLBACK_SUNSHINE.dry;
      if (hasSunshine) ratio = sunshine_h[cell] > 0 ? Math.min(1, sunshine_h[cell] / sun.daylightH[band]) : 0;
      if (source === "measured") {
        shortwaveMj[cell] = shortwave_wm2[cell] / MJ_PER_DAY_TO_WM2;
        if (!hasSunshine) ratio = aboveAirMj > 0 ? sunshineFromTransmission(shortwaveMj[cell] / aboveAirMj) : 0;
      } else if (source === "range") {
        const fromRange = transmissionFromRange(Math.max(0, tmax_c[cell] - tmin_c[cell]));
        const transmission = Math.min(fromRange, clearSkyTransmission(this.cells.elevationM[cell]));
        shortwaveMj[cell] = transmission * aboveAirMj;
        ratio = sunshineFromTransmission(transmission);
      } else shortwaveMj[cell] = transmissionFromSunshine(ratio) * aboveAirMj;
      sunshineRatio[cell] = ratio;
    }
  }

  private estimateReferenceEt(): void {
    const { day, sun, referenceEtMmD, shortwaveMj, pressureKpa } = this;
    const { temperature_c, tmin_c, tmax_c, humidity_pct, humidity_min_pct, humidity_max_pct, wind_ms } = this.observed;
    const { elevationM } = this.cells;
    const ranged = hasRange(this.has);
    const windy = this.has.wind_ms;
    const humidity = humiditySource(this.has);
    for (let cell = 0; cell < referenceEtMmD.length; cell++) {
      day.temperatureC = temperature_c[cell];
      day.tminC = ranged ? tmin_c[cell] : temperature_c[cell] - FALLBACK_RANGE_C / 2;
      day.tmaxC = ranged ? tmax_c[cell] : temperature_c[cell] + FALLBACK_RANGE_C / 2;
      const atTmin = saturationKpa(day.tminC);
      const atTmax = saturationKpa(day.tmaxC);
      day.saturationKpa = (atTmin + atTmax) / 2;
      if (humidity === "extremes")
        day.vapourKpa = vapourFromExtremesKpa(atTmin, atTmax, humidity_max_pct[cell], humidity_min_pct[cell]);
      else day.vapourKpa = humidity === "mean" ? vapourFromMeanKpa(atTmin, atTmax, humidity_pct[cell]) : atTmin;
      day.wind2mMs = windy ? wind_ms[cell] : FALLBACK_WIND_MS;
      day.shortwaveMj = shortwaveMj[cell];
      day.clearSkyMj = clearSkyTransmission(elevationM[cell]) * sun.extraterrestrialMj[sun.bandOfCell[cell]];
      day.pressureKpa = pressureKpa[cell];
      referenceEtMmD[cell] = referenceEtMm(day);
    }
  }
}
