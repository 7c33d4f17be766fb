import type { Random } from "../../../model/core/random.js";
import { Clock, calendarDay, dateToMinute, formatDate, inSeason, MINUTES_PER_DAY } from "../../../model/core/time.js";
import { RADIANS } from "../../../model/terrain/geo/earth.js";
import { type Raster, valueAt } from "../../../model/terrain/geo/raster.js";
import { daylightHours, declinationRad, sunsetAngleRad } from "../../../model/weather/sun.js";
import { type JmaStation, jmaDaily } from "../downloads.js";
import { createPersistentNoise } from "../noise.js";
import { type Km, MOUTH, toLonLat } from "./geography.js";

/** Made-up monthly figures for the plain, from January, in the manner of the Sea of Japan coast. */
const PLAIN_MM = [320, 225, 150, 85, 100, 140, 190, 150, 170, 130, 190, 290];
const WET_CHANCE = [0.82, 0.78, 0.62, 0.42, 0.36, 0.4, 0.45, 0.36, 0.46, 0.5, 0.62, 0.76];
const SEASON = { first: calendarDay(4, 25), last: calendarDay(9, 10) };
/** Yoshida Table 3.1. */
const MEAN_SEASON_MM = 706;
const ELEMENTS = [
  "降水量の合計(mm)",
  "平均気温(℃)",
  "最低気温(℃)",
  "最高気温(℃)",
  "平均湿度(％)",
  "平均風速(m/s)",
  "日照時間(時間)",
];

interface Site {
  name: string;
  at: Km;
  rainOnly?: boolean;
}

/** The first stands for the Itakura district, whose seasonal rain Yoshida's Table 3.1 gives. */
const SITES: Site[] = [
  { name: "East plain", at: [4.5, -10] },
  { name: "Coast", at: [4, 1] },
  { name: "Town", at: [-1, -8] },
  { name: "East hills", at: [17.5, -8.5] },
  { name: "Far east", at: [23, -4], rainOnly: true },
  { name: "Terraces", at: [8, -18], rainOnly: true },
  { name: "Foothills", at: [-2, -27] },
  { name: "Lake", at: [-4.5, -41] },
  { name: "South valley", at: [3, -31], rainOnly: true },
  { name: "Highland", at: [-15.5, -35] },
];

export interface ExampleStation extends Site {
  number: number;
  elevationM: number;
}

export function placeStations(dem: Raster): ExampleStation[] {
  return SITES.map((site, i) => ({
    ...site,
    number: 99_001 + i,
    elevationM: Math.round(valueAt(dem, toLonLat(site.at))),
  }));
}

/** Precipitation grows with height, most of all in the winter monsoon. `month` counts from 0. */
export function normalMm(month: number, elevationM: number): number {
  const winter = (1 + Math.cos((2 * Math.PI * month) / 12)) / 2;
  return PLAIN_MM[month] * (1 + ((0.1 + 0.16 * winter) * elevationM) / 1000);
}

/** The weather that all stations share on a day. */
interface RegionalDay {
  date: string;
  month: number;
  irrigating: boolean;
  /** Precipitation as a share of the month's normal. */
  share: number;
  seaLevelC: number;
  sunshineRatio: number;
  daylightH: number;
  windMs: number;
}

function createRegionalWeather(random: Random): (year: number, seasonMm: number) => RegionalDay[] {
  const warmth = createPersistentNoise(random, 0.7);
  const clock = new Clock();
  let wasWet = false;
  return (year, seasonMm) => {
    const days: RegionalDay[] = [];
    const winterAnomalyC = 0.8 * random.normal();
    for (let minute = dateToMinute(year, 1, 1); minute < dateToMinute(year + 1, 1, 1); minute += MINUTES_PER_DAY) {
      clock.moveTo(minute);
      const month = clock.month - 1;
      const irrigating = inSeason(clock.calendarDay, SEASON);
      // A dry season has fewer rainy days, and so more sun, as well as lighter rain. Each explains half.
      const frequency = irrigating ? Math.sqrt(seasonMm / MEAN_SEASON_MM) : 1;
      const wet = random.uniform() < 0.7 * frequency * WET_CHANCE[month] + (wasWet ? 0.3 : 0);
      const winter = Math.cos((2 * Math.PI * (clock.dayOfYear - 30)) / 365);
      // Summer rain comes in fewer and heavier falls than winter snow.
      const spread = 0.85 - 0.2 * winter;
      days.push({
        date: formatDate(minute),
        month,
        irrigating,
        share: wet
          ? Math.exp(spread * Math.min(2.8, random.normal()) - spread ** 2 / 2) / (30.4 * WET_CHANCE[month])
          : 0,
        seaLevelC: 13.2 - 12 * winter + 2 * warmth() - (wet ? 0.7 : -0.7) + winterAnomalyC * Math.max(0, winter),
        sunshineRatio: wet ? Math.max(0, 0.5 * random.uniform() - 0.12) : 0.3 + 0.6 * random.uniform(),
        daylightH: daylightHours(sunsetAngleRad(MOUTH[1] * RADIANS, declinationRad(clock.dayOfYear))),
        windMs: (1.9 + 0.3 * winter) * Math.exp(0.3 * random.normal()),
      });
      wasWet = wet;
    }
    return days;
  };
}

/** A year's JMA download at a time, with each irrigation season's rain on the plain scaled to `seasonMm`. */
export function createWeather(
  stations: readonly ExampleStation[],
  random: Random,
): (year: number, seasonMm: number) => Uint8Array {
  const regionalWeather = createRegionalWeather(random);
  return (year, seasonMm) => {
    const days = regionalWeather(year, seasonMm);
    const rain = stations.map(({ elevationM }) =>
      days.map((day) => day.share * normalMm(day.month, elevationM) * Math.exp(0.3 * random.normal() - 0.045)),
    );
    const scale = seasonMm / days.reduce((sum, day, i) => sum + (day.irrigating ? rain[0][i] : 0), 0);
    const measured = stations.map((station, s): JmaStation => {
      // Now and then a station is out of order for some weeks.
      const outage =
        s > 0 && random.uniform() < 0.06 ? { from: random.index(320), days: 5 + random.index(40) } : undefined;
      const rows = days.map((day, i) => {
        if (outage && i >= outage.from && i < outage.from + outage.days) return [];
        return [
          (rain[s][i] * (day.irrigating ? scale : 1)).toFixed(1),
          ...(station.rainOnly ? [] : otherVariables(day, station, random)),
        ];
      });
      const elements = ELEMENTS.slice(0, station.rainOnly ? 1 : undefined).map((element, column) => [
        element,
        rows.map((row) => row[column] ?? ""),
      ]);
      return { name: station.name, elements: Object.fromEntries(elements) };
    });
    return jmaDaily(
      `${year + 1}/01/15 09:00:00`,
      days.map(({ date }) => date),
      measured,
    );
  };
}

function otherVariables(day: RegionalDay, { elevationM }: ExampleStation, random: Random): string[] {
  const meanC = day.seaLevelC - 0.006 * elevationM + 0.4 * random.normal();
  const rangeC = 5 + 7 * day.sunshineRatio;
  const humidityPct = Math.min(100, 85 - 24 * day.sunshineRatio + 3 * random.normal());
  const sunshineH = Math.min(1, day.sunshineRatio * (0.85 + 0.3 * random.uniform())) * day.daylightH;
  const windMs = day.windMs * (0.8 + 0.4 * random.uniform());
  return [meanC, meanC - 0.47 * rangeC, meanC + 0.53 * rangeC, humidityPct, windMs, sunshineH].map((value) =>
    (Math.round(10 * value) / 10).toFixed(1),
  );
}
