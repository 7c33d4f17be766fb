/** Matches the stations of downloaded files, which have names or codes, to the study's lists of places. */
import type { Place } from "../../loaders/places.js";
import type { Series, StationHints } from "../../loaders/series/table.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { formatDate, type Period } from "../../model/core/time.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";

/** In JMA's lists, entries of one name this near each other are one station that was moved or renumbered. */
const SAME_STATION_KM = 10;
/** Of stations that share a name, one within the first distance of the basin is meant if the next is the second further. */
const [NEAR_BASIN_KM, CLEARLY_FURTHER_KM] = [100, 50];
const HOKKAIDO_LAT = 41.4;
const [NOTABLE_MOVE_KM, NOTABLE_RISE_M] = [1, 50];

function kmBetween(a: Place, b: Place | LonLat): number {
  return distanceM([a.lon, a.lat], "lon" in b ? [b.lon, b.lat] : b) / 1000;
}

/** The rows that may be one file's station: the user's own by id or name, and else those of a national list. */
function candidatesFor(id: string, { name }: StationHints, places: readonly Place[]): Place[] {
  // JMA adds the prefecture to some names, and a star to those of closed stations.
  const bare = (name ?? id).replace(/ ?\(.*\)$|\*$/, "");
  const tests = [
    (place: Place) => place.id === id,
    (place: Place) => [id, name].some((text) => text === place.id || text === place.name),
  ];
  const own = places.filter(({ catalogue }) => !catalogue);
  const lists = [
    ...tests.map((test) => own.filter(test)),
    ...tests.map((test) => places.filter(test)),
    places.filter((place) => place.name === bare),
  ];
  return lists.find((list) => list.length > 0) ?? [];
}

/** The rows of the one station that is meant. */
function settle(
  id: string,
  hints: StationHints,
  candidates: readonly Place[],
  basin: readonly LonLat[],
): Place[] | string {
  let stations: Place[][] = [];
  for (const place of candidates) {
    const same =
      place.catalogue &&
      stations.find((rows) => rows.some((row) => row.id === place.id || kmBetween(row, place) < SAME_STATION_KM));
    if (same) same.push(place);
    else stations.push([place]);
  }
  const prefecture = hints.prefecture ?? /\((.+)\)$/.exec(id)?.[1];
  const inPrefecture = stations.filter((rows) =>
    rows.some((row) => row.prefecture && prefecture?.startsWith(row.prefecture)),
  );
  // The lists and the downloads name Hokkaido's districts differently, and a history names no prefecture.
  const possible = stations.filter(
    (rows) => !hints.prefecture || rows.every((row) => !row.prefecture || row.lat > HOKKAIDO_LAT),
  );
  stations = inPrefecture.length > 0 ? inPrefecture : possible;
  if (stations.length === 0)
    return `${quote(id)} lies in ${prefecture}, where the stations' list has none of that name. Add JMA's history of stations, or a file of places with ${quote(id)} as an id.`;
  if (stations.length === 1) return stations[0];
  const ranked = stations
    .map((rows) => ({
      rows,
      km: basin.reduce((least, point) => Math.min(least, kmBetween(rows[0], point)), Number.POSITIVE_INFINITY),
    }))
    .sort((a, b) => a.km - b.km);
  if (basin.length === 0 || (ranked[0].km < NEAR_BASIN_KM && ranked[1].km > ranked[0].km + CLEARLY_FURTHER_KM))
    return ranked[0].rows;
  const choices = ranked.map(({ rows: [row], km }) => `${row.id} (${Math.round(km)} km from the basin)`).join(", ");
  return `${quote(id)} is the name of several stations: ${choices}. Add a file of places with ${quote(id)} as an id, and the position that is meant.`;
}

export interface Identified {
  /** Their stations bear the ids of the places. Any without a place keeps its own. */
  files: Series[];
  /** The rows of each place that is used, by that id. A history gives several. */
  rows: Map<string, Place[]>;
}

/** `basin` is the cells' positions. Without them a shared name cannot be judged, and that is not this step's problem. */
export function identifyStations(
  files: readonly Series[],
  places: readonly Place[],
  basin: readonly LonLat[],
): Identified {
  const rows = new Map<string, Place[]>();
  const problems = new Set<string>();
  const known = new Map<string, string>();
  const identify = (file: string, id: string, hints: StationHints): string => {
    const candidates = candidatesFor(id, hints, places);
    const found = candidates.length > 0 ? settle(id, hints, candidates, basin) : [];
    if (typeof found === "string") problems.add(`${file}: ${found}`);
    if (typeof found === "string" || found.length === 0) return id;
    rows.set(found[0].id, found);
    return found[0].id;
  };
  const renamed = files.map((series) => ({
    ...series,
    stations: series.stations.map((id, index) => {
      const key = JSON.stringify([id, series.hints[index]]);
      if (!known.has(key)) known.set(key, identify(series.file, id, series.hints[index]));
      return known.get(key) as string;
    }),
  }));
  if (problems.size > 0) throw new InputError([...problems]);
  return { files: renamed, rows };
}

/** A station that moved is placed where it stood at the period's start, which a new year of records does not change. */
export function placeAtStart(id: string, rows: readonly Place[], period: Period, warn: Warn): Place {
  const history = rows.filter(({ since }) => since !== null).sort((a, b) => (a.since ?? 0) - (b.since ?? 0));
  const place = history.findLast(({ since }) => (since ?? 0) <= period.start) ?? history[0] ?? rows[0];
  const moved = history.find(
    (later) =>
      (later.since ?? 0) > period.start &&
      (later.since ?? 0) < period.end &&
      (kmBetween(later, place) > NOTABLE_MOVE_KM ||
        Math.abs((later.elevation ?? 0) - (place.elevation ?? 0)) > NOTABLE_RISE_M),
  );
  if (moved)
    warn(
      `Station ${quote(place.name ?? id)} moved on ${formatDate(moved.since ?? 0)}, by ${kmBetween(moved, place).toFixed(1)} km and from ` +
        `${place.elevation} to ${moved.elevation} m. Its earlier position serves for the whole period.`,
    );
  const windHeightM =
    place.wind_height_m ?? [...history, ...rows].find((row) => row.wind_height_m)?.wind_height_m ?? null;
  return { ...place, id, wind_height_m: windHeightM };
}
