import {
  Dictionary,
  Int32,
  makeData,
  makeVector,
  Table,
  TimestampMillisecond,
  Utf8,
  type Vector,
  vectorFromArray,
} from "apache-arrow";
import { InputError } from "../model/errors.js";
import { OBSERVED, OBSERVED_VARIABLES, type ObservedVariable } from "../model/registry/observations.js";
import { formatDateTime, MINUTES_PER_DAY, MS_PER_MINUTE } from "../model/time.js";
import type { ReadOptions } from "./source.js";
import type { Stamp } from "./table/dates.js";
import { quote } from "./text.js";

/** One value of a series table. */
export interface Observation {
  station: string;
  variable: ObservedVariable;
  /** A day's first minute, or the end of a shorter interval. */
  stamp: number;
  intervalMinutes: number;
  value: number;
  line: number;
}

const FIELDS = 5;
const [STATION, VARIABLE, STAMP, VALUE, LINE] = [0, 1, 2, 3, 4];
const VARIABLE_INDEX = new Map(OBSERVED_VARIABLES.map((variable, index) => [variable, index]));

interface StationTimes {
  index: number;
  /** The stamps that have a time of day, with or without a value. */
  stamps: number[];
  plainDates: boolean;
  /** How many of the stamps were written as 24:00. */
  dayEnds: number;
}

/** This many equal gaps in a row are a record of their own, not missing rows. */
const STRETCH = 12;

/**
 * Collects observations from any format into the one series table:
 * `station`, `time`, `variable`, `value`, `interval_min` and the `line` of the source.
 */
export class SeriesBuilder {
  private readonly stations = new Map<string, StationTimes>();
  private readonly impossible = new Map<ObservedVariable, { count: number; line: number; value: number }>();
  private records = new Float64Array(1024 * FIELDS);
  private length = 0;
  private row = { station: 0, minute: 0, line: 0 };

  constructor(
    private readonly name: string,
    private readonly options: ReadOptions,
  ) {}

  /** Starts the values of one station at one time. */
  beginRow(station: string, stamp: Stamp, line: number): void {
    let times = this.stations.get(station);
    if (!times) {
      times = { index: this.stations.size, stamps: [], plainDates: false, dayEnds: 0 };
      this.stations.set(station, times);
    }
    if (stamp.hasTimeOfDay) times.stamps.push(stamp.minute);
    else times.plainDates = true;
    if (stamp.endsDay) times.dayEnds++;
    this.row = { station: times.index, minute: stamp.minute, line };
  }

  add(variable: ObservedVariable, value: number): void {
    if (Number.isNaN(value)) return;
    const [lowest, highest] = OBSERVED[variable].possible;
    if (value < lowest || value > highest) {
      const fault = this.impossible.get(variable) ?? { count: 0, line: this.row.line, value };
      this.impossible.set(variable, { ...fault, count: fault.count + 1 });
      return;
    }
    if ((this.length + 1) * FIELDS > this.records.length) {
      const larger = new Float64Array(2 * this.records.length);
      larger.set(this.records);
      this.records = larger;
    }
    const at = this.length++ * FIELDS;
    this.records[at + STATION] = this.row.station;
    this.records[at + VARIABLE] = VARIABLE_INDEX.get(variable) ?? 0;
    this.records[at + STAMP] = this.row.minute;
    this.records[at + VALUE] = value;
    this.records[at + LINE] = this.row.line;
  }

  finish(): Table {
    for (const [variable, { count, line, value }] of this.impossible) {
      const { possible, unit } = OBSERVED[variable];
      this.options.warn?.(
        `${this.name}, line ${line}: ${variable} is ${value}, outside ${possible[0]} to ${possible[1]} ${unit}. ` +
          `${count === 1 ? "It counts" : `${count} such values count`} as missing; check the unit.`,
      );
    }
    const all = [...this.stations.values()];
    const own = [...this.stations].map(([station, times]) => this.intervalOf(station, times));
    // One stamp shows no interval, so it takes that of the file's other stations.
    const finest = own.filter((_, i) => all[i].stamps.length > 1).reduce((a, b) => Math.min(a, b), Infinity);
    const intervals = own.map((interval, i) =>
      all[i].stamps.length === 1 && !all[i].plainDates && all[i].stamps[0] % finest === 0 && finest < MINUTES_PER_DAY
        ? finest
        : interval,
    );
    const shifts = all.map(({ dayEnds }, i) => (dayEnds > 0 && intervals[i] === MINUTES_PER_DAY ? MINUTES_PER_DAY : 0));
    const column = <T extends { [index: number]: number }>(into: T, field: number): T => {
      for (let i = 0; i < this.length; i++) into[i] = this.records[i * FIELDS + field];
      return into;
    };
    const stations = column(new Int32Array(this.length), STATION);
    const times = new BigInt64Array(this.length);
    const intervalOfRow = new Uint16Array(this.length);
    for (let i = 0; i < this.length; i++) {
      times[i] = BigInt((this.records[i * FIELDS + STAMP] - shifts[stations[i]]) * MS_PER_MINUTE);
      intervalOfRow[i] = intervals[stations[i]];
    }
    return new Table({
      station: dictionary([...this.stations.keys()], stations),
      time: makeVector(makeData({ type: new TimestampMillisecond(), length: this.length, data: times })),
      variable: dictionary(OBSERVED_VARIABLES, column(new Int32Array(this.length), VARIABLE)),
      value: makeVector(column(new Float64Array(this.length), VALUE)),
      interval_min: makeVector(intervalOfRow),
      line: makeVector(column(new Uint32Array(this.length), LINE)),
    });
  }

  /** A station's interval is the shortest gap between its stamps. Stamps that are all midnight are days. */
  private intervalOf(station: string, { stamps, plainDates, dayEnds }: StationTimes): number {
    const place = `${this.name}: station ${quote(station)}`;
    if (stamps.every((stamp) => stamp % MINUTES_PER_DAY === 0)) {
      if (dayEnds === 0 || (dayEnds === stamps.length && !plainDates)) return MINUTES_PER_DAY;
      throw new InputError(`${place} stamps only some of its days with 24:00. Write days as YYYY-MM-DD.`);
    }
    if (plainDates)
      throw new InputError(`${place} has both plain dates and times of day. Give every row a time, or split the file.`);
    const sorted = Float64Array.from(new Set(stamps)).sort();
    const gaps = sorted.subarray(1).map((stamp, i) => stamp - sorted[i]);
    const interval = gaps.reduce((least, gap) => Math.min(least, gap), gaps[0] ?? 60);
    if (interval >= MINUTES_PER_DAY) {
      throw new InputError(
        `${place} has one row a day, with a time such as ${formatDateTime(sorted[0])}. Write days as YYYY-MM-DD.`,
      );
    }
    const coarser = gaps.findIndex(
      (gap, i) =>
        gap > interval &&
        gap <= MINUTES_PER_DAY &&
        gaps.subarray(i, i + STRETCH).filter((next) => next === gap).length === STRETCH,
    );
    if (coarser >= 0) {
      throw new InputError(
        `${place} has rows ${interval} minutes apart, but ${gaps[coarser]} minutes apart from ${formatDateTime(sorted[coarser])}. ` +
          "Split the file where the interval changes, or add empty rows for the times that are missing.",
      );
    }
    const stray = sorted.find((stamp) => MINUTES_PER_DAY % interval !== 0 || stamp % interval !== 0);
    if (stray === undefined) return interval;
    throw new InputError(
      `${place} has rows ${interval} minutes apart, and ${formatDateTime(stray)} does not end such a part of a day. Use even intervals from midnight.`,
    );
  }
}

function dictionary(words: readonly string[], indices: Int32Array): Vector {
  const type = new Dictionary(new Utf8(), new Int32());
  return makeVector(
    makeData({ type, length: indices.length, data: indices, dictionary: vectorFromArray(words, new Utf8()) }),
  );
}

/** Visits the rows of a series table. One object is reused for all of them. */
export function forEachObservation(table: Table, visit: (observation: Readonly<Observation>) => void): void {
  const row: Observation = {
    station: "",
    variable: "precipitation_mm",
    stamp: 0,
    intervalMinutes: 0,
    value: 0.5,
    line: 0,
  };
  for (const batch of table.batches) {
    const [station, time, variable, value, interval, line] = batch.data.children;
    const [stations, variables] = [station, variable].map((column) => column.dictionary?.toArray() ?? []);
    for (let i = 0; i < batch.numRows; i++) {
      row.station = stations[station.values[i]];
      row.variable = variables[variable.values[i]];
      row.stamp = Number(time.values[i]) / MS_PER_MINUTE;
      row.intervalMinutes = interval.values[i];
      row.value = value.values[i];
      row.line = line.values[i];
      visit(row);
    }
  }
}
