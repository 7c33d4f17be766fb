import { InputError } from "../errors.js";
import type { Grid, Process } from "../grid/grid.js";
import { formatDateTime, MINUTES_PER_DAY } from "../time.js";
import { FIELD } from "./cell-weather.js";
import type { Normals } from "./forcing.js";
import { methodOf } from "./interpolation/settings.js";
import { normalsFor } from "./normals.js";

/** Yoshida eqs. 3.10 to 3.12: each station's ratio to its normal is interpolated, and multiplied by the cell's normal. */
export function spreadPrecipitation(grid: Grid): Process {
  const { clock, weather } = grid;
  const { forcing } = grid.setup;
  const { stations } = forcing;
  const { atStations, fields } = weather.interpolator;
  if (!forcing.series.precipitation_mm) throw new InputError("The weather has no precipitation_mm.");
  const { values, stepMinutes } = forcing.series.precipitation_mm;
  const daily = stepMinutes === MINUTES_PER_DAY;
  const mixedGauges = stations.some((station) => station.catchCoefficientSM !== undefined);
  let normals: Normals;

  /** The mean rate over those of the next `intervals` that the station measured. */
  function stationRateMmD(station: number, intervals: number): number {
    const first = Math.round((clock.minute - forcing.period.start) / stepMinutes);
    let sumMm = 0;
    let measured = 0;
    for (let interval = first; interval < first + intervals; interval++) {
      const depthMm = values[interval * stations.length + station];
      if (Number.isNaN(depthMm)) continue;
      sumMm += depthMm;
      measured++;
    }
    return (sumMm / measured) * (MINUTES_PER_DAY / stepMinutes);
  }

  function spread(field: number, intervals: number): void {
    const stationNormals = normals.atStations[clock.month - 1];
    const cellNormals = normals.atCells[clock.month - 1];
    for (let station = 0; station < stations.length; station++)
      atStations[station] = stationRateMmD(station, intervals) / stationNormals[station];
    if (atStations.every(Number.isNaN))
      throw new InputError(`No station has precipitation from ${formatDateTime(clock.minute)}.`);
    weather.interpolator.interpolate(field);
    const rateMmD = fields[field];
    for (let cell = 0; cell < rateMmD.length; cell++) rateMmD[cell] *= cellNormals[cell];
  }

  return {
    start() {
      normals = normalsFor(grid.setup, grid.parameters, methodOf(grid.setup.interpolation, "precipitation"));
      weather.catchCoefficientSM.fill(grid.parameters.catch_coefficient_sm);
    },
    step() {
      if (clock.minute % stepMinutes !== 0) return;
      if (!daily && clock.minute === clock.midnight) spread(FIELD.day_precipitation, MINUTES_PER_DAY / stepMinutes);
      spread(FIELD.precipitation_mm, 1);
      if (daily) weather.dayMm.set(weather.rateMmD);
      if (!mixedGauges) return;
      for (let station = 0; station < stations.length; station++) {
        if (!Number.isNaN(atStations[station]))
          atStations[station] = stations[station].catchCoefficientSM ?? grid.parameters.catch_coefficient_sm;
      }
      weather.interpolator.interpolate(FIELD.catch_coefficient);
    },
  };
}
