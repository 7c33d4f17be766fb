import { createRandom } from "../../../model/core/random.js";
import type { Example } from "../example.js";
import { createPersistentNoise } from "../noise.js";
import { toGeoTiff } from "../rasters.js";
import { csv } from "../tables.js";
import { createWeather, type Site, WEATHER_COLUMNS } from "./climate.js";
import { createDem, createGround, createLandCover, type Km, riverAt, toLonLat } from "./landscape.js";

const SEED = 1998;
const PERIOD = { start: "1997-10-01", end: "2001-09-30" };
/** The error of the made-up records, as the spread of its logarithm. */
const [GAUGING_ERROR, DEPTH_ERROR] = [0.1, 0.06];

const GAUGES = { "Lower bridge": riverAt(1), "Upper bridge": riverAt(17) };
/** The first three measure the snow's depth. Those from the eighth on lie outside the basin. */
const STATIONS: Record<string, Km> = {
  Town: riverAt(6),
  Upper: riverAt(22),
  Pass: [19, 20],
  Mouth: [10, 2],
  Middle: [10, 14],
  "West ridge": [5.5, 12],
  Head: [9, 27],
  "West coast": [-6, 8],
  "North-west": [-3, 30],
  North: [14, 40],
  East: [29, 24],
  "South-east": [27, 3],
  Plain: [13, -7],
};
const SNOW_STATIONS = 3;

export function generateIshikari(): Example {
  const ground = createGround(createRandom(SEED));
  const dem = createDem(ground);
  const sites = Object.entries(STATIONS).map(([id, at]): Site => ({ id, at, elevationM: Math.round(ground(at)) }));
  const days = createWeather(sites, PERIOD, createRandom(SEED + 1));
  const snowSites = sites.slice(0, SNOW_STATIONS);
  const tenths = (value: number): number => Math.round(10 * value) / 10;
  return {
    files: {
      "dem.tif": toGeoTiff([dem]),
      "landcover.tif": toGeoTiff([createLandCover(dem)]),
      "stations.csv": csv(
        "id,lon,lat,elevation",
        sites.map(({ id, at, elevationM }) => [id, ...toLonLat(at), elevationM]),
      ),
      "gauges.csv": csv(
        "id,lon,lat",
        Object.entries(GAUGES).map(([id, at]) => [id, ...toLonLat(at)]),
      ),
      "weather/stations.csv": csv(
        `station,date,${WEATHER_COLUMNS}`,
        sites.flatMap(({ id }, site) => days.map((day) => [id, day.date, ...day.sites[site].map(tenths)])),
      ),
      "upper-wind.csv": csv(
        "station,date,wind_ms,wind_direction_deg",
        days.map(({ date, upperWind }) => ["Aloft", date, ...upperWind.map(tenths)]),
      ),
    },
    records: {
      period: PERIOD,
      parameters: {
        ground_bulk_snow: 0.0026,
        canopy_efficiency_forest: 0.36,
        pack_density_kgm3: 290,
        tank_1_side_per_d: 0.28,
        tank_2_side_per_d: 0.045,
      },
      snowSites: snowSites.map(({ at }) => toLonLat(at)),
      write(simulated) {
        const random = createRandom(SEED + 2);
        const measured = (ids: string[], spread: number, value: (day: number, index: number) => number): unknown[][] =>
          ids.flatMap((id, index) => {
            const error = createPersistentNoise(random, 0.7);
            return simulated.map(({ date }, day) => [
              id,
              date,
              (value(day, index) * Math.exp(spread * error())).toFixed(2),
            ]);
          });
        const gauges = Object.keys(GAUGES);
        return {
          "flow.csv": csv(
            "gauge,date,discharge_m3s",
            measured(gauges, GAUGING_ERROR, (day, i) => simulated[day].dischargeM3s[gauges[i]]),
          ),
          "weather/snow-depth.csv": csv(
            "station,date,snow_depth_m",
            measured(
              snowSites.map(({ id }) => id),
              DEPTH_ERROR,
              (day, i) => simulated[day].snowDepthM[i],
            ),
          ),
        };
      },
    },
  };
}
