import type { Table } from "apache-arrow";
import { InputError } from "../../model/core/errors.js";
import { OBSERVED_VARIABLES } from "../../model/weather/observations.js";
import { SeriesBuilder } from "../series/builder.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { createValueReader } from "./compass.js";
import { createStampReader, looksLikeDate } from "./dates.js";
import { type Column, columnOf, isObserved } from "./headings.js";
import { columnsByStation, unknownUnit, type ValueColumn } from "./layout.js";
import { createNumberReader } from "./numbers.js";
import { forEveryRow, locateColumns, type Sheet } from "./sheet.js";
import { sheetMeasure } from "./titles.js";
import { type Measure, measureIn, measureOf, namesQuantity } from "./units.js";

const WHEN = ["date", "time", "year", "month", "day", "hour", "minute"] as const;
const SUMMARY = /^(total|sum|mean|average|合計|計|平均|最大|最小)$/i;
const DESCRIPTIVE = ["id", "name", "variable", "unit", "lon", "lat", "elevation", ...WHEN] as const;

/**
 * Reads a row for each time. The station is named in a column or in the headings, and so is the variable.
 * If no heading says when, the first column does.
 */
export function readSeriesSheet(sheet: Sheet, options: ReadOptions): Table {
  const roles = sheet.headings.map(columnOf);
  const byRow = roles.includes("id") || roles.includes("name");
  const columns = locateColumns(
    sheet,
    byRow ? [...DESCRIPTIVE, "value", ...OBSERVED_VARIABLES] : DESCRIPTIVE,
    byRow ? options : {},
  );
  if (!WHEN.some((part) => columns.has(part))) columns.set("date", 0);
  const [id, name, variable, lon, lat] = (["id", "name", "variable", "lon", "lat"] as const).map((column) =>
    columns.get(column),
  );
  const free = [...roles.keys()].filter((index) => ![...columns.values()].includes(index));
  const values = byRow
    ? columnsByVariable(sheet, columns, options)
    : columnsByStation(sheet, free, variable !== undefined, options);
  const groups = [...new Set(values.map(({ station }) => station))].map((station) => ({
    station,
    own: values.filter((column) => column.station === station),
  }));

  const readNumber = createNumberReader(
    sheet,
    values.map(({ index }) => index),
    options,
  );
  const readValue = createValueReader(sheet, readNumber);
  const readStamp = createStampReader(sheet, stampTextOf(sheet, columns), options);
  const series = new SeriesBuilder(sheet.name, options);
  const measures = new Map<string, Measure | undefined>();
  const unknown = new Set<string>();
  const [who, unitColumn] = [id ?? name ?? 0, columns.get("unit")];
  const inUnit = (measure: Measure, unit: string, line: number): Measure => {
    const converted = measureIn(measure, unit);
    if (converted) return converted;
    throw new InputError(
      `${sheet.name}, line ${line}: ${quote(unit)} is no unit that suiden knows for ${measure.variable}. Convert the values, or correct the unit.`,
    );
  };
  forEveryRow(sheet, (cells, line) => {
    if (SUMMARY.test(cells[0]) && !cells.some(looksLikeDate))
      return options.warn?.(`${sheet.name}, line ${line}: passed over the row ${quote(cells[0])}.`);
    if (byRow && cells[who] === "")
      throw new InputError(
        `${sheet.name}, line ${line}: ${quote(sheet.headings[who])} is empty. Name the station on every row.`,
      );
    const stamp = readStamp(cells, line);
    const [what, unit] = [cells[variable ?? -1], cells[unitColumn ?? -1]];
    if (what !== undefined && !measures.has(what)) measures.set(what, measureOf(what));
    const named =
      what === undefined ? undefined : (measures.get(what) ?? (unit ? measureOf(`${what} ${unit}`) : undefined));
    if (what !== undefined && !named) unknown.add(quote(what));
    for (const { station = cells[who], own } of groups) {
      if (named) series.continueRow(station, stamp, line, named);
      else series.beginRow(station, stamp, line);
      for (const { index, measure = named } of own) {
        const stated = measure && unit ? inUnit(measure, unit, line) : measure;
        if (stated) series.add(stated, readValue(stated, cells, index, line));
      }
    }
    if (!byRow || (name ?? lon) === undefined) return;
    const hints = series.hintsOf(cells[who]);
    if (id !== undefined && name !== undefined) hints.name ||= cells[name];
    if (lon !== undefined && lat !== undefined && hints.lon === undefined && cells[lon] && cells[lat])
      [hints.lon, hints.lat] = [readNumber(cells, lon, line), readNumber(cells, lat, line)];
  });
  if (unknown.size > 0)
    options.warn?.(`${sheet.name}: ignored the unknown variables ${[...unknown].slice(0, 20).join(", ")}.`);
  return series.finish();
}

function columnsByVariable(sheet: Sheet, columns: ReadonlyMap<Column, number>, options: ReadOptions): ValueColumn[] {
  const wide = [...columns].flatMap(([column, index]) =>
    isObserved(column) ? [{ index, measure: measureOf(sheet.headings[index]) }] : [],
  );
  const unitless = sheet.headings.find((heading) => !columnOf(heading) && namesQuantity(heading));
  if (unitless && wide.length === 0) throw unknownUnit(sheet, unitless);
  if (unitless) options.warn?.(unknownUnit(sheet, unitless).message);
  const value = columns.get("value");
  if (value !== undefined && columns.has("variable")) return [...wide, { index: value }];
  if (wide.length > 0) return wide;
  if (value !== undefined) return [{ index: value, measure: sheetMeasure(sheet, options) }];
  throw new InputError(
    `${sheet.name}: none of the headings ${sheet.headings.slice(0, 20).map(quote).join(", ")} is a known variable. Use ${OBSERVED_VARIABLES.join(", ")}.`,
  );
}

/** A row's date and time as one text, from however many columns hold them. */
function stampTextOf({ name }: Sheet, columns: ReadonlyMap<Column, number>): (cells: readonly string[]) => string {
  const [date, time, year, month, day, hour, minute] = WHEN.map((part) => columns.get(part));
  const split = year !== undefined && month !== undefined && day !== undefined;
  if (date === undefined && !split) {
    if (time !== undefined) return (cells) => cells[time];
    throw new InputError(
      `${name}: the rows name no day. Monthly values cannot drive or score a daily model: give daily or finer ones.`,
    );
  }
  const bare = (cell: string): string => cell.replace(/[年月日]$/, "");
  const dayOf = (cells: readonly string[]): string =>
    date === undefined && split ? `${bare(cells[year])}-${bare(cells[month])}-${bare(cells[day])}` : cells[date ?? 0];
  const clock = time ?? hour;
  if (clock === undefined) return dayOf;
  // A workbook's date has a midnight of its own.
  return (cells) => {
    const minutes = minute === undefined ? "00" : cells[minute].replace("分", "").padStart(2, "0");
    return `${dayOf(cells).replace(/ 00:00$/, "")} ${cells[clock].replace(/^(\d\d?)時?$/, `$1:${minutes}`)}`.trim();
  };
}
