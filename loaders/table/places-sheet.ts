import { Float64, Table, Utf8, vectorFromArray } from "apache-arrow";
import { InputError } from "../../model/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { createNumberReader } from "./numbers.js";
import { forEveryRow, locateColumns, type Sheet } from "./sheet.js";

/** What each number of a station or gauge can be. */
const POSSIBLE = {
  lon: [-180, 180],
  lat: [-90, 90],
  elevation: [-500, 9000],
  area_km2: [1e-6, 1e7],
  wind_height_m: [0.5, 200],
  catch_coefficient_sm: [0, 2],
} as const;
type Measure = keyof typeof POSSIBLE;
const MEASURES = Object.keys(POSSIBLE) as Measure[];

/** A row of a table of stations or gauges. */
export type Place = { id: string; name: string | null; lon: number; lat: number } & Record<Measure, number | null>;

/** Reads a list of stations or gauges, and reports every faulty row at once. */
export function readPlacesSheet(sheet: Sheet, options: ReadOptions): Table {
  const columns = locateColumns(sheet, ["id", "name", ...MEASURES], options);
  const absent = (["id", "lon", "lat"] as const).filter((column) => !columns.has(column));
  if (absent.length > 0) {
    throw new InputError(
      `${sheet.name}: there is no column ${absent.join(" or ")}. A list of places needs id, lon and lat; a series needs station and date.`,
    );
  }
  const readNumber = createNumberReader(
    sheet,
    MEASURES.flatMap((measure) => columns.get(measure) ?? []),
    options,
  );
  const places: Place[] = [];
  const lineOf = new Map<string, number>();
  forEveryRow(sheet, (cells, line) => {
    const text = (column: "id" | "name"): string => cells[columns.get(column) ?? -1] ?? "";
    const numbers = MEASURES.map((measure) => {
      const column = columns.get(measure);
      const value = column === undefined ? Number.NaN : readNumber(cells, column, line);
      return [measure, Number.isNaN(value) ? null : value];
    });
    const place: Place = { id: text("id"), name: text("name") || null, ...Object.fromEntries(numbers) };
    const faults = faultsOf(place, lineOf.get(place.id));
    lineOf.set(place.id, line);
    if (faults.length > 0) throw new InputError(faults.map((fault) => `${sheet.name}, line ${line}: ${fault}`));
    places.push(place);
  });
  if (places.length === 0)
    throw new InputError(`${sheet.name}: there are headings but no rows. If the file is cut off, fetch it again.`);
  return new Table({
    id: vectorFromArray(
      places.map(({ id }) => id),
      new Utf8(),
    ),
    name: vectorFromArray(
      places.map(({ name }) => name),
      new Utf8(),
    ),
    ...Object.fromEntries(
      MEASURES.map((measure) => [
        measure,
        vectorFromArray(
          places.map((place) => place[measure]),
          new Float64(),
        ),
      ]),
    ),
  });
}

function faultsOf(place: Place, earlierLine: number | undefined): string[] {
  const id = quote(place.id);
  if (place.id === "") return ["the id is empty. Give every row one."];
  if (earlierLine !== undefined) return [`${id} is already on line ${earlierLine}. Keep one of the rows.`];
  if (place.lon === null || place.lat === null) return [`${id} has no position. Give its lon and lat in degrees.`];
  return MEASURES.flatMap((measure) => {
    const [value, [lowest, highest]] = [place[measure], POSSIBLE[measure]];
    if (value === null || (value >= lowest && value <= highest)) return [];
    const fix =
      measure === "lon" || measure === "lat"
        ? "Use decimal degrees, and check that the two are not swapped"
        : "Check the unit";
    return [`${id} has ${measure} ${value}, outside ${lowest} to ${highest}. ${fix}.`];
  });
}

export function placesOf(table: Table): Place[] {
  return table.toArray().map((row) => row.toJSON());
}
