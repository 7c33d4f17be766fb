/** JMA's lists of AMeDAS stations: the master, its JSON form, and the history of their positions. */
import type { Table } from "apache-arrow";
import { z } from "zod";
import { InputError } from "../../model/core/errors.js";
import { dateToMinute } from "../../model/core/time.js";
import { faultsOf, type Place, placesTable } from "../places.js";
import type { ReadOptions } from "../source.js";
import { parseStamp } from "../table/dates.js";
import { findSheet } from "../table/find-sheet.js";
import { createNumberReader } from "../table/numbers.js";
import type { Rows } from "../table/rows.js";
import { forEveryRow, type Sheet } from "../table/sheet.js";
import { tidy } from "../text.js";

const BLANK = { area_km2: null, catch_coefficient_sm: null, prefecture: null, since: null, catalogue: true } as const;

/** Six decimals are 10 cm, and hide the rounding of the division. */
function degrees(whole: number, minutes: number): number {
  return Number((whole + minutes / 60).toFixed(6));
}

export function readJmaStationTable(rows: Rows, options: ReadOptions): Table | undefined {
  const history = rows.head.findIndex(
    (cells) => cells.includes("Station Number") && cells.includes("Latitude_Precipitation"),
  );
  if (history >= 0) return readHistory(rows, history, options);
  const isMaster = rows.head.some(
    (cells) => cells.includes("観測所番号") && cells.includes("緯度(分)") && cells.includes("都府県振興局"),
  );
  const sheet = isMaster && findSheet([rows]);
  return sheet ? readMaster(sheet, options) : undefined;
}

/** Visits each row with readers of its cells by heading, and keeps the places that `read` returns. */
function readEntries(
  sheet: Sheet,
  options: ReadOptions,
  read: (text: (heading: string) => string, number: (heading: string) => number | null) => Place | undefined,
): Place[] {
  const readNumber = createNumberReader(sheet, [...sheet.headings.keys()], options);
  const headings = sheet.headings.map((heading) => heading.toLowerCase());
  const places: Place[] = [];
  forEveryRow(sheet, (cells, line) => {
    const number = (heading: string): number | null => {
      const value = readNumber(cells, headings.indexOf(heading.toLowerCase()), line);
      return Number.isNaN(value) ? null : value;
    };
    const place = read((heading) => cells[headings.indexOf(heading.toLowerCase())] ?? "", number);
    if (!place) return;
    const faults = faultsOf(place);
    if (faults.length > 0) throw new InputError(faults.map((fault) => `${sheet.name}, line ${line}: ${fault}`));
    places.push(place);
  });
  return places;
}

/** A station with instruments on two sites has two rows. The first has the rain gauge, and either the anemometer. */
function readMaster(sheet: Sheet, options: ReadOptions): Table {
  const rows = readEntries(sheet, options, (text, number) => ({
    ...BLANK,
    id: text("観測所番号"),
    name: text("観測所名"),
    prefecture: text("都府県振興局"),
    lon: degrees(number("経度(度)") ?? Number.NaN, number("経度(分)") ?? Number.NaN),
    lat: degrees(number("緯度(度)") ?? Number.NaN, number("緯度(分)") ?? Number.NaN),
    elevation: number("海面上の高さ(m)"),
    wind_height_m: number("風速計の高さ(m)"),
  }));
  const byId = new Map<string, Place>();
  for (const row of rows) {
    const first = byId.get(row.id) ?? row;
    byId.set(row.id, { ...first, wind_height_m: first.wind_height_m ?? row.wind_height_m });
  }
  return placesTable(sheet.name, [...byId.values()]);
}

/** A row for each station and span of years. One that only measured snow has its position in other columns. */
function readHistory(rows: Rows, at: number, options: ReadOptions): Table {
  const headings = rows.head[at];
  const sheet: Sheet = {
    ...rows,
    headings,
    forEachRow: (visit) =>
      rows.forEachFrom(at + 1, (cells, line) => {
        if (cells[0] === "") return;
        if (cells.length <= headings.indexOf("Old Station Number"))
          throw new InputError(`${rows.name}, line ${line}: the row is cut off. Fetch the file again.`);
        visit(cells, line);
      }),
  };
  const places = readEntries(sheet, options, (text, number) => {
    const site = ["Precipitation", "Snow"].find((kind) => number(`Latitude_${kind}`) !== null);
    if (!site) return undefined;
    return {
      ...BLANK,
      id: text("Station Number"),
      name: text("Station Name") || text("Station Name of Snow") || null,
      lon: number(`Longitude_${site}`) ?? Number.NaN,
      lat: number(`Latitude_${site}`) ?? Number.NaN,
      elevation: number(`Altitude_${site}`),
      wind_height_m: number("Height of Anemometer") || null,
      since: parseStamp(text("Start Date"))?.minute ?? dateToMinute(1900, 1, 1),
    };
  });
  return placesTable(rows.name, places);
}

const angle = z.tuple([z.number(), z.number()]);
const JSON_FORM = z.record(
  z.string(),
  z.object({ lat: angle, lon: angle, alt: z.number().nullish(), kjName: z.string() }),
);

export function isJmaStationJson(head: string): boolean {
  return /^\s*\{\s*"\d{5}"\s*:\s*\{[^{}]*"kjName"/.test(head);
}

export function readJmaStationJson(name: string, text: string): Table {
  let entries: z.output<typeof JSON_FORM>;
  try {
    entries = JSON_FORM.parse(JSON.parse(text));
  } catch {
    throw new InputError(`${name} begins like JMA's amedastable.json, but is cut off or edited. Fetch it again.`);
  }
  const places = Object.entries(entries).map(
    ([id, { lat, lon, alt, kjName }]): Place => ({
      ...BLANK,
      id,
      name: tidy(kjName),
      lon: degrees(...lon),
      lat: degrees(...lat),
      elevation: alt ?? null,
      wind_height_m: null,
    }),
  );
  const faults = places.flatMap((place) => faultsOf(place));
  if (faults.length > 0) throw new InputError(faults.slice(0, 10).map((fault) => `${name}: ${fault}`));
  return placesTable(name, places);
}
