import { formatStamp, MINUTES_PER_DAY, MS_PER_MINUTE } from "../../model/core/time.js";
import { FLAG_CODES, OBSERVED } from "../../model/weather/observations.js";
import type { ReadOptions } from "../source.js";
import { quote } from "../text.js";
import { MONTHLY, type Series, type SeriesColumn } from "./table.js";

const MAX_LINES_SHOWN = 5;
const DAYS_PER_MONTH = 31;

interface Fault {
  first: string;
  count: number;
  lines: number[];
}

/** Flags the values that cannot be, which then count as missing, and reports each kind with its lines. */
export function withholdImpossible({ file, stations, batches }: Series, { warn }: ReadOptions): void {
  const faults = new Map<string, Fault>();
  const note = (kind: string, line: number, describe: () => string): void => {
    const fault = faults.get(kind) ?? { first: describe(), count: 0, lines: [] };
    faults.set(kind, fault);
    if (fault.count++ < MAX_LINES_SHOWN && !fault.lines.includes(line)) fault.lines.push(line);
  };
  for (const { columns, line, intervalMinutes, station, timeMs } of batches) {
    for (const column of columns) {
      const { variable, values } = column;
      const { possible, unit, combine } = OBSERVED[variable];
      const [lowest, highest] = possible;
      for (let row = 0; row < values.length; row++) {
        const value = values[row];
        const minutes = intervalMinutes[row];
        if (variable === "precipitation_mm" && value > 0 && minutes !== MONTHLY && minutes < MINUTES_PER_DAY) {
          // The world's record rains grow about as the square root of their duration.
          const most = Math.round(highest * Math.sqrt(minutes / MINUTES_PER_DAY));
          if (value <= most) continue;
          const when = `${quote(stations[station[row]])} at ${formatStamp(Number(timeMs[row]) / MS_PER_MINUTE, minutes)}`;
          note(
            "burst",
            line[row],
            () => `${variable} of ${when} is ${value}, above the ${most} mm possible in ${minutes} minutes`,
          );
          withhold(column, row);
          continue;
        }
        if (!(value < lowest || value > highest)) continue;
        if (intervalMinutes[row] === MONTHLY && combine === "sum" && value > 0 && value <= DAYS_PER_MONTH * highest)
          continue;
        note(variable, line[row], () => `${variable} is ${value}, outside ${lowest} to ${highest} ${unit}`);
        withhold(column, row);
      }
    }
    const [low, high] = ["tmin_c", "tmax_c"].map((name) => columns.find(({ variable }) => variable === name));
    for (let row = 0; low && high && row < line.length; row++) {
      if (!(low.values[row] > high.values[row])) continue;
      note("crossed", line[row], () => `tmin_c is ${low.values[row]}, above a tmax_c of ${high.values[row]}`);
      withhold(low, row);
      withhold(high, row);
    }
  }
  for (const [kind, { first, count, lines }] of faults) {
    const others =
      lines.length > 1 ? ` (also line ${lines.slice(1).join(", ")}${count > MAX_LINES_SHOWN ? " and more" : ""})` : "";
    const [one, many, fix] =
      kind === "crossed"
        ? ["Both count", "such pairs count", "check the columns"]
        : ["It counts", "such values count", "check the unit"];
    warn?.(
      `${file}, line ${lines[0]}: ${first}. ${count === 1 ? one : `${count} ${many}`} as missing${others}; ${fix}.`,
    );
  }
}

function withhold(column: SeriesColumn, row: number): void {
  column.values[row] = Number.NaN;
  column.flags ??= new Uint8Array(column.values.length);
  column.flags[row] = FLAG_CODES.impossible;
}
