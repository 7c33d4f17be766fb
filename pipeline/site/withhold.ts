/** Takes the observations of `site.withhold` out of the chapters' data, after every score has been computed. */
import { MS_PER_MINUTE } from "../../model/core/time.js";
import type { WindReport } from "../../model/weather/wind/describe.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Column, ResultTable, Stamps } from "../results/table.js";
import { isWithheld, type ObservationKind } from "../study/site-schema.js";
import type { Chapter } from "./chapter.js";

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

export function withhold(chapter: Chapter, prepared: Prepared): Chapter {
  if (!prepared.study.site?.withhold.length) return chapter;
  const tables = Object.entries(chapter.tables ?? {}).map(([name, table]) => [name, filtered(name, table, prepared)]);
  const result: Chapter = { ...chapter, tables: Object.fromEntries(tables) };
  return isWithheld(prepared.study, "weather") ? withMeanWindOnly(result) : result;
}

/** `name` is the table's on the site. A withheld value becomes a missing one, so the table keeps its shape. */
export function filtered(name: string, table: ResultTable, prepared: Prepared): ResultTable {
  const hides = (kind: ObservationKind | undefined): boolean => kind !== undefined && isWithheld(prepared.study, kind);
  const filter = (column: string, values: Column): Column => {
    if (!(values instanceof Float64Array)) return values;
    if (hides("weather") && table.time && WEATHER_SERIES.includes(column)) return averaged(table, values);
    if (hides("weather") && RAIN_RATES.test(column)) return values.map(() => Number.NaN);
    const kindAt = kindsOf(name, column, table, prepared);
    return kindAt ? values.map((value, row) => (hides(kindAt(row)) ? Number.NaN : value)) : values;
  };
  return Object.fromEntries(Object.entries(table).map(([column, values]) => [column, filter(column, values)]));
}

/** The kind of observation in each row of a column, if it holds any. */
function kindsOf(
  name: string,
  column: string,
  table: ResultTable,
  { weather, flow, snowSurveys }: Prepared,
): ((row: number) => ObservationKind) | undefined {
  const textAt = (key: string, row: number): string => (table[key] as string[])[row];
  if (name === "conflicts") {
    const [ofWeather, ofFlow] = [weather.conflicts.length, flow.conflicts.length];
    return (row) => (row < ofWeather ? "weather" : row < ofWeather + ofFlow ? "flow" : "reservoir_records");
  }
  if (name === "snow-surveys" && column === "snow_depth_m") return () => "snow_surveys";
  if (column === "main_river_m") return () => "flow";
  if (!column.startsWith("observed_")) return undefined;
  if (name === "snow-sites") {
    const surveyed = new Set(snowSurveys.map(({ site }) => site));
    return (row) => (surveyed.has(textAt("site", row)) ? "snow_surveys" : "weather");
  }
  // Satellite images are no kind that can be withheld.
  if (name === "snow-images" || name === "flood-extents") return undefined;
  const kinds: Record<string, ObservationKind> = {
    reservoirs: "reservoir_records",
    "snow-surveys": "snow_surveys",
    "snow-depth": "weather",
  };
  return () => kinds[name] ?? "flow";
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

/** The map of one day's wind shows what the stations measured on it. */
function withMeanWindOnly(chapter: Chapter): Chapter {
  const report = chapter.json?.wind as WindReport | null | undefined;
  if (!report) return chapter;
  const maps = Object.entries(chapter.tables?.wind ?? {}).filter(([name]) => name.startsWith("mean "));
  return {
    ...chapter,
    json: { ...chapter.json, wind: { ...report, cases: report.cases.filter(({ id }) => id === "mean") } },
    tables: { ...chapter.tables, wind: Object.fromEntries(maps) },
  };
}
