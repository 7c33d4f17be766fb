/** Takes the observations of `site.withhold` out of the chapters' data, after every score has been computed. */
import { MS_PER_MINUTE } from "../../model/core/time.js";
import type { Column, ResultTable, Stamps } from "../results/table.js";
import type { Chapter, ObservedColumns } from "./chapter.js";

/** With few stations, a mean of these over an area is close to a copy of their records. */
const WEATHER_SERIES = [
  "precipitation_mm",
  "precipitation_correction_mm",
  "rain_mm",
  "snowfall_mm",
  "throughfall_mm",
  "reference_et_mm",
  "temperature_c",
  "wind_ms",
];
const RAIN_RATES = /^intensity_mm_h$|_mean_rain_mm_h$/;

/** Names in quotes, dates and line numbers, or else a number that is no part of a word or a path. */
const NUMBER =
  /("(?:[^"\\]|\\.)*"|\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d)?|line \d+(?:, \d+\b(?!\.\d))*)|(?<![\w/.])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?(?![\w/]|\.\w)/g;

/** Any warning may quote a value, so all lose their numbers. */
export function withoutValues(warning: string): string {
  return warning.replace(NUMBER, (_, kept) => kept ?? "…");
}

export function withhold(chapter: Chapter, withheld: readonly string[]): Chapter {
  if (withheld.length === 0) return chapter;
  const { tables = {}, observed = {} } = chapter;
  const kept = Object.entries(tables).map(([name, table]) => [name, filtered(table, withheld, observed[name])]);
  return { ...chapter, tables: Object.fromEntries(kept) };
}

/** A withheld value becomes a missing one, so the table keeps its shape. */
export function filtered(table: ResultTable, withheld: readonly string[], observed: ObservedColumns = {}): ResultTable {
  const filter = (name: string, values: Column): Column => {
    if (!(values instanceof Float64Array)) return values;
    if (withheld.includes("weather") && table.time && WEATHER_SERIES.includes(name)) return averaged(table, values);
    if (withheld.includes("weather") && RAIN_RATES.test(name)) return values.map(() => Number.NaN);
    const { [name]: kinds = name.startsWith("observed_") ? "flow" : null } = observed;
    if (kinds === null) return values;
    return values.map((value, row) =>
      withheld.includes(typeof kinds === "string" ? kinds : kinds[row]) ? Number.NaN : value,
    );
  };
  return Object.fromEntries(Object.entries(table).map(([name, values]) => [name, filter(name, values)]));
}

/** Each value becomes the mean of its place's storm, or else of its month. Totals stay as they were. */
function averaged(table: ResultTable, values: Float64Array): Float64Array {
  const { minutes, stepMinutes } = table.time as Stamps;
  const labels = Object.values(table).filter((column): column is string[] => Array.isArray(column));
  const sums = new Map<string, { total: number; count: number }>();
  const groups = Array.from(values, (value, row) => {
    // A step within a day is stamped with its end.
    const date = new Date(minutes[row] * MS_PER_MINUTE - (stepMinutes < 1440 ? 1 : 0));
    const month = table.start ? "" : 12 * date.getUTCFullYear() + date.getUTCMonth();
    const key = [month, ...labels.map((column) => column[row])].join("\n");
    const sum = sums.get(key) ?? { total: 0, count: 0 };
    sums.set(key, sum);
    sum.total += value;
    sum.count++;
    return sum;
  });
  // The mean of one value would be that value.
  return Float64Array.from(groups, ({ total, count }) => (count > 1 ? total / count : Number.NaN));
}
