import { createRandom } from "../../../model/core/random.js";
import { Clock, formatDate, formatDateTime, MINUTES_PER_DAY, parseDate } from "../../../model/core/time.js";
import type { Example } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { csv } from "../tables.js";
import { createDem, createLayers, toLonLat } from "./landscape.js";

const SEED = 2010;
const DATES = { start: "2008-01-01", end: "2008-12-31" };
const [DAYS, STEP_MIN] = [366, 360];
const YEAR_MM = 1800;

export function generateFan(): Example {
  const random = createRandom(SEED);
  const start = parseDate(DATES.start);
  const [storminess, warmth, clock] = [
    createPersistentNoise(random, 0.7),
    createPersistentNoise(random, 0.7),
    new Clock(),
  ];
  const summer = (minute: number): number => {
    clock.moveTo(minute);
    return -Math.cos((2 * Math.PI * (clock.dayOfYear - 30)) / 365);
  };
  const falls = Array.from(
    { length: (DAYS * MINUTES_PER_DAY) / STEP_MIN },
    (_, step) => Math.max(0, storminess() - 0.7) ** 1.8 * (1 + 0.4 * summer(start + step * STEP_MIN)),
  );
  const mmPerFall = YEAR_MM / falls.reduce((sum, fall) => sum + fall);
  const timeOf = (step: number): string => formatDateTime(start + (step + 1) * STEP_MIN);
  const temperatures = Array.from({ length: DAYS }, (_, day) => {
    const meanC = 14 + 11.8 * summer(start + day * MINUTES_PER_DAY) + 1.8 * warmth();
    return ["Shore", formatDate(clock.minute), ...[meanC, meanC - 4, meanC + 4].map((c) => c.toFixed(1))];
  });
  return {
    files: {
      ...createLayers(),
      "dem.tif": toGeoTiff([createDem(random)]),
      "stations.csv": csv("id,lon,lat,elevation", [["Shore", ...toLonLat([3500, 1500]), 88]]),
      "gauges.csv": csv("id,name,lon,lat", [["bridge", "Bridge", ...toLonLat([3550, 1200])]]),
      "weather/rain.csv": csv(
        "station,time,precipitation_mm",
        falls.map((fall, step) => ["Shore", timeOf(step), (mmPerFall * fall).toFixed(1)]),
      ),
      "weather/temperature.csv": csv("station,date,temperature_c,tmin_c,tmax_c", temperatures),
    },
    records: {
      period: DATES,
      stepMinutes: STEP_MIN,
      parameters: { aquifer_conductivity_m_d: 45, saturated_share: 0.35 },
      write(steps) {
        const error = createPersistentNoise(random, 0.9);
        const rows = steps.map(({ dischargeM3s }, step) => [
          "bridge",
          timeOf(step),
          (dischargeM3s.bridge * Math.exp(0.07 * error())).toPrecision(3),
        ]);
        return { "flow.csv": csv("gauge,time,discharge_m3s", rows) };
      },
    },
  };
}
