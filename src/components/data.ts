import { tableFromIPC } from "apache-arrow";
import type { DateRange } from "../presentation/study.js";
import { inflate } from "./inflate.js";

/** A row of a result table. Times are milliseconds, and a missing number is NaN. */
export type Row = Record<string, number>;
/** A chapter's files that are fetched when they are needed, by name. */
export type Files = Record<string, { href: string; arrayBuffer(): Promise<ArrayBuffer>; json(): Promise<unknown> }>;
export const DAY_MS = 86_400_000;

export async function readRows<Shape = Row>(file: { arrayBuffer(): Promise<ArrayBuffer> }): Promise<Shape[]> {
  const table = tableFromIPC(await inflate(await file.arrayBuffer()));
  const rows = Array.from({ length: table.numRows }, (): Record<string, unknown> => ({}));
  for (const { name } of table.schema.fields) {
    let row = 0;
    for (const value of table.getChild(name) ?? []) rows[row++][name] = value ?? Number.NaN;
  }
  return rows as Shape[];
}

/** A table of numbers that is too long for an object in each row. */
export async function readColumns(file: {
  arrayBuffer(): Promise<ArrayBuffer>;
}): Promise<Record<string, Float32Array>> {
  const table = tableFromIPC(await inflate(await file.arrayBuffer()));
  return Object.fromEntries(
    table.schema.fields.map(({ name }) => [
      name,
      Float32Array.from(table.getChild(name) ?? [], (value: number | null) => value ?? Number.NaN),
    ]),
  );
}

export function within<Timed extends { time: number }>(rows: readonly Timed[], { start, end }: DateRange): Timed[] {
  const [from, to] = [Date.parse(start), Date.parse(end) + DAY_MS];
  return rows.filter(({ time }) => time >= from && time < to);
}

export function daysOf({ start, end }: DateRange): number {
  return (Date.parse(end) - Date.parse(start)) / DAY_MS + 1;
}

/** Each calendar year's part of a period. */
export function yearsOf({ start, end }: DateRange): Map<string, DateRange> {
  const years = new Map<string, DateRange>();
  for (let year = Number(start.slice(0, 4)); year <= Number(end.slice(0, 4)); year++) {
    years.set(String(year), {
      start: start > `${year}-01-01` ? start : `${year}-01-01`,
      end: end < `${year}-12-31` ? end : `${year}-12-31`,
    });
  }
  return years;
}
