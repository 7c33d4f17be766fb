import {
  Dictionary,
  Float32,
  Float64,
  Int32,
  makeData,
  makeVector,
  Table,
  TimestampMillisecond,
  tableToIPC,
  Utf8,
  type Vector,
  vectorFromArray,
} from "apache-arrow";
import { nullsOf } from "../../loaders/series/table.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { stepCount } from "../../model/core/steps.js";
import { formatStamp, MINUTES_PER_DAY, MS_PER_MINUTE, type Period, stampOf } from "../../model/core/time.js";
import { csvCell } from "../../presentation/csv-cell.js";

/** Days, or the ends of shorter steps, in minutes. */
export class Stamps {
  constructor(
    readonly minutes: Float64Array,
    readonly stepMinutes: number,
  ) {}

  get length(): number {
    return this.minutes.length;
  }
}

/** Text, numbers with NaN for none, whole numbers, or times. */
export type Column = readonly string[] | Float64Array | Int32Array | Stamps;
export type ResultTable = Record<string, Column>;

/** Rows of text and numbers as columns. `names` gives the columns of a table that may have no rows. */
export function tableOf(rows: readonly object[], names: readonly string[] = Object.keys(rows[0] ?? {})): ResultTable {
  const columns = names.map((name) => {
    const values = rows.map((row) => (row as Record<string, unknown>)[name] ?? Number.NaN);
    return [name, typeof values[0] === "string" ? values : Float64Array.from(values as number[])];
  });
  return Object.fromEntries(columns);
}

export function onlyColumns(table: ResultTable, names: readonly string[]): ResultTable {
  return Object.fromEntries(Object.entries(table).filter(([name]) => names.includes(name)));
}

export function sliceRows(table: ResultTable, first: number, end: number): ResultTable {
  const slice = (column: Column): Column =>
    column instanceof Stamps
      ? new Stamps(column.minutes.slice(first, end), column.stepMinutes)
      : column.slice(first, end);
  return Object.fromEntries(Object.entries(table).map(([name, column]) => [name, slice(column)]));
}

export function concatenate(parts: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((offset, part) => {
    joined.set(part, offset);
    return offset + part.length;
  }, 0);
  return joined;
}

/** An Arrow IPC stream. Single precision halves what a page downloads. */
export function toArrow(table: ResultTable, precision: "double" | "single" = "double"): Uint8Array {
  const vectors = Object.entries(table).map(([name, column], index) => [name, toVector(column, index, precision)]);
  return tableToIPC(new Table(Object.fromEntries(vectors)), "stream");
}

function toVector(column: Column, index: number, precision: "double" | "single"): Vector {
  const { length } = column;
  if (column instanceof Stamps) {
    const data = BigInt64Array.from(column.minutes as Iterable<number>, (minute) => BigInt(minute * MS_PER_MINUTE));
    return makeVector(makeData({ type: new TimestampMillisecond(), length, data }));
  }
  if (column instanceof Int32Array) return makeVector(column);
  if (column instanceof Float64Array) {
    const { nullCount, nullBitmap } = nullsOf(column);
    return precision === "double"
      ? makeVector(makeData({ type: new Float64(), length, nullCount, nullBitmap, data: column }))
      : makeVector(makeData({ type: new Float32(), length, nullCount, nullBitmap, data: new Float32Array(column) }));
  }
  const words = new Map([...new Set(column)].map((word, code) => [word, code]));
  // The id is given, since Arrow's own counter would make the bytes depend on what was written before.
  const type = new Dictionary(new Utf8(), new Int32(), index);
  const data = Int32Array.from(column, (word) => words.get(word) ?? 0);
  return makeVector(makeData({ type, length, data, dictionary: vectorFromArray([...words.keys()], new Utf8()) }));
}

export function toCsv(table: ResultTable): string {
  const columns = Object.values(table);
  const lines = [Object.keys(table).map(csvCell).join(",")];
  for (let row = 0; row < columns[0].length; row++) {
    const cells = columns.map((column) =>
      column instanceof Stamps ? formatStamp(column.minutes[row], column.stepMinutes) : csvCell(column[row]),
    );
    lines.push(cells.join(","));
  }
  return `${lines.join("\n")}\n`;
}

/** The time of each step, `repeats` times over. */
export function stampsOf(setup: Pick<Setup, "period" | "stepMinutes">, repeats = 1): Stamps {
  const { period, stepMinutes } = setup;
  const steps = stepCount(setup);
  const minutes = new Float64Array(steps * repeats).map((_, row) =>
    stampOf(period.start + (row % steps) * stepMinutes, stepMinutes),
  );
  return new Stamps(minutes, stepMinutes);
}

/** Each day of a period, `repeats` times over. */
export function dayStamps(period: Period, repeats = 1): Stamps {
  return stampsOf({ period, stepMinutes: MINUTES_PER_DAY }, repeats);
}

/** Each id, `times` over. */
export function repeatIds(items: readonly { id: string }[], times: number): string[] {
  return items.flatMap(({ id }) => Array<string>(times).fill(id));
}

export type Files = Record<string, Uint8Array | string>;

export function vectorsOf(table: Table): [name: string, vector: Vector][] {
  return table.schema.fields.map(({ name }, index) => [name, table.getChildAt(index) as Vector]);
}
