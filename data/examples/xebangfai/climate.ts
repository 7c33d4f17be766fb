/** A made-up monsoon of 2,700 mm a year in the hills, with the typhoons that the thesis names. */
import type { Random } from "../../../model/core/random.js";
import { Clock, formatDate, MINUTES_PER_DAY, parseDate } from "../../../model/core/time.js";
import type { DateRange } from "../../../presentation/study.js";
import { createPersistentNoise, createRelief } from "../noise.js";
import type { Km } from "./landscape.js";

const MONTH_MM = [5, 15, 45, 100, 300, 470, 560, 640, 360, 110, 15, 5];
const WET_CHANCE = [0.03, 0.06, 0.15, 0.3, 0.6, 0.75, 0.8, 0.85, 0.65, 0.3, 0.08, 0.03];
/** The floods of August 2005 (5.4.1) and August 2008 (5.4.3). */
const TYPHOONS_MM: Record<string, number> = {
  "2005-08-10": 120,
  "2005-08-11": 110,
  "2005-08-13": 110,
  "2005-08-16": 90,
  "2008-08-08": 130,
};

export interface Day {
  date: string;
  /** By site: precipitation, and the least and greatest temperature. */
  sites: number[][];
  /** Above the low-water level. */
  mekongRiseM: number;
}

export function createWeather(sites: readonly Km[], { start, end }: DateRange, random: Random): Day[] {
  const [spell, warmth, slowSwell] = [0.5, 0.7, 0.97].map((memory) => createPersistentNoise(random, memory));
  const showers = createRelief(random, 90);
  const clock = new Clock();
  const days: Day[] = [];
  let swellM = 0;
  for (let minute = parseDate(start); minute <= parseDate(end); minute += MINUTES_PER_DAY) {
    clock.moveTo(minute);
    const [date, month] = [formatDate(minute), clock.month - 1];
    const wetMm = (MONTH_MM[month] / 30.4 / WET_CHANCE[month]) * Math.exp(0.45 * spell() - 0.1);
    const fallMm = TYPHOONS_MM[date] ?? (random.uniform() < WET_CHANCE[month] ? wetMm : 0);
    const meanC = 26 - 4 * Math.cos((2 * Math.PI * (clock.dayOfYear + 10)) / 365) + warmth();
    const halfRangeC = fallMm > 0 ? 3.5 : 6;
    const [east, north] = [5000 * random.uniform(), 5000 * random.uniform()];
    swellM += (0.6 * slowSwell() + fallMm / 25 - swellM) / 6;
    const season = Math.exp(-(((clock.dayOfYear - 232) / 72) ** 2));
    days.push({
      date,
      sites: sites.map(([x, y]) => [
        // The plain is drier than the hills.
        Math.min(1, 0.6 + x / 200) * fallMm * Math.exp(0.9 * showers(east + x, north + y) - 0.05),
        meanC - halfRangeC,
        meanC + halfRangeC,
      ]),
      mekongRiseM: season * (9.9 + swellM),
    });
  }
  return days;
}
