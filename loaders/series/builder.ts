import type { Table } from "apache-arrow";
import { InputError } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, MS_PER_MINUTE } from "../../model/core/time.js";
import { FLAG_CODES, type Flag, isWithheld, OBSERVED_VARIABLES } from "../../model/weather/observations.js";
import type { ReadOptions } from "../source.js";
import type { Stamp } from "../table/dates.js";
import type { Measure } from "../table/units.js";
import { inferIntervals, type StationTimes } from "./intervals.js";
import { withholdImpossible } from "./quality.js";
import { type Batch, MONTHLY, type SeriesColumn, type StationHints, toTable } from "./table.js";

/** Batches start small, so that a short file takes little memory. */
const [FIRST_BATCH_ROWS, MAX_BATCH_ROWS] = [1024, 65_536];
const VARIABLE_INDEX = Object.fromEntries(OBSERVED_VARIABLES.map((variable, index) => [variable, index]));
const MEAN_MONTH_MINUTES = 43_830;

interface Draft extends Omit<Batch, "columns"> {
  rows: number;
  /** By the variable's index. */
  columns: (SeriesColumn | undefined)[];
}

interface Station extends StationTimes {
  index: number;
  hints: StationHints;
  /** By the variable's index: the units that depend on the interval. */
  timed: (Measure | undefined)[];
}

/** Collects the rows of any format into one series table, in our units. */
export class SeriesBuilder {
  private readonly stations = new Map<string, Station>();
  private readonly drafts: Draft[] = [];
  private row = { id: "", station: undefined as Station | undefined, minute: Number.NaN, at: 0 };

  /** `known` is what the format states. Without an interval, each station's is inferred from its stamps. */
  constructor(
    private readonly file: string,
    private readonly options: ReadOptions,
    private readonly known: { intervalMinutes?: number; downloaded?: number } = {},
  ) {}

  /** What the file says of a station, to be filled in. */
  hintsOf(id: string): StationHints {
    return this.stationOf(id).hints;
  }

  /** Starts the values of one station at one time. */
  beginRow(id: string, stamp: Stamp, line: number): void {
    const station = (id === this.row.id && this.row.station) || this.stationOf(id);
    if (this.known.intervalMinutes === undefined) {
      if (stamp.hasTimeOfDay) station.stamps.push(stamp.minute);
      else station.plainDates = true;
      if (stamp.endsDay) station.dayEnds++;
    }
    let draft = this.drafts[this.drafts.length - 1];
    if (!draft || draft.rows === draft.line.length) {
      draft = createDraft(draft ? Math.min(MAX_BATCH_ROWS, 4 * draft.rows) : FIRST_BATCH_ROWS);
      this.drafts.push(draft);
    }
    const at = draft.rows++;
    draft.station[at] = station.index;
    draft.timeMs[at] = BigInt(stamp.minute * MS_PER_MINUTE);
    draft.line[at] = line;
    this.row = { id, station, minute: stamp.minute, at };
  }

  /** Like `beginRow`, but a long table's next variable joins the row before it. */
  continueRow(id: string, stamp: Stamp, line: number, { variable }: Measure): void {
    const taken = this.drafts.at(-1)?.columns[VARIABLE_INDEX[variable]]?.values[this.row.at];
    if (id !== this.row.id || stamp.minute !== this.row.minute || !Number.isNaN(taken ?? Number.NaN))
      this.beginRow(id, stamp, line);
  }

  add(measure: Measure, value: number, flag: Flag = ""): void {
    if (Number.isNaN(value) && flag === "") return;
    const draft = this.drafts[this.drafts.length - 1];
    const { variable, scale, offset } = measure;
    const index = VARIABLE_INDEX[variable];
    draft.columns[index] ??= { variable, values: new Float64Array(draft.line.length).fill(Number.NaN) };
    const column = draft.columns[index];
    if (flag !== "") {
      column.flags ??= new Uint8Array(draft.line.length);
      column.flags[this.row.at] = FLAG_CODES[flag];
      if (isWithheld(flag)) return;
    }
    column.values[this.row.at] = scale === 1 && offset === 0 ? value : tidyDigits(value * scale + offset);
    if (measure.timing && this.row.station) this.row.station.timed[index] = measure;
  }

  finish(): Table {
    if (this.drafts.length === 0)
      throw new InputError(`${this.file}: there are headings but no rows. If the file is cut off, fetch it again.`);
    const [ids, stations] = [[...this.stations.keys()], [...this.stations.values()]];
    const { intervalMinutes, downloaded } = this.known;
    const intervals =
      intervalMinutes === undefined ? inferIntervals(this.file, ids, stations) : ids.map(() => intervalMinutes);
    const batches = this.drafts.map((draft) => completeBatch(draft, stations, intervals));
    const series = { file: this.file, downloaded, stations: ids, hints: stations.map(({ hints }) => hints), batches };
    withholdImpossible(series, this.options);
    return toTable(series);
  }

  private stationOf(id: string): Station {
    let station = this.stations.get(id);
    if (!station) {
      station = { index: this.stations.size, stamps: [], plainDates: false, dayEnds: 0, hints: {}, timed: [] };
      // The copy lets go of the file's text, which a substring would keep alive.
      this.stations.set(Buffer.from(id).toString(), station);
    }
    return station;
  }
}

/** So that 7 cm is the same number as 0.07 m. */
function tidyDigits(value: number): number {
  return Math.round(value * 1e9) / 1e9;
}

function createDraft(rows: number): Draft {
  return {
    rows: 0,
    station: new Int32Array(rows),
    timeMs: new BigInt64Array(rows),
    intervalMinutes: new Uint16Array(rows),
    line: new Uint32Array(rows),
    columns: [],
  };
}

function completeBatch(draft: Draft, stations: readonly Station[], intervals: readonly number[]): Batch {
  const { rows } = draft;
  for (let row = 0; row < rows; row++) {
    const { dayEnds, timed } = stations[draft.station[row]];
    const interval = intervals[draft.station[row]];
    draft.intervalMinutes[row] = interval;
    if (dayEnds > 0 && interval === MINUTES_PER_DAY) draft.timeMs[row] -= BigInt(MINUTES_PER_DAY * MS_PER_MINUTE);
    for (let index = 0; index < timed.length; index++) {
      const [timing, column] = [timed[index]?.timing, draft.columns[index]];
      if (timing && column)
        column.values[row] = tidyDigits(
          timing(column.values[row], interval === MONTHLY ? MEAN_MONTH_MINUTES : interval),
        );
    }
  }
  // A copy, so that the unused end of the last batch is freed.
  const cut = <Values extends { length: number; slice(start: number, end: number): Values }>(values: Values): Values =>
    values.length === rows ? values : values.slice(0, rows);
  return {
    station: cut(draft.station),
    timeMs: cut(draft.timeMs),
    intervalMinutes: cut(draft.intervalMinutes),
    line: cut(draft.line),
    columns: draft.columns.flatMap((column) =>
      column
        ? [
            {
              variable: column.variable,
              values: cut(column.values),
              flags: column.flags && cut(column.flags),
            },
          ]
        : [],
    ),
  };
}
