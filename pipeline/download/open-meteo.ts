/** A year of daily weather from Open-Meteo's archive, as a table in our units. */
import { z } from "zod";
import { InputError, type Warn } from "../../model/core/errors.js";
import { dateToMinute, formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import { MJ_PER_DAY_TO_WM2 } from "../../model/weather/sun.js";
import { csvCell } from "../../presentation/csv-cell.js";
import { type Downloader, publicUrl } from "./downloader.js";
import { openMeteoUrl } from "./services.js";

export const FIRST_YEAR = 1940;
/** ERA5 comes about five days late. */
const DELAY_DAYS = 7;
export const WIND_HEIGHT_M = 10;

/** For each of our variables: theirs, the unit that it must come in, and the factor to ours. */
const VARIABLES = {
  precipitation_mm: ["precipitation_sum", "mm", 1],
  temperature_c: ["temperature_2m_mean", "°C", 1],
  tmin_c: ["temperature_2m_min", "°C", 1],
  tmax_c: ["temperature_2m_max", "°C", 1],
  humidity_pct: ["relative_humidity_2m_mean", "%", 1],
  wind_ms: ["wind_speed_10m_mean", "m/s", 1],
  shortwave_wm2: ["shortwave_radiation_sum", "MJ/m²", MJ_PER_DAY_TO_WM2],
} as const;

export interface WeatherPoint {
  id: string;
  lon: number;
  lat: number;
  elevation: number;
}

const answerSchema = z.object({
  daily_units: z.record(z.string(), z.string()),
  daily: z.object({ time: z.array(z.string()) }).catchall(z.array(z.number().nullable())),
});

export function lastWholeYear(now = Date.now()): number {
  return new Date(now - DELAY_DAYS * 86_400_000).getUTCFullYear() - 1;
}

export function checkYears([first, last]: readonly [number, number]): void {
  if (first < FIRST_YEAR || last > lastWholeYear())
    throw new InputError(
      `The archive has the whole years ${FIRST_YEAR} to ${lastWholeYear()}. Give --years within them.`,
    );
}

function urlFor(points: readonly WeatherPoint[], year: number): string {
  const query = new URLSearchParams({
    latitude: points.map(({ lat }) => lat).join(),
    longitude: points.map(({ lon }) => lon).join(),
    elevation: points.map(({ elevation }) => elevation).join(),
    start_date: `${year}-01-01`,
    end_date: `${year}-12-31`,
    daily: Object.values(VARIABLES)
      .map(([name]) => name)
      .join(),
    wind_speed_unit: "ms",
    timezone: "auto",
    // The default changes its model in 2017, which would put a step into the record.
    models: "era5_seamless",
  });
  return `${openMeteoUrl()}?${query}`;
}

function toTable(json: unknown, points: readonly WeatherPoint[], year: number): { csv: string; blanks: number } {
  const refuse = (fault: string): InputError =>
    new InputError(`${publicUrl(openMeteoUrl())}: the answer for ${year} ${fault}. Nothing of that year was kept.`);
  const answers = z.array(answerSchema).length(points.length).safeParse([json].flat()).data;
  if (!answers) throw refuse(`is not the daily weather of ${points.length} points`);
  const [start, end] = [year, year + 1].map((own) => dateToMinute(own, 1, 1));
  const dates = Array.from({ length: (end - start) / MINUTES_PER_DAY }, (_, day) =>
    formatDate(start + day * MINUTES_PER_DAY),
  );
  const lines = [["station", "date", ...Object.keys(VARIABLES)].join()];
  let blanks = 0;
  for (const [point, { daily, daily_units }] of answers.entries()) {
    if (daily.time.join() !== dates.join()) throw refuse("has other days than that year's");
    const columns = Object.values(VARIABLES).map(([name, unit, factor]) => {
      if (daily[name]?.length !== dates.length) throw refuse(`lacks ${name}`);
      if (daily_units[name] !== unit)
        throw refuse(`gives ${name} in ${JSON.stringify(daily_units[name])}, not ${unit}`);
      return daily[name].map((value) => (value === null ? "" : Number((value * factor).toFixed(2))));
    });
    blanks += columns.flat().filter((value) => value === "").length;
    lines.push(
      ...dates.map((date, day) => [csvCell(points[point].id), date, ...columns.map((own) => own[day])].join()),
    );
  }
  if (answers.every(({ daily }) => daily.precipitation_sum.at(-1) === null))
    throw refuse("does not yet reach its last day");
  return { csv: `${lines.join("\n")}\n`, blanks };
}

export async function downloadYear(
  downloader: Downloader,
  points: readonly WeatherPoint[],
  year: number,
  warn: Warn,
): Promise<string> {
  const table = await downloader.get({
    url: urlFor(points, year),
    read: (bytes) => toTable(JSON.parse(new TextDecoder().decode(bytes)), points, year),
  });
  if (!table) throw new InputError(`${publicUrl(openMeteoUrl())}: there is no archive at this address.`);
  if (table.blanks > 0) warn(`The weather of ${year} lacks ${table.blanks} values, which are left blank.`);
  return table.csv;
}
