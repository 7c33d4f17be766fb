/** Reads a climate model's series, and finds the point of it that serves each station. */
import type { Place } from "../../loaders/places.js";
import type { Series } from "../../loaders/series/table.js";
import { quote } from "../../loaders/text.js";
import type { Days } from "../../model/analysis/scenario/station-climate.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import type { Station } from "../../model/weather/forcing.js";
import { FORCING_VARIABLES } from "../../model/weather/observations.js";
import { listSome } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import { fillFrom, type Records } from "../prepare/records.js";
import type { ClimateSettings } from "../study/scenario-schema.js";

/** Wider than the squares of a coarse global model. */
const FURTHEST_KM = 300;

/** By id, from `scenario.climate.stations` or else from the files themselves. */
export async function readPositions(
  { stations }: ClimateSettings,
  { series: files, points }: { series: readonly Series[]; points: readonly Place[] },
  inputs: Inputs,
): Promise<Map<string, LonLat>> {
  const positions = new Map<string, LonLat>();
  for (const { stations: ids, hints } of files)
    hints.forEach(({ lon = Number.NaN, lat = Number.NaN }, i) => {
      if (Number.isFinite(lon + lat)) positions.set(ids[i], [lon, lat]);
    });
  for (const { id, lon, lat } of [...points, ...(await inputs.places("scenario.climate.stations", stations ?? []))])
    positions.set(id, [lon, lat]);
  return positions;
}

/** Each station takes the nearest point. Without positions it takes the series of its own id, or the only one. */
export function pointsFor(
  stations: readonly Station[],
  points: readonly string[],
  positions: ReadonlyMap<string, LonLat>,
  warn: Warn,
): (string | undefined)[] {
  if (positions.size === 0) {
    const own = stations.map(({ id }) => (points.length === 1 ? points[0] : points.find((point) => point === id)));
    const lacking = listSome(stations.filter((_, i) => !own[i]).map(({ id }) => quote(id)));
    const message = `scenario.climate.files have no series for ${lacking}. Give the positions of their points in scenario.climate.stations`;
    if (!own.some(Boolean)) throw new InputError(`${message}.`);
    if (lacking) warn(`${message}, or those stations stay unused.`);
    return own;
  }
  const placed = points.map((id) => {
    const position = positions.get(id);
    if (position) return { id, position };
    throw new InputError(
      `The climate model's point ${quote(id)} has no position. Add it to scenario.climate.stations.`,
    );
  });
  return stations.map(({ id, lon, lat }) => {
    const distancesKm = placed.map(({ position }) => distanceM(position, [lon, lat]) / 1000);
    const nearestKm = distancesKm.reduce((least, km) => Math.min(least, km));
    if (nearestKm <= FURTHEST_KM) return placed[distancesKm.indexOf(nearestKm)].id;
    throw new InputError(
      `The nearest point of scenario.climate is ${Math.round(nearestKm)} km from station ${quote(id)}. Check that it covers the basin, and that lon and lat are not swapped.`,
    );
  });
}

/** A point's variables. A missing mean temperature is that of the extremes. */
export function daysAt(records: Records, point: string): Days {
  const days: Days = {};
  for (const name of FORCING_VARIABLES)
    if (records.variablesOf(point).includes(name)) days[name] = records.resample(point, name, MINUTES_PER_DAY);
  const { tmin_c, tmax_c } = days;
  if (tmin_c && tmax_c) {
    const middleC = tmin_c.map((lowestC, day) => (lowestC + tmax_c[day]) / 2);
    days.temperature_c ??= middleC;
    fillFrom(days.temperature_c, middleC);
  }
  return days;
}

/** A model's calendar may lack a few days of each year. Each takes the day before it, or at the start the day after. */
export function repeatIntoGaps(days: Days): void {
  for (const values of Object.values(days)) {
    let latest = values.find((value) => !Number.isNaN(value)) ?? Number.NaN;
    values.forEach((value, day) => {
      if (Number.isNaN(value)) values[day] = latest;
      else latest = value;
    });
  }
}
