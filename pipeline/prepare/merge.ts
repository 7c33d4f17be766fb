/** Lays the rows of all files over one period, and decides between those that disagree. */
import { MONTHLY, type Series } from "../../loaders/series/table.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { formatStamp, MINUTES_PER_DAY, MS_PER_MINUTE, type Period } from "../../model/core/time.js";
import { FLAG_CODES, FLAG_NAMES, type Flag, type ObservedVariable } from "../../model/weather/observations.js";

const MAX_REPEATS_SHOWN = 5;
/** Of all stations, variables and intervals over the period: ten times thirty years of six hourly variables at twenty stations. */
const MAX_VALUES = 320_000_000;

interface Subject {
  station: string;
  variable: ObservedVariable;
  intervalMinutes: number;
}

/** One station's variable at one interval, from the period's start. */
export interface Track extends Subject {
  values: Float64Array;
}

export interface Conflict extends Subject {
  stamp: number;
  kept: number;
  keptFile: string;
  dropped: number;
  droppedFile: string;
}

/** Consecutive values with one flag, from the first stamp to the last. */
export interface FlagRun extends Subject {
  flag: Flag;
  file: string;
  first: number;
  last: number;
}

export interface Merged {
  /** Every station in the files, and the place of its first row. */
  stations: Map<string, string>;
  tracks: Track[];
  conflicts: Conflict[];
  flags: FlagRun[];
}

interface Draft extends Track {
  /** Twice the index of the file that each value came from, plus 1 if it is flagged as less than sure. */
  origins: Uint16Array | Uint32Array;
  run?: FlagRun;
}

export function refuseMonthly(files: readonly Series[]): void {
  const monthly = files.filter(({ batches }) => batches[0].intervalMinutes[0] === MONTHLY);
  if (monthly.length === 0) return;
  throw new InputError(
    monthly.map(
      ({ file }) =>
        `${file} holds monthly values, which say nothing of the days and storms that the model needs. Download daily (日別値) or hourly (時別値) ones.`,
    ),
  );
}

/** Downloads in the order of their dates, then the files that have none, in the study's order. */
function byPrecedence(files: readonly Series[]): Series[] {
  const rank = ({ downloaded }: Series): number => downloaded ?? Number.MAX_SAFE_INTEGER;
  return files.toSorted((a, b) => rank(a) - rank(b));
}

/** A value without a flag beats a provisional or merely usable one. Otherwise the later file wins. */
export function mergeFiles(given: readonly Series[], period: Period): Merged {
  refuseMonthly(given);
  const files = byPrecedence(given);
  const merged: Merged = { stations: new Map(), tracks: [], conflicts: [], flags: [] };
  const drafts = new Map<string, Draft>();
  const repeats: string[] = [];
  let allocated = 0;

  function draftOf(subject: Subject): Draft {
    const key = `${subject.variable} ${subject.intervalMinutes} ${subject.station}`;
    const length = (period.end - period.start) / subject.intervalMinutes;
    if (!drafts.has(key)) {
      allocated += length;
      if (allocated > MAX_VALUES)
        throw new InputError(
          `The records span over ${MAX_VALUES / 1e6} million values, which is the limit. Shorten the period, or check its years.`,
        );
      const origins = files.length < 2 ** 15 ? new Uint16Array(length) : new Uint32Array(length);
      drafts.set(key, { ...subject, values: new Float64Array(length).fill(Number.NaN), origins });
    }
    return drafts.get(key) as Draft;
  }

  function noteFlag(draft: Draft, flag: Flag, file: string, stamp: number): void {
    const { run, station, variable, intervalMinutes } = draft;
    if (run?.flag === flag && run.file === file && run.last + intervalMinutes === stamp) run.last = stamp;
    else {
      draft.run = { station, variable, intervalMinutes, flag, file, first: stamp, last: stamp };
      merged.flags.push(draft.run);
    }
  }

  /** Returns whether the new value replaces the one that is there. */
  function decide(draft: Draft, at: number, origin: number, value: number, stamp: number, line: number): boolean {
    const { station, variable, intervalMinutes, values, origins } = draft;
    const wins = (origin & 1) <= (origins[at] & 1);
    if (values[at] === value) return wins;
    const [ours, theirs] = [origin, origins[at]].map((code) => files[code >> 1].file);
    if (origin >> 1 === origins[at] >> 1) {
      const row = `${ours}, line ${line}: ${variable} of ${quote(station)} at ${formatStamp(stamp, intervalMinutes)}`;
      repeats.push(
        repeats.length < MAX_REPEATS_SHOWN
          ? `${row} is ${value}, but an earlier row gave ${values[at]}. Remove one of the two.`
          : "",
      );
    } else {
      const [kept, dropped, keptFile, droppedFile] = wins
        ? [value, values[at], ours, theirs]
        : [values[at], value, theirs, ours];
      merged.conflicts.push({ station, variable, intervalMinutes, stamp, kept, keptFile, dropped, droppedFile });
    }
    return wins;
  }

  files.forEach(({ file, stations, batches }, index) => {
    const seen = new Uint8Array(stations.length);
    for (const { station, timeMs, intervalMinutes, line, columns } of batches) {
      const stamps = new Float64Array(line.length);
      for (let row = 0; row < line.length; row++) {
        stamps[row] = Number(timeMs[row]) / MS_PER_MINUTE;
        if (!seen[station[row]] && !merged.stations.has(stations[station[row]]))
          merged.stations.set(stations[station[row]], `${file}, line ${line[row]}`);
        seen[station[row]] = 1;
      }
      for (const { variable, values, flags } of columns) {
        const byStation: Draft[] = [];
        for (let row = 0; row < values.length; row++) {
          const [value, flag, interval] = [values[row], flags ? flags[row] : 0, intervalMinutes[row]];
          const start = interval === MINUTES_PER_DAY ? stamps[row] : stamps[row] - interval;
          if (
            start < period.start ||
            start >= period.end ||
            flag === FLAG_CODES.not_observed ||
            (flag === 0 && Number.isNaN(value))
          )
            continue;
          byStation[station[row]] ??= draftOf({ station: stations[station[row]], variable, intervalMinutes: interval });
          const draft = byStation[station[row]];
          if (flag) noteFlag(draft, FLAG_NAMES[flag], file, stamps[row]);
          const at = (start - period.start) / interval;
          const origin = 2 * index + Number(flag === FLAG_CODES.usable || flag === FLAG_CODES.provisional);
          if (
            Number.isNaN(value) ||
            !(Number.isNaN(draft.values[at]) || decide(draft, at, origin, value, stamps[row], line[row]))
          )
            continue;
          draft.values[at] = value;
          draft.origins[at] = origin;
        }
      }
    }
  });
  const more =
    repeats.length > MAX_REPEATS_SHOWN ? [`${repeats.length - MAX_REPEATS_SHOWN} more values disagree like that.`] : [];
  if (repeats.length > 0) throw new InputError([...repeats.slice(0, MAX_REPEATS_SHOWN), ...more]);
  merged.tracks = [...drafts.values()]
    .filter(({ values }) => !values.every(Number.isNaN))
    .map(({ origins: _, run: __, ...track }) => track);
  return merged;
}
