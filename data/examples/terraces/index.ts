import type { TerraceTables } from "../../../model/analysis/events/published.js";
import { createRandom } from "../../../model/core/random.js";
import { Clock, formatDate, formatDateTime, MINUTES_PER_DAY, parseDate } from "../../../model/core/time.js";
import type { Example, PublishedTable } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { csv } from "../tables.js";
import { createHollows } from "./landscape.js";
import { createRain, STEP_MIN, type StormRow } from "./rain.js";

const SEED = 2007;
const DATES = { start: "2007-11-01", end: "2009-11-30" };
const PERIOD = { start: parseDate(DATES.start), end: parseDate(DATES.end) + MINUTES_PER_DAY };
/** The spread of the flow records' logarithm. */
const GAUGING_ERROR = 0.05;
/** The gauges are read from May to November. */
const GAUGED = /-(0[5-9]|1[01])-/;

export function generateTerraces(published: PublishedTable): Example {
  const areas = published("yoshida-table-6-1") as unknown as TerraceTables["areas"];
  const storms = published("yoshida-table-6-2") as unknown as (StormRow & { basin: string })[];
  const { dem, cover, outlets } = createHollows(areas, createRandom(SEED));
  const random = createRandom(SEED + 1);
  const rainMm = createRain(
    storms.filter(({ basin }) => basin === "cultivated"),
    PERIOD,
    random,
  );
  const timeOf = (step: number): string => formatDateTime(PERIOD.start + (step + 1) * STEP_MIN);
  const [warmth, clock] = [createPersistentNoise(random, 0.7), new Clock()];
  const temperatures = Array.from({ length: (PERIOD.end - PERIOD.start) / MINUTES_PER_DAY }, (_, day) => {
    clock.moveTo(PERIOD.start + day * MINUTES_PER_DAY);
    const meanC = 11.8 - 12.3 * Math.cos((2 * Math.PI * (clock.dayOfYear - 28)) / 365) + 1.8 * warmth();
    return ["Hill", formatDate(clock.minute), ...[meanC, meanC - 4, meanC + 4].map((c) => c.toFixed(1))];
  });
  return {
    files: {
      "dem.tif": toGeoTiff([dem]),
      "landcover.tif": toGeoTiff([cover]),
      "stations.csv": csv("id,lon,lat,elevation", [["Hill", 138.4625, 37.1225, 290]]),
      "gauges.csv": csv(
        "id,name,lon,lat,area_km2",
        areas.map(({ basin, area_km2 }, i) => [
          basin,
          basin[0].toUpperCase() + basin.slice(1),
          ...outlets[i],
          area_km2,
        ]),
      ),
      "weather/rain.csv": csv(
        "station,time,precipitation_mm",
        Array.from(rainMm, (mm, step) => ["Hill", timeOf(step), mm]),
      ),
      "weather/temperature.csv": csv("station,date,temperature_c,tmin_c,tmax_c", temperatures),
    },
    records: {
      period: { ...DATES, warmup_years: 0 },
      stepMinutes: STEP_MIN,
      parameters: { baseflow_m2_d: 26, baseflow_decay_mm: 22, saturated_share: 0.44, roughness_forest: 0.5 },
      write(steps) {
        const files = areas.map(({ basin }) => {
          const error = createPersistentNoise(random, 0.998);
          const rows = steps.flatMap(({ date, dischargeM3s }, step) =>
            GAUGED.test(date) && date > "2008"
              ? [[basin, timeOf(step), (dischargeM3s[basin] * Math.exp(GAUGING_ERROR * error())).toPrecision(3)]]
              : [],
          );
          return [`flow/${basin}.csv`, csv("gauge,time,discharge_m3s", rows)];
        });
        return Object.fromEntries(files);
      },
    },
  };
}
