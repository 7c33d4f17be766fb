/** Scores the estimates of radiation against a station that measures it too. */
import { readFileSync } from "node:fs";
import { load } from "../loaders/load.js";
import { forEachObservation, seriesOf } from "../loaders/series/table.js";
import { type Scores, score } from "../model/analysis/scores.js";
import { InputError } from "../model/core/errors.js";
import { Clock, MINUTES_PER_DAY } from "../model/core/time.js";
import { RADIANS } from "../model/terrain/geo/earth.js";
import { isWithheld, type ObservedVariable } from "../model/weather/observations.js";
import * as sun from "../model/weather/sun.js";

type Day = Partial<Record<ObservedVariable, number>>;

/** In W/m², on the days that have sunshine, radiation and both extremes of temperature. */
export async function scoreRadiation(file: string, latDeg: number): Promise<Record<string, Scores>> {
  const loaded = await load({ name: file, bytes: readFileSync(file) });
  const series = loaded.kind === "series" ? loaded.tables.map(seriesOf) : [];
  if (series.length !== 1 || series[0].stations.length !== 1)
    throw new InputError(`${file} must hold the daily records of one station.`);
  const days = new Map<number, Day>();
  forEachObservation(series[0], ({ stamp, intervalMinutes, variable, value, flag }) => {
    if (intervalMinutes === MINUTES_PER_DAY && !isWithheld(flag))
      days.set(stamp, { ...days.get(stamp), [variable]: value });
  });
  const [clock, lat] = [new Clock(), latDeg * RADIANS];
  const rows = [...days].flatMap(([stamp, { sunshine_h, shortwave_wm2, tmin_c, tmax_c }]) => {
    if (sunshine_h === undefined || shortwave_wm2 === undefined || tmin_c === undefined || tmax_c === undefined)
      return [];
    clock.moveTo(stamp);
    const sunset = sun.sunsetAngleRad(lat, sun.declinationRad(clock.dayOfYear), sun.HORIZON_REFRACTION_RAD);
    return {
      measured: shortwave_wm2,
      aboveAir: sun.extraterrestrialMj(lat, clock.dayOfYear) * sun.MJ_PER_DAY_TO_WM2,
      ratio: Math.min(1, sunshine_h / sun.daylightHours(sunset)),
      rangeC: tmax_c - tmin_c,
    };
  });
  const scored = (transmission: (row: (typeof rows)[number]) => number): Scores =>
    score(
      rows.map((row) => row.aboveAir * transmission(row)),
      rows.map((row) => row.measured),
    );
  return {
    "Sunshine, Yoshida eq. 4.4": scored(({ ratio }) => sun.transmissionFromSunshine(ratio)),
    "Sunshine, FAO-56 eq. 35": scored(({ ratio }) => 0.25 + 0.5 * ratio),
    "Temperature range, Yoshida eq. 2.32": scored(({ rangeC }) =>
      Math.min(sun.transmissionFromRange(rangeC), sun.clearSkyTransmission(0)),
    ),
  };
}
