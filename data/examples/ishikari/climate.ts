/** Made-up weather with the yearly means of Usutani's Table 4. Each variable varies smoothly from place to place. */

import type { Random } from "../../../model/core/random.js";
import { Clock, formatDate, MINUTES_PER_DAY, parseDate } from "../../../model/core/time.js";
import { snowShare } from "../../../model/surface/snow/snowfall.js";
import { RADIANS } from "../../../model/terrain/geo/earth.js";
import { daylightHours, declinationRad, sunsetAngleRad } from "../../../model/weather/sun.js";
import type { DateRange } from "../../../presentation/study.js";
import { createPersistentNoise, createRelief } from "../noise.js";
import { CORNER, type Km } from "./landscape.js";

/** At sea level, from January. */
const MONTH_MM = [130, 100, 80, 60, 75, 65, 120, 160, 160, 145, 155, 150];
const WET_CHANCE = [0.8, 0.75, 0.6, 0.4, 0.4, 0.33, 0.36, 0.4, 0.48, 0.58, 0.72, 0.82];
/** The paper's lapse rate, and its density of falling snow. */
const LAPSE_C_PER_M = 0.0051;
const SNOW_MM_PER_CM = 1.6;
/** A gauge misses part of the snow, which is why the paper goes by its depth. */
const SNOW_CAUGHT = 0.7;

export interface Site {
  id: string;
  at: Km;
  elevationM: number;
}

export interface Day {
  date: string;
  /** By site, in the order of `WEATHER_COLUMNS`. */
  sites: number[][];
  upperWind: [speedMs: number, fromDeg: number];
}

export const WEATHER_COLUMNS = [
  "precipitation_mm",
  "snowfall_cm",
  "temperature_c",
  "humidity_pct",
  "sunshine_h",
  "wind_ms",
  "wind_direction_deg",
];

export function createWeather(sites: readonly Site[], { start, end }: DateRange, random: Random): Day[] {
  const [warmth, veering] = [createPersistentNoise(random, 0.7), createPersistentNoise(random, 0.5)];
  const relief = createRelief(random, 70);
  const pattern = (): ((site: Site) => number) => {
    const [east, north] = [4000 * random.uniform(), 4000 * random.uniform()];
    return ({ at }) => relief(east + at[0], north + at[1]);
  };
  const clock = new Clock();
  const days: Day[] = [];
  for (let minute = parseDate(start); minute <= parseDate(end); minute += MINUTES_PER_DAY) {
    clock.moveTo(minute);
    const month = clock.month - 1;
    const winter = Math.cos((2 * Math.PI * (clock.dayOfYear - 28)) / 365);
    const wet = random.uniform() < WET_CHANCE[month];
    const spread = 0.8 - 0.2 * winter;
    const fallMm = wet
      ? (MONTH_MM[month] / 30.4 / WET_CHANCE[month]) * Math.exp(spread * random.normal() - spread ** 2 / 2)
      : 0;
    const seaLevelC = 6.8 - 14 * winter + 2.3 * warmth();
    const sunny = wet ? 0.3 * random.uniform() : 0.35 + 0.5 * random.uniform();
    const daylightH = daylightHours(sunsetAngleRad(CORNER[1] * RADIANS, declinationRad(clock.dayOfYear)));
    const upperMs = (7 + 2 * winter) * Math.exp(0.3 * random.normal());
    const fromDeg = 250 + 50 * winter + 40 * veering();
    const [showers, heat, clouds] = [pattern(), pattern(), pattern()];
    const measure = (site: Site): number[] => {
      const temperatureC = seaLevelC - LAPSE_C_PER_M * site.elevationM + 1.8 * heat(site) + 0.3 * random.normal();
      const mm = fallMm * (1 + site.elevationM / 1500) * Math.exp(0.6 * showers(site) + 0.1 * random.normal());
      const snowMm = mm * snowShare(temperatureC, 2.25);
      const sunshine = Math.max(0, Math.min(1, sunny + 0.25 * clouds(site) + 0.03 * random.normal()));
      return [
        mm - (1 - SNOW_CAUGHT) * snowMm,
        snowMm / SNOW_MM_PER_CM,
        temperatureC,
        Math.min(100, 86 - 24 * sunshine + 3 * random.normal()),
        sunshine * daylightH,
        upperMs * (0.3 + site.elevationM / 4000) * Math.exp(0.15 * random.normal()),
        compass(fromDeg - 20 + 15 * random.normal()),
      ];
    };
    days.push({ date: formatDate(minute), sites: sites.map(measure), upperWind: [upperMs, compass(fromDeg)] });
  }
  return days;
}

function compass(degrees: number): number {
  return ((Math.round(degrees) % 360) + 360) % 360;
}
