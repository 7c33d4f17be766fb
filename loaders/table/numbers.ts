import { InputError } from "../../model/core/errors.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import type { Sheet } from "./sheet.js";

const PLAIN = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const MISSING_WORD = /^(|-|\.|na|n\/a|#n\/a|nan|null|none|missing|欠測|×|\/{3,})$/i;
const MISSING_CODES = new Set([-999, -999.9, -9999, -9999.9, -99999, -32768]);
/** Digits in groups of three, as written beside each decimal mark. */
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}([, ']\d{3})+(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([. ']\d{3})+(,\d*)?$/,
};

/** Reads the number in one cell of a row. Missing is NaN. */
export type NumberReader = (cells: readonly string[], column: number, line: number) => number;

/** A reader for the sheet's numeric `columns`, which share one decimal mark. */
export function createNumberReader(sheet: Sheet, columns: readonly number[], options: ReadOptions): NumberReader {
  const mark = options.decimalMark ?? findDecimalMark(sheet, columns);
  return (cells, column, line) => {
    const cell = cells[column];
    if (!cell) return Number.NaN;
    const value = parseNumber(cell, mark);
    if (Number.isFinite(value)) return value <= -999 && MISSING_CODES.has(value) ? Number.NaN : value;
    if (MISSING_WORD.test(cell)) return Number.NaN;
    throw new InputError(
      `${sheet.name}, line ${line}: ${quote(cell)} under ${quote(sheet.headings[column] || `column ${column + 1}`)} is not a number ` +
        `with the decimal mark "${mark}". Correct it, or leave the cell empty if the value is missing.`,
    );
  };
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/** Digits with a point, or NaN. Up to 15 of them make two exact numbers, whose quotient is rounded as `Number` would. */
export function parseShort(cell: string): number {
  const start = cell.charCodeAt(0) === 0x2d ? 1 : 0;
  let [digits, point] = [0, -1];
  if (cell.length > 15 || cell.length === start) return Number.NaN;
  for (let at = start; at < cell.length; at++) {
    const digit = cell.charCodeAt(at) - 0x30;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if (digit === -2 && point < 0 && at > start) point = at;
    else return Number.NaN;
  }
  return (start ? -digits : digits) / POWERS_OF_TEN[point < 0 ? 0 : cell.length - 1 - point];
}

function parseNumber(cell: string, mark: "." | ","): number {
  const short = mark === "." ? parseShort(cell) : Number.NaN;
  if (!Number.isNaN(short)) return short;
  if (mark === "." && PLAIN.test(cell)) return Number(cell);
  if (GROUPED[mark].test(cell)) return Number(cell.replace(mark === "." ? /[, ']/g : /[. ']/g, "").replace(",", "."));
  const dotted = cell.replace(",", ".");
  return mark === "," && !cell.includes(".") && PLAIN.test(dotted) ? Number(dotted) : Number.NaN;
}

/** The first number that only one mark can read decides. "1,234" alone could be either. */
function findDecimalMark(sheet: Sheet, columns: readonly number[]): "." | "," {
  const commaIsUsual = sheet.separator === ";";
  if (sheet.commaFree && !commaIsUsual) return ".";
  let mark: "." | "," | undefined;
  let doubtful: string | undefined;
  sheet.forEachRow((cells, line) => {
    if (mark) return;
    for (const column of columns) {
      const [dot, comma] = [parseNumber(cells[column] ?? "", "."), parseNumber(cells[column] ?? "", ",")];
      if (Number.isNaN(dot) !== Number.isNaN(comma)) mark ??= Number.isNaN(dot) ? "," : ".";
      else if (!Object.is(dot, comma) && (commaIsUsual || cells[column].includes(","))) {
        doubtful ??= `line ${line}: ${quote(cells[column])} could be ${dot} or ${comma}`;
      }
    }
  });
  if (mark || !doubtful) return mark ?? ".";
  throw new InputError(`${sheet.name}, ${doubtful}. Set tables.decimal_mark (--decimal-mark) to "." or ",".`);
}
