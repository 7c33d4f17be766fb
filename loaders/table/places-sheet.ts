import type { Table } from "apache-arrow";
import { InputError } from "../../model/core/errors.js";
import { faultsOf, PLACE_NUMBERS, type Place, placesTable } from "../places.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { createNumberReader } from "./numbers.js";
import { forEveryRow, locateColumns, type Sheet } from "./sheet.js";

const NUMBERS = [...PLACE_NUMBERS, "lon_minutes", "lat_minutes"] as const;

const SIDES = new Map(
  Object.entries({ above: "above,upstream,上流", below: "below,downstream,下流" }).flatMap(([side, words]) =>
    words.split(",").map((word) => [word, side]),
  ),
);

/** Reads a list of stations or gauges, and reports every faulty row at once. Without ids, the names serve. */
export function readPlacesSheet(sheet: Sheet, options: ReadOptions): Table {
  const columns = locateColumns(sheet, ["id", "name", "side", ...NUMBERS], options);
  const absent = (["id", "lon", "lat"] as const).filter(
    (column) => !columns.has(column) && !(column === "id" && columns.has("name")),
  );
  if (absent.length > 0) {
    throw new InputError(
      `${sheet.name}: there is no column ${absent.join(" or ")}. A list of places needs id, lon and lat; a series needs a date.`,
    );
  }
  const readNumber = createNumberReader(
    sheet,
    NUMBERS.flatMap((column) => columns.get(column) ?? []),
    options,
  );
  const places: Place[] = [];
  const lineOf = new Map<string, number>();
  forEveryRow(sheet, (cells, line) => {
    const text = (column: "id" | "name" | "side"): string | undefined => cells[columns.get(column) ?? -1];
    const number = (name: (typeof NUMBERS)[number]): number | null => {
      const column = columns.get(name);
      const value = column === undefined ? Number.NaN : readNumber(cells, column, line);
      return Number.isNaN(value) ? null : value;
    };
    const angle = (axis: "lon" | "lat"): number => {
      const whole = number(axis) ?? Number.NaN;
      return whole + (Math.sign(whole || 1) * (number(`${axis}_minutes`) ?? 0)) / 60;
    };
    const side = text("side") ? SIDES.get(String(text("side")).toLowerCase()) : null;
    if (side === undefined)
      throw new InputError(
        `${sheet.name}, line ${line}: side is ${quote(text("side") ?? "")}. Write above or below, or leave it blank for a gauge at no dam.`,
      );
    const place = {
      side,
      ...Object.fromEntries(PLACE_NUMBERS.map((name) => [name, number(name)])),
      id: text("id") ?? text("name"),
      name: text("name") || null,
      lon: angle("lon"),
      lat: angle("lat"),
      prefecture: null,
      since: null,
      catalogue: false,
    } as Place;
    const faults =
      place.id !== "" && lineOf.has(place.id)
        ? [`${quote(place.id)} is already on line ${lineOf.get(place.id)}. Keep one of the rows.`]
        : faultsOf(place);
    lineOf.set(place.id, line);
    if (faults.length > 0) throw new InputError(faults.map((fault) => `${sheet.name}, line ${line}: ${fault}`));
    places.push(place);
  });
  return placesTable(sheet.name, places);
}
