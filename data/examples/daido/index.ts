import { DAIDO } from "../../../model/analysis/slope-comparison.js";
import { createRandom, type Random } from "../../../model/core/random.js";
import { formatDate, formatDateTime, MINUTES_PER_DAY, parseDate } from "../../../model/core/time.js";
import { designStorm } from "../../../model/land/hillslope/storm.js";
import type { Example } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { csv } from "../tables.js";
import { createValley } from "./landscape.js";

const SEED = 1982;
const DATES = { start: "1981-01-01", end: "1982-12-31" };
const [START, DAYS] = [parseDate(DATES.start), 730];
const TYPHOON_DAY = (parseDate("1982-08-01") - START) / MINUTES_PER_DAY;

/** From −1 in late January to 1 in late July. */
const summer = (day: number): number => -Math.cos((2 * Math.PI * (day - 28)) / 365);

/** Made-up hourly showers, heavier in summer, and the paper's typhoon. */
function createRain(random: Random): Float64Array {
  const rainMm = new Float64Array(24 * DAYS);
  for (let day = 0; day < DAYS; day++) {
    if (random.uniform() > 0.33) continue;
    const [dayMm, hours] = [-(12 + 6 * summer(day)) * Math.log(1 - random.uniform()), 3 + random.index(12)];
    const first = 24 * day + random.index(24 - hours);
    for (let hour = first; hour < first + hours; hour++)
      rainMm[hour] = (dayMm / hours) * (0.3 + 1.4 * random.uniform());
  }
  rainMm.set(designStorm(DAIDO.rainsMm[0]), 24 * TYPHOON_DAY);
  return rainMm;
}

export function generateDaido(): Example {
  const random = createRandom(SEED);
  const { dem, outlet } = createValley(random);
  const timeOf = (hour: number): string => formatDateTime(START + 60 * (hour + 1));
  const rain = Array.from(createRain(random), (mm, hour) => ["Valley", timeOf(hour), mm.toFixed(2)]);
  const warmth = createPersistentNoise(random, 0.7);
  const temperatures = Array.from({ length: DAYS }, (_, day) => {
    const meanC = 12.5 + 11.5 * summer(day) + 2 * warmth();
    return ["Valley", formatDate(START + day * MINUTES_PER_DAY), (meanC - 4.5).toFixed(1), (meanC + 4.5).toFixed(1)];
  });
  return {
    files: {
      "dem.tif": toGeoTiff([dem]),
      "stations.csv": csv("id,lon,lat,elevation", [["Valley", 136.024, 34.915, 300]]),
      "gauges.csv": csv("id,name,lon,lat", [["outlet", "Valley mouth", ...outlet]]),
      "weather/rain.csv": csv("station,time,precipitation_mm", rain),
      "weather/temperature.csv": csv("station,date,tmin_c,tmax_c", temperatures),
    },
    records: {
      period: DATES,
      parameters: { slope_conductivity_ms: 0.009, slope_soil_m: 1.3, slope_retention_exponent: 4 },
      write(hours) {
        const gauging = createPersistentNoise(random, 0.95);
        const flow = hours.map(({ dischargeM3s }, hour) => [
          "outlet",
          timeOf(hour),
          (dischargeM3s.outlet * Math.exp(0.07 * gauging())).toPrecision(3),
        ]);
        return { "flow.csv": csv("gauge,time,discharge_m3s", flow) };
      },
    },
  };
}
