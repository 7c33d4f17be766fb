import { InputError } from "../../core/errors.js";
import type { Process } from "../../core/part.js";
import { formatDateTime, MINUTES_PER_DAY } from "../../core/time.js";
import type { Normals } from "../forcing.js";
import { normalsFor } from "../interpolation/normals.js";
import { canOvershoot, methodOf } from "../interpolation/settings.js";
import { FIELD, type Weather } from "./cell-weather.js";
import { shareWithinDay } from "./within-day.js";

/** Yoshida eqs. 3.10 to 3.12: each station's ratio to its normal is interpolated, and multiplied by the cell's normal. */
export function spreadPrecipitation(weather: Weather): Process {
  const { clock } = weather;
  const { forcing } = weather.setup;
  const { stations } = forcing;
  const { atStations, fields } = weather.interpolator;
  if (!forcing.series.precipitation_mm) throw new InputError("The weather has no precipitation_mm.");
  const { values, stepMinutes } = forcing.series.precipitation_mm;
  const daily = stepMinutes === MINUTES_PER_DAY;
  const mixedGauges = stations.some((station) => station.catchCoefficientSM !== undefined);
  const perDay = MINUTES_PER_DAY / stepMinutes;
  const method = methodOf(weather.setup.interpolation, "precipitation");
  let normals: Normals;

  /** The mean rate over those of the day's `intervals` from `ofDay` that the station measured, if it measured `needed`. */
  function stationRateMmD(station: number, ofDay: number, intervals: number, needed: number): number {
    const first = Math.round((clock.midnight - forcing.period.start) / stepMinutes) + ofDay;
    let sumMm = 0;
    let measured = 0;
    for (let interval = first; interval < first + intervals; interval++) {
      const depthMm = values[interval * stations.length + station];
      if (Number.isNaN(depthMm)) continue;
      sumMm += depthMm;
      measured++;
    }
    return measured < needed ? Number.NaN : (sumMm / measured) * perDay;
  }

  function spread(field: number, ofDay: number, intervals: number, needed: number): void {
    const stationNormals = normals.atStations[clock.month - 1];
    const cellNormals = normals.atCells[clock.month - 1];
    const read = (least: number): boolean => {
      for (let station = 0; station < stations.length; station++)
        atStations[station] = stationRateMmD(station, ofDay, intervals, least) / stationNormals[station];
      return !atStations.every(Number.isNaN);
    };
    // If no station measured enough, those that measured anything serve.
    if (!read(needed) && !read(1))
      throw new InputError(
        `No station has precipitation from ${formatDateTime(clock.midnight + ofDay * stepMinutes)}.`,
      );
    weather.interpolator.interpolate(field);
    const rateMmD = fields[field];
    for (let cell = 0; cell < rateMmD.length; cell++) rateMmD[cell] *= cellNormals[cell];
  }

  const byDayTotal = !daily && canOvershoot(method);
  const spreadInterval = (ofDay: number): void => spread(FIELD.precipitation_mm, ofDay, 1, 1);
  const spreadRate = byDayTotal ? shareWithinDay(weather, stepMinutes, spreadInterval) : spreadInterval;

  return {
    start() {
      normals = normalsFor(weather.setup, weather.parameters, method);
      weather.catchCoefficientSM.fill(weather.parameters.catch_coefficient_sm);
    },
    step() {
      if (clock.minute % stepMinutes !== 0) return;
      const ofDay = (clock.minute - clock.midnight) / stepMinutes;
      if (!daily && ofDay === 0) spread(FIELD.day_precipitation, 0, perDay, byDayTotal ? perDay : 1);
      spreadRate(ofDay);
      if (daily) weather.dayMm.set(weather.rateMmD);
      if (!mixedGauges) return;
      for (let station = 0; station < stations.length; station++) {
        if (!Number.isNaN(atStations[station]))
          atStations[station] = stations[station].catchCoefficientSM ?? weather.parameters.catch_coefficient_sm;
      }
      weather.interpolator.interpolate(FIELD.catch_coefficient);
    },
  };
}
