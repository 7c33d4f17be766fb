import { createRandom, type Random } from "../../../model/core/random.js";
import type { Example } from "../example.js";
import { createPersistentNoise, createRelief } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { csv, layer } from "../tables.js";
import { createWeather } from "./climate.js";
import {
  BASIN_GRID,
  coverAt,
  createGround,
  createRaster,
  eastOf,
  GAUGED_KM2,
  type Ground,
  gridOf,
  type Km,
  PLAIN_GRID,
  RIVER,
  riverAt,
  toLonLat,
} from "./landscape.js";

const SEED = 2008;
const PERIOD = { start: "2004-01-01", end: "2008-12-31" };
const RADAR = { date: "2008-08-12", looks: 4, waterDb: -19, landDb: -9 };
/** The spread of the flow records' logarithm, and the plain DEM's error in metres. */
const [GAUGING_ERROR, DEM_ERROR_M] = [0.08, 0.5];
// biome-ignore format: a list of points
const STATIONS: Km[] = [[8, 6], [14, -16], [24, 18], [33, -5], [48, -20], [56, 9], [68, 20], [82, -3], [97, -14], [120, 8], [150, -7], [180, 5], [210, 0]];

function box(west: number, south: number, east: number, north: number): string {
  const corners: Km[] = [
    [west, south],
    [east, south],
    [east, north],
    [west, north],
    [west, south],
  ];
  return layer("Synthetic sample", { type: "Polygon", coordinates: [corners.map(toLonLat)] });
}

/** Speckled backscatter in decibels, dark where the true ground lies below a level. */
function radarImage(ground: Ground, levelM: number, random: Random): Uint8Array {
  const speckle = (): number =>
    Array.from({ length: RADAR.looks }, () => -Math.log(1 - random.uniform())).reduce((a, b) => a + b) / RADAR.looks;
  return toGeoTiff([
    createRaster(
      gridOf(0.125, 30, 20),
      (place) => (ground(place) < levelM ? RADAR.waterDb : RADAR.landDb) + 10 * Math.log10(speckle()),
    ),
  ]);
}

export function generateXeBangFai(): Example {
  const ground = createGround(createRandom(SEED));
  const demError = createRelief(createRandom(SEED + 1), 3);
  const days = createWeather(STATIONS, PERIOD, createRandom(SEED + 2));
  const ids = STATIONS.map((_, i) => `Station ${i + 1}`);
  const tenths = (value: number): string => value.toFixed(1);
  return {
    files: {
      "dem.tif": toGeoTiff([createRaster(BASIN_GRID, ground)]),
      "plain-dem.tif": toGeoTiff([
        createRaster(PLAIN_GRID, (place) => ground(place) + DEM_ERROR_M * demError(...place)),
      ]),
      "landcover.tif": toGeoTiff([createRaster(BASIN_GRID, (place) => coverAt(ground, place))]),
      "river.geojson": layer("Synthetic river", { type: "LineString", coordinates: RIVER }),
      "radar/water.geojson": box(2, -1, 5, 2),
      "radar/land.geojson": box(20, 15, 26, 19),
      "stations.csv": csv(
        "id,lon,lat,elevation",
        STATIONS.map((at, i) => [ids[i], ...toLonLat(at), tenths(ground(at))]),
      ),
      "gauges.csv": csv(
        "id,name,lon,lat,area_km2",
        Object.entries(GAUGED_KM2).map(([id, km2]) => [
          id,
          id[0].toUpperCase() + id.slice(1),
          ...toLonLat(riverAt(eastOf(km2))),
          km2,
        ]),
      ),
      "weather/stations.csv": csv(
        "station,date,precipitation_mm,tmin_c,tmax_c",
        ids.flatMap((id, site) => days.map(({ date, sites }) => [id, date, ...sites[site].map(tenths)])),
      ),
      "mekong.csv": csv(
        "station,date,stage_m",
        Object.entries({ Thakhek: 3.4, Savannakhet: 3.9 }).flatMap(([id, lowM]) =>
          days.map(({ date, mekongRiseM }) => [id, date, (lowM + mekongRiseM).toFixed(2)]),
        ),
      ),
    },
    records: {
      period: PERIOD,
      parameters: { runoff_delay_d: 3.5, baseflow_decay_mm: 75, precipitation_factor: 1.03 },
      write(simulated) {
        const random = createRandom(SEED + 3);
        const flow = Object.keys(GAUGED_KM2).flatMap((id) => {
          const error = createPersistentNoise(random, 0.8);
          return simulated.map(({ date, dischargeM3s }) => [
            id,
            date,
            tenths(dischargeM3s[id] * Math.exp(GAUGING_ERROR * error())),
          ]);
        });
        const levelM = simulated.find(({ date }) => date === RADAR.date)?.floodM.at(-1) ?? Number.NaN;
        return {
          "flow.csv": csv("gauge,date,discharge_m3s", flow),
          "radar/synthetic.tif": radarImage(ground, levelM, random),
        };
      },
    },
  };
}
