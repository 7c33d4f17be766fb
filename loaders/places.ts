import { Bool, Float64, Table, Utf8, vectorFromArray } from "apache-arrow";
import { InputError } from "../model/core/errors.js";
import { quote } from "./text.js";

/** What each number of a station or gauge can be. */
const POSSIBLE = {
  lon: [-180, 180],
  lat: [-90, 90],
  elevation: [-500, 9000],
  area_km2: [1e-6, 1e7],
  wind_height_m: [0.5, 400],
  catch_coefficient_sm: [0, 2],
} as const;
export const PLACE_NUMBERS = Object.keys(POSSIBLE) as (keyof typeof POSSIBLE)[];

/** A row of a table of stations or gauges. */
export interface Place extends Record<keyof typeof POSSIBLE, number | null> {
  id: string;
  name: string | null;
  lon: number;
  lat: number;
  prefecture: string | null;
  /** Of the dam at which a gauge stands. */
  side?: "above" | "below" | null;
  /** In a history, where an id has several rows: the minute from which this one holds. */
  since: number | null;
  /** Whether it comes from a national list, of which a study uses few. */
  catalogue: boolean;
}

export function faultsOf(place: Place): string[] {
  const id = quote(place.id);
  if (place.id === "") return ["the id is empty. Give every row one."];
  if (!Number.isFinite(place.lon) || !Number.isFinite(place.lat))
    return [`${id} has no position. Give its lon and lat in degrees.`];
  return PLACE_NUMBERS.flatMap((measure) => {
    const [value, [lowest, highest]] = [place[measure], POSSIBLE[measure]];
    if (value === null || (value >= lowest && value <= highest)) return [];
    const fix =
      measure === "lon" || measure === "lat"
        ? "Use decimal degrees, and check that the two are not swapped"
        : "Check the unit";
    return [`${id} has ${measure} ${value}, outside ${lowest} to ${highest}. ${fix}.`];
  });
}

export function placesTable(file: string, places: readonly Place[]): Table {
  if (places.length === 0)
    throw new InputError(`${file}: there are headings but no rows. If the file is cut off, fetch it again.`);
  const types = {
    id: new Utf8(),
    name: new Utf8(),
    ...Object.fromEntries([...PLACE_NUMBERS, "since"].map((column) => [column, new Float64()])),
    prefecture: new Utf8(),
    catalogue: new Bool(),
    ...(places.some(({ side }) => side) && { side: new Utf8() }),
  };
  const columns = Object.entries(types).map(([column, type]) => [
    column,
    vectorFromArray(
      places.map((place) => place[column as keyof Place]),
      type,
    ),
  ]);
  return new Table(Object.fromEntries(columns));
}

export function placesOf(table: Table): Place[] {
  return table.toArray().map((row) => row.toJSON());
}

/** A grid's points, each once, with the heights that any of their files gives. */
export function mergePoints(points: readonly Place[]): Place[] {
  const merged = new Map<string, Place>();
  for (const point of points) {
    const first = merged.get(point.id) ?? point;
    const elevation = first.elevation ?? point.elevation;
    merged.set(point.id, { ...first, elevation, wind_height_m: first.wind_height_m ?? point.wind_height_m });
  }
  return [...merged.values()];
}
