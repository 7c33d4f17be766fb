import { createRandom, type Random } from "../../../model/core/random.js";
import { Clock, formatDate, MINUTES_PER_DAY, parseDate, SECONDS_PER_DAY } from "../../../model/core/time.js";
import type { Example, PublishedTable } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { csv } from "../tables.js";
import { basinTables, MOUTH } from "./basin.js";

const SEED = 2014;
const DATES = { start: "2004-10-01", end: "2006-09-30" };
/** Sakaguchi 2.4 and Table 3.2: a year's rain and that of the rice season, and what the canal gives paddies and other fields. */
const [YEAR_MM, SEASON_MM, PADDY_MM, UPLAND_MM] = [1956, 1039, 1608, 131];
const FIELD_SHARE = 0.6;
const WINTER_CANAL_M3S = 0.003;

const within = (date: string, first: string, last: string): boolean => date.slice(5) >= first && date.slice(5) <= last;

/** Scales `values` so that each group of days has its total in a mean year. */
function scaled(values: readonly number[], totalOf: (day: number) => number): number[] {
  const sums = new Map<number, number>();
  for (const [day, value] of values.entries()) sums.set(totalOf(day), (sums.get(totalOf(day)) ?? 0) + value);
  return values.map((value, day) => (value * totalOf(day) * (values.length / 365)) / (sums.get(totalOf(day)) ?? 1));
}

/** Made-up days, with the means that 2.3.1 gives for Hamamatsu. */
function createWeather(dates: readonly string[], random: Random): { rainMm: number[]; rows: unknown[][] } {
  const [storminess, warmth, clock] = [
    createPersistentNoise(random, 0.45),
    createPersistentNoise(random, 0.7),
    new Clock(),
  ];
  const isRice = (day: number): boolean => within(dates[day], "05-27", "10-10");
  const falls = dates.map((_, day) =>
    storminess() > (isRice(day) ? 0.3 : 0.55) ? (-Math.log(1 - random.uniform())) ** (isRice(day) ? 1.4 : 1.1) : 0,
  );
  const rainMm = scaled(falls, (day) => (isRice(day) ? SEASON_MM : YEAR_MM - SEASON_MM));
  const rows = dates.map((date, day) => {
    clock.moveTo(parseDate(date));
    const wave = (lateDays: number): number => -Math.cos((2 * Math.PI * (clock.dayOfYear - lateDays)) / 365);
    const sunny = rainMm[day] > 0 ? 0.25 + 0.4 * random.uniform() : 0.95 + 0.6 * random.uniform();
    const [meanC, rangeC] = [16.6 + 10.6 * wave(30) + 1.8 * warmth(), 4.2 + 3.5 * sunny];
    const others = [
      Math.min(100, 94 + 6 * wave(20) - 18 * sunny),
      3.3 * Math.exp(0.25 * random.normal()),
      sunny * (156 + 50 * wave(-10)),
    ];
    return [
      "Arata",
      date,
      ...[rainMm[day], meanC - rangeC / 2, meanC + rangeC / 2, ...others].map((value) => value.toFixed(1)),
    ];
  });
  return { rainMm, rows };
}

export function generateArata(published: PublishedTable): Example {
  const { files, areaHa, paddyHa } = basinTables(published);
  const random = createRandom(SEED);
  const start = parseDate(DATES.start);
  const dates = Array.from({ length: 1 + (parseDate(DATES.end) - start) / MINUTES_PER_DAY }, (_, day) =>
    formatDate(start + day * MINUTES_PER_DAY),
  );
  const { rainMm, rows } = createWeather(dates, random);

  // The canal is turned down in heavy rain, and while the paddies are drained in July.
  const isOpen = (day: number): boolean => within(dates[day], "04-28", "10-03");
  const opening = dates.map((date, day) => {
    const turnedDown = rainMm[day] > 20 || within(date, "07-05", "07-15");
    return isOpen(day) ? (turnedDown ? 0.35 : 1) * Math.exp(0.1 * random.normal()) : 0;
  });
  // What the other fields take in winter comes with the river's maintenance flow.
  const seasonM3 = 10 * (PADDY_MM * paddyHa + (UPLAND_MM / 4) * FIELD_SHARE * areaHa);
  const canalM3 = scaled(opening, () => seasonM3);
  return {
    files: {
      ...files,
      "stations.csv": csv("id,lon,lat,elevation", [["Arata", ...MOUTH, 50]]),
      "gauges.csv": csv("id,name,lon,lat", [["arata", "Arata mouth", ...MOUTH]]),
      "weather.csv": csv("station,date,precipitation_mm,tmin_c,tmax_c,humidity_pct,wind_ms,shortwave_wm2", rows),
      "deliveries.csv": csv(
        "canal,date,discharge_m3s",
        dates.map((date, day) => [
          "Toyogawa",
          date,
          (isOpen(day) ? canalM3[day] / SECONDS_PER_DAY : WINTER_CANAL_M3S).toFixed(4),
        ]),
      ),
    },
    records: {
      period: DATES,
      parameters: {
        curve_number_factor: 0.8,
        recharge_delay_d: 170,
        soil_conductivity_factor: 1.3,
        erosion_factor: 0.8,
        puddling_t_ha: 0.2,
      },
      write(days) {
        const [gauging, sampling] = [createPersistentNoise(random, 0.7), createPersistentNoise(random, 0.4)];
        const sediment = days.map(({ date, dischargeM3s, sedimentT }) => {
          const gPerL = (1000 * sedimentT.arata) / (dischargeM3s.arata * SECONDS_PER_DAY);
          return ["arata", date, (gPerL * Math.exp(0.25 * sampling())).toFixed(4)];
        });
        const flow = days.map(({ date, dischargeM3s }) => [
          "arata",
          date,
          (dischargeM3s.arata * Math.exp(0.1 * gauging())).toPrecision(3),
        ]);
        return {
          "flow.csv": csv("gauge,date,discharge_m3s", flow),
          "sediment.csv": csv("gauge,date,sediment_g_per_l", sediment),
        };
      },
    },
  };
}
