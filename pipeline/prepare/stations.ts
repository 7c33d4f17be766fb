import type { Place } from "../../loaders/places.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { average } from "../../model/core/sums.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { Station } from "../../model/weather/forcing.js";
import { listSome } from "../findings.js";
import { nearestWord } from "../study/validate.js";
import { nearestCell } from "./places.js";
import type { Records } from "./records.js";

/** A station beyond the first distance is reported. If all lie beyond the second, positions or the CRS are wrong. */
const [FAR_KM, IMPLAUSIBLE_KM] = [100, 500];

/** The stations that have weather in the period, or in the `whole` record, from which it may be estimated. One without a height takes the DEM's. */
export async function matchStations(
  places: readonly Place[],
  listed: readonly Place[],
  records: Records,
  whole: Records | undefined,
  heightsOf: ((places: readonly Place[]) => Promise<Float64Array>) | undefined,
  warn: Warn,
): Promise<Station[]> {
  const ids = places.map(({ id }) => id);
  const words = listed.map(({ id, name, catalogue }) => (catalogue && name) || id);
  const problems = [...records.stations]
    .filter(([id]) => !ids.includes(id))
    .map(
      ([id, place]) =>
        `${place}: station ${quote(id)} has no position. Add it to the stations file, whose nearest id is ${quote(nearestWord(id, words))}.`,
    );
  const idle = ids.filter((id) => records.variablesOf(id).length === 0 && !whole?.variablesOf(id).length);
  if (idle.length > 0) warn(`Stations with no weather in the period are unused: ${listSome(idle.map(quote))}.`);

  const used = places.filter(({ id }) => !idle.includes(id));
  const unknown = used.filter(({ elevation }) => elevation === null);
  const heightsM = unknown.length > 0 ? await heightsOf?.(unknown) : undefined;
  const stations = used.map(({ id, name, lon, lat, elevation, wind_height_m, catch_coefficient_sm }): Station => {
    const elevationM = elevation ?? heightsM?.[unknown.findIndex((place) => place.id === id)] ?? 0;
    if (Number.isNaN(elevationM))
      problems.push(`Station ${quote(id)} has no elevation and lies off the DEM. Add it to the stations file.`);
    else if (elevation === null && heightsM)
      warn(`Station ${quote(id)} has no elevation, and takes the DEM's ${Math.round(elevationM)} m.`);
    return {
      id,
      name: name ?? undefined,
      lon,
      lat,
      elevationM,
      windHeightM: wind_height_m ?? undefined,
      catchCoefficientSM: catch_coefficient_sm ?? undefined,
    };
  });
  if (problems.length > 0) throw new InputError(problems);
  return stations;
}

export function checkStationDistances(stations: readonly Station[], cells: Cells, warn: Warn): void {
  const distancesKm = stations.map(({ lon, lat }) => nearestCell(cells, [lon, lat]).awayM / 1000);
  if (distancesKm.every((km) => km > IMPLAUSIBLE_KM)) {
    throw new InputError(
      `Every station is over ${IMPLAUSIBLE_KM} km from the basin. Check that lon and lat are not swapped in the stations file.`,
    );
  }
  const far = stations.filter((_, i) => distancesKm[i] > FAR_KM).map(({ id }) => quote(id));
  if (far.length > 0) warn(`Stations over ${FAR_KM} km from the basin: ${listSome(far)}. Check their positions.`);
}

/** A series without a height is taken for the basin's mean, which holds at its mean height. */
export function atMeanHeight(places: readonly Place[], cells: Cells, warn: Warn): Place[] {
  const meanM = average(cells.elevationM);
  const unknown = places.filter(({ elevation }) => elevation === null).map(({ id }) => quote(id));
  if (unknown.length > 0)
    warn(
      `Weather without an elevation is taken to hold at the basin's mean height, ${Math.round(meanM)} m: ${listSome(unknown)}.`,
    );
  return places.map((place) => ({ ...place, elevation: place.elevation ?? meanM }));
}
