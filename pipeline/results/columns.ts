/** Declares result tables: each column once, with its meaning beside the code that fills it. Its name gives its unit. */
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { type Column, type Files, type ResultTable, Stamps, tableOf, toArrow, toCsv } from "./table.js";

export type Meanings = Record<string, string | undefined>;

interface ColumnSpec<Data> {
  /** Without one, the column is described by the model's registries, or means what it does in every table. */
  meaning?: string;
  /** Only for an entry that gives several columns under names of their own. */
  meanings?: Meanings;
  fill: (data: Data) => Column | ResultTable | undefined;
}

export interface TableSpec<Source> {
  meaning: string;
  meanings: Meanings;
  /** Whether it is too large, or too plain, to be written as CSV too. */
  arrowOnly?: boolean;
  /** Whether a result folder has it. */
  when?(source: Source): unknown;
  /** It has no columns if the source lacks its data. */
  make(source: Source): ResultTable;
}

type About<Source, Data> = Omit<TableSpec<Source>, "meanings" | "make"> & { from(source: Source): Data | undefined };

export function table<Source, Data>(
  { from, ...about }: About<Source, Data>,
  columns: Record<string, ColumnSpec<NoInfer<Data>>>,
): TableSpec<Source> {
  const specs = Object.entries(columns);
  return {
    ...about,
    meanings: Object.assign({}, ...specs.map(([name, { meaning, meanings }]) => meanings ?? { [name]: meaning })),
    make(source) {
      const data = from(source);
      if (data === undefined) return {};
      const filled = specs.map(([name, { fill, meanings }]) => {
        const values = fill(data);
        return meanings ? values : values && { [name]: values };
      });
      return Object.assign({}, ...filled);
    },
  };
}

/** The tables that a source has. */
export function tablesOf<Source>(
  specs: Record<string, TableSpec<Source>>,
  source: Source,
): Record<string, ResultTable> {
  const wanted = Object.entries(specs).filter(([, { when }]) => !when || when(source));
  const made = wanted.map(([name, spec]) => [name, spec.make(source)] as const);
  return Object.fromEntries(made.filter(([, columns]) => Object.keys(columns).length > 0));
}

export function tableFiles<Source>(specs: Record<string, TableSpec<Source>>, source: Source): Files {
  const files: Files = {};
  for (const [name, columns] of Object.entries(tablesOf(specs, source))) {
    files[`${name}.arrow`] = toArrow(columns);
    if (!specs[name].arrowOnly) files[`${name}.csv`] = toCsv(columns);
  }
  return files;
}

/** A whole column, which is left out if it is undefined. */
export function column<Data>(fill: (data: Data) => Column | undefined, meaning?: string): ColumnSpec<Data> {
  return { fill, meaning };
}

export function several<Data>(
  fill: (data: Data) => ResultTable | undefined,
  meanings: Meanings = {},
): ColumnSpec<Data> {
  return { fill, meanings };
}

type Rows<Row> = readonly Row[] | { rows: readonly Row[] };

function byRow<Value>(gather: (values: Value[]) => Column) {
  return <Row>(get: (row: Row, index: number) => Value, meaning?: string): ColumnSpec<Rows<Row>> =>
    column((data) => gather(("rows" in data ? data.rows : data).map(get)), meaning);
}

export const text = byRow<string>((values) => values);
export const number = byRow<number | undefined>((values) => Float64Array.from(values, (value) => value ?? Number.NaN));
export const whole = byRow<number>((values) => Int32Array.from(values));
/** From each day's first minute. */
export const days = byRow<number>((minutes) => new Stamps(Float64Array.from(minutes), MINUTES_PER_DAY));

/** Every field of the rows as a column of text or numbers. Without rows, all are numbers. */
export function fields<Row>(meanings: Record<keyof NoInfer<Row>, string | undefined>): {
  all: ColumnSpec<readonly Row[]>;
} {
  return { all: several((rows) => tableOf(rows as readonly object[], Object.keys(meanings)), meanings) };
}

export function renamed(meanings: Meanings, name: (old: string) => string, prefix = ""): Meanings {
  return Object.fromEntries(Object.entries(meanings).map(([old, meaning]) => [name(old), prefix + meaning]));
}
