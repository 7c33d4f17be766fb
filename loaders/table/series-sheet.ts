import type { Table } from "apache-arrow";
import { InputError } from "../../model/errors.js";
import { OBSERVED_VARIABLES } from "../../model/registry/observations.js";
import { SeriesBuilder } from "../series.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { createStampReader } from "./dates.js";
import { columnOf, isObserved } from "./headings.js";
import { createNumberReader } from "./numbers.js";
import { forEveryRow, locateColumns, type Sheet } from "./sheet.js";

/** Reads a row for each station and time, with a column for each variable or with `variable` and `value` columns. */
export function readSeriesSheet(sheet: Sheet, options: ReadOptions): Table {
  const columns = locateColumns(sheet, ["id", "date", "time", "variable", "value", ...OBSERVED_VARIABLES], options);
  const [id, date, time, variable, value] = (["id", "date", "time", "variable", "value"] as const).map((name) =>
    columns.get(name),
  );
  const wide = [...columns].flatMap(([column, index]) => (isObserved(column) ? [{ variable: column, index }] : []));
  const long = variable !== undefined && value !== undefined ? { variable, value } : undefined;
  if (id === undefined)
    throw new InputError(`${sheet.name}: no column says whose values these are. Add one headed station or gauge.`);
  if (wide.length === 0 && !long) {
    throw new InputError(
      `${sheet.name}: none of the headings ${sheet.headings.map(quote).join(", ")} is a known variable. Use ${OBSERVED_VARIABLES.join(", ")}.`,
    );
  }

  const readNumber = createNumberReader(
    sheet,
    [...wide.map(({ index }) => index), ...(long ? [long.value] : [])],
    options,
  );
  const stampText = (cells: readonly string[]): string =>
    date !== undefined && time !== undefined ? `${cells[date]} ${cells[time]}`.trim() : cells[date ?? time ?? 0];
  const readStamp = createStampReader(sheet, stampText, options);
  const series = new SeriesBuilder(sheet.name, options);
  const unknown = new Set<string>();
  let rows = 0;
  forEveryRow(sheet, (cells, line) => {
    if (cells[id] === "")
      throw new InputError(
        `${sheet.name}, line ${line}: ${quote(sheet.headings[id])} is empty. Name the station on every row.`,
      );
    series.beginRow(cells[id], readStamp(cells, line), line);
    rows++;
    for (const column of wide) series.add(column.variable, readNumber(cells, column.index, line));
    if (!long) return;
    const named = columnOf(cells[long.variable]);
    if (isObserved(named)) series.add(named, readNumber(cells, long.value, line));
    else unknown.add(quote(cells[long.variable]));
  });
  if (rows === 0)
    throw new InputError(`${sheet.name}: there are headings but no rows. If the file is cut off, fetch it again.`);
  if (unknown.size > 0)
    options.warn?.(`${sheet.name}: ignored the unknown variables ${[...unknown].slice(0, 20).join(", ")}.`);
  return series.finish();
}
