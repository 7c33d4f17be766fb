import { InputError } from "../../model/core/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { type Column, columnOf } from "./headings.js";

/** Text cells under a heading row. Any tabular format that yields a sheet shares the readers of series and places. */
export interface Sheet {
  name: string;
  headings: readonly string[];
  /** The rows above the headings. */
  above?: readonly (readonly string[])[];
  sheetName?: string;
  dayZero?: number;
  /** The separator of delimited text, which hints at its decimal mark. */
  separator?: string;
  /** Whether the format rules out a comma inside a cell. */
  commaFree: boolean;
  /** Visits every row of data, each with as many cells as there are headings. */
  forEachRow(visit: (cells: readonly string[], line: number) => void): void;
}

/** Where each of the `wanted` columns is. Any other column is named and ignored. */
export function locateColumns(sheet: Sheet, wanted: readonly Column[], options: ReadOptions): Map<Column, number> {
  const columns = new Map<Column, number>();
  const ignored: string[] = [];
  sheet.headings.forEach((heading, index) => {
    const column = columnOf(heading);
    if (!column || !wanted.includes(column)) {
      if (heading !== "") ignored.push(quote(heading));
      return;
    }
    const earlier = columns.get(column);
    if (earlier !== undefined) {
      const both = `${quote(sheet.headings[earlier])} and ${quote(heading)}`;
      throw new InputError(`${sheet.name}: the columns ${both} both give ${column}. Remove or rename one.`);
    }
    columns.set(column, index);
  });
  if (ignored.length > 0)
    options.warn?.(`${sheet.name}: ignored the unknown column${ignored.length > 1 ? "s" : ""} ${ignored.join(", ")}.`);
  return columns;
}

const MAX_FAULTY_ROWS = 10;

/** Visits the rows, carries on past faulty ones, and throws one error with the first several. */
export function forEveryRow(sheet: Sheet, visit: (cells: readonly string[], line: number) => void): void {
  const problems = new Set<string>();
  const note = (error: unknown): void => {
    if (!(error instanceof InputError)) throw error;
    for (const problem of error.problems) problems.add(problem);
  };
  let faultyRows = 0;
  try {
    sheet.forEachRow((cells, line) => {
      try {
        visit(cells, line);
      } catch (error) {
        if (++faultyRows >= MAX_FAULTY_ROWS) throw error;
        note(error);
      }
    });
  } catch (error) {
    note(error);
  }
  if (problems.size > 0) throw new InputError([...problems]);
}
