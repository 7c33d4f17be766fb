import type { Period } from "../core/time.js";
import type { ForcingVariable } from "./observations.js";

export interface Station {
  id: string;
  name?: string;
  lon: number;
  lat: number;
  elevationM: number;
  /** The anemometer's height above the ground. */
  windHeightM?: number;
  /** m of Yoshida eq. 4.21, if this gauge's differs from the parameter. */
  catchCoefficientSM?: number;
}

/** One variable at every station: a row for each interval from the forcing's start, NaN where it is missing. */
export interface StationSeries {
  stepMinutes: number;
  values: Float64Array;
}

/** Long-term precipitation for each month from January, in any one unit. */
export interface Normals {
  atStations: Float64Array[];
  atCells: Float64Array[];
}

/** The weather as stations measured it. Precipitation may come in intervals shorter than a day; all else is daily. */
export interface Forcing {
  period: Period;
  stations: readonly Station[];
  series: Partial<Record<ForcingVariable, StationSeries>>;
  normals?: Normals;
}

/** Copies the stations' values at a time into `row`, and returns whether any station has one. */
export function readRow(
  forcing: Forcing,
  series: StationSeries | undefined,
  minute: number,
  row: Float64Array,
): boolean {
  if (!series) return false;
  const first = Math.floor((minute - forcing.period.start) / series.stepMinutes) * row.length;
  if (first < 0 || first >= series.values.length) return false;
  let any = false;
  for (let station = 0; station < row.length; station++) {
    row[station] = series.values[first + station];
    any ||= !Number.isNaN(row[station]);
  }
  return any;
}
