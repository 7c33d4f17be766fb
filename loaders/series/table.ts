/**
 * The series table that every format becomes: `station`, `time`, `interval_min`, the `line` of the source, and for each
 * variable a column of values and one of flags, `NAME_flag`.
 */
import {
  Dictionary,
  Float64,
  Int32,
  makeData,
  RecordBatch,
  Schema,
  Table,
  TimestampMillisecond,
  Uint8,
  Uint16,
  Uint32,
  Utf8,
  vectorFromArray,
} from "apache-arrow";
import { MS_PER_MINUTE } from "../../model/core/time.js";
import { FLAG_NAMES, type Flag, OBSERVED_VARIABLES, type ObservedVariable } from "../../model/weather/observations.js";

/** The interval of a row that stands for a calendar month. */
export const MONTHLY = 0;

/** What a file says of a station besides its id. */
export interface StationHints {
  name?: string;
  prefecture?: string;
  lon?: number;
  lat?: number;
}

export interface SeriesInfo {
  file: string;
  /** When it was downloaded, if it says. */
  downloaded?: number;
  stations: string[];
  hints: StationHints[];
}

export interface SeriesColumn {
  variable: ObservedVariable;
  /** NaN where there is none. */
  values: Float64Array;
  /** Indices of `FLAG_NAMES`. */
  flags?: Uint8Array;
}

/** Some rows as plain arrays. A variable of which they have nothing is left out. */
export interface Batch {
  /** Indices of the stations. */
  station: Int32Array;
  /** A day's or month's first moment, or the end of a shorter interval. */
  timeMs: BigInt64Array;
  intervalMinutes: Uint16Array;
  line: Uint32Array;
  columns: SeriesColumn[];
}

export interface Series extends SeriesInfo {
  batches: Batch[];
}

const INFO_KEY = "suiden";

export function toTable({ batches, ...info }: Series): Table {
  const variables = OBSERVED_VARIABLES.filter((variable) =>
    batches.some(({ columns }) => columns.some((column) => column.variable === variable)),
  );
  const [stationType, flagType] = [
    new Dictionary(new Utf8(), new Int32(), 0),
    new Dictionary(new Utf8(), new Uint8(), 1),
  ];
  const [stations, flagNames] = [info.stations, FLAG_NAMES].map((words) => vectorFromArray(words, new Utf8()));
  const longest = batches.reduce((most, { line }) => Math.max(most, line.length), 0);
  const [noValues, noFlags] = [new Float64Array(longest).fill(Number.NaN), new Uint8Array(longest)];
  const recordBatches = batches.map(({ station, timeMs, intervalMinutes, line, columns }) => {
    const { length } = line;
    const measured = variables.flatMap((variable) => {
      const { values = noValues.subarray(0, length), flags = noFlags.subarray(0, length) } =
        columns.find((column) => column.variable === variable) ?? {};
      return [
        [variable, makeData({ type: new Float64(), length, data: values, ...nullsOf(values) })],
        [`${variable}_flag`, makeData({ type: flagType, length, data: flags, dictionary: flagNames })],
      ];
    });
    return new RecordBatch({
      station: makeData({ type: stationType, length, data: station, dictionary: stations }),
      time: makeData({ type: new TimestampMillisecond(), length, data: timeMs }),
      interval_min: makeData({ type: new Uint16(), length, data: intervalMinutes }),
      line: makeData({ type: new Uint32(), length, data: line }),
      ...Object.fromEntries(measured),
    });
  });
  const fields = recordBatches[0].schema.fields.map((field) => field.clone({ nullable: true }));
  const schema = new Schema(fields, new Map([[INFO_KEY, JSON.stringify(info)]]));
  return new Table(
    schema,
    recordBatches.map(({ data }) => new RecordBatch(schema, data)),
  );
}

/** Arrow's marks for the values that are NaN. */
export function nullsOf(values: Float64Array): { nullCount: number; nullBitmap: Uint8Array } {
  const nullBitmap = new Uint8Array(Math.ceil(values.length / 64) * 8);
  let nullCount = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) nullCount++;
    else nullBitmap[row >> 3] |= 1 << (row & 7);
  }
  return { nullCount, nullBitmap };
}

/** The table's own arrays, not copies. */
export function seriesOf({ schema, batches }: Table): Series {
  return {
    ...JSON.parse(schema.metadata.get(INFO_KEY) ?? ""),
    batches: batches.map(({ data: { children } }): Batch => {
      const [station, timeMs, intervalMinutes, line] = children.map(({ values }) => values);
      const columns = schema.fields.flatMap(({ name }, index): SeriesColumn[] => {
        if (!OBSERVED_VARIABLES.includes(name as ObservedVariable)) return [];
        const { values, nullCount, length } = children[index];
        const flags: Uint8Array | undefined = children[index + 1].values.some(Boolean)
          ? children[index + 1].values
          : undefined;
        return nullCount < length || flags ? [{ variable: name as ObservedVariable, values, flags }] : [];
      });
      return { station, timeMs, intervalMinutes, line, columns };
    }),
  };
}

/** One value of a series, or the flag that stands in its place. */
export interface Observation {
  station: string;
  variable: ObservedVariable;
  stamp: number;
  intervalMinutes: number;
  /** NaN if the flag withholds it. */
  value: number;
  flag: Flag;
  line: number;
}

/** Visits every value and every flag, row by row. One object is reused for all of them. */
export function forEachObservation(
  { stations, batches }: Series,
  visit: (observation: Readonly<Observation>) => void,
): void {
  const row: Observation = {
    station: "",
    variable: "precipitation_mm",
    stamp: 0.5,
    intervalMinutes: 0,
    value: 0.5,
    flag: "",
    line: 0,
  };
  for (const { station, timeMs, intervalMinutes, line, columns } of batches) {
    for (let i = 0; i < line.length; i++) {
      row.station = stations[station[i]];
      row.stamp = Number(timeMs[i]) / MS_PER_MINUTE;
      row.intervalMinutes = intervalMinutes[i];
      row.line = line[i];
      for (const { variable, values, flags } of columns) {
        if (Number.isNaN(values[i]) && !flags?.[i]) continue;
        row.variable = variable;
        row.value = values[i];
        row.flag = FLAG_NAMES[flags?.[i] ?? 0];
        visit(row);
      }
    }
  }
}
