/** The ishikari example's valley, stretched to the real basin's 14,000 cells, under a hundred stations with gaps. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createWeather, WEATHER_COLUMNS } from "../data/examples/ishikari/climate.js";
import {
  createDem,
  createGround,
  createLandCover,
  type Km,
  riverAt,
  toLonLat,
} from "../data/examples/ishikari/landscape.js";
import { toGeoTiff } from "../data/examples/rasters.js";
import { csv } from "../data/examples/tables.js";
import { createRandom } from "../model/core/random.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";

const STRETCH = 5.75;
const STATIONS = 100;
/** The chance that a station has no record on a day. */
const GAP_SHARE = 0.01;

export function writeColdStudy(folder: string): void {
  const random = createRandom(1);
  const valley = createGround(random);
  const ground = ([east, north]: Km): number => valley([east / STRETCH, north / STRETCH]);
  const dem = createDem(ground, 6);
  const sites = Array.from({ length: STATIONS }, (_, i) => {
    const at: Km = [24 * STRETCH * random.uniform(), 33 * STRETCH * random.uniform()];
    return { id: `S${i}`, at, elevationM: Math.round(ground(at)) };
  });
  const days = createWeather(sites, { start: "1997-10-01", end: "2001-09-30" }, random);
  const tenths = (values: readonly number[]): string[] => values.map((value) => value.toFixed(1));
  const files = {
    "example.yaml": readFileSync(join(PACKAGE_ROOT, "data/examples/ishikari/study.yaml")),
    "study.yaml": "extends: example.yaml\nperiod: { warmup_years: 0 }\nflow: null\n",
    "dem.tif": toGeoTiff([dem]),
    "landcover.tif": toGeoTiff([createLandCover(dem)]),
    "gauges.csv": csv("id,lon,lat", [["Mouth", ...toLonLat([STRETCH * riverAt(1)[0], STRETCH])]]),
    "stations.csv": csv(
      "id,lon,lat,elevation",
      sites.map(({ id, at, elevationM }) => [id, ...toLonLat(at), elevationM]),
    ),
    "weather/all.csv": csv(
      `station,date,${WEATHER_COLUMNS}`,
      sites.flatMap(({ id }, site) =>
        days.filter(() => random.uniform() >= GAP_SHARE).map((day) => [id, day.date, ...tenths(day.sites[site])]),
      ),
    ),
    "upper-wind.csv": csv(
      "date,wind_ms,wind_direction_deg",
      days.map(({ date, upperWind }) => [date, ...tenths(upperWind)]),
    ),
  };
  mkdirSync(join(folder, "weather"), { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
}
