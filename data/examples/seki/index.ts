import { createRandom } from "../../../model/core/random.js";
import { jmaMaster } from "../downloads.js";
import type { Example, PublishedTable } from "../example.js";
import { coarsen, toGeoTiff } from "../rasters.js";
import { csv } from "../tables.js";
import { createWeather, normalMm, placeStations } from "./climate.js";
import { ensembleFiles } from "./ensemble.js";
import { facilityLayers } from "./facilities.js";
import { DIVIDE, type Km, toLonLat } from "./geography.js";
import { createDem, createLandCover } from "./landscape.js";
import { syntheticRecords } from "./records.js";
import { zoneLayer } from "./snow.js";

const SEED = 1976;

/** Placed where the made-up river drains the areas that the thesis gives for its gauges (3.4.1). */
const GAUGES: { id: string; name: string; at: Km; areaKm2: number }[] = [
  { id: "takada", name: "Takada", at: [1.1, -6.3], areaKm2: 703 },
  { id: "futagojima", name: "Futagojima", at: [1.9, -16.2], areaKm2: 397 },
];

export function generateSeki(published: PublishedTable): Example {
  const dem = createDem(createRandom(SEED));
  const stations = placeStations(dem);
  const weatherOf = createWeather(stations, createRandom(SEED + 1));
  const weather = published("yoshida-table-3-1").map(({ year, precipitation_mm }) => [
    `weather/${year}.csv`,
    weatherOf(year, precipitation_mm),
  ]);
  const mesh = coarsen(dem, 5);
  const normals = Array.from({ length: 12 }, (_, month) => ({
    ...mesh,
    values: mesh.values.map((heightM) => Math.round(normalMm(month, heightM))),
  }));
  const divide = { type: "Polygon", coordinates: [[...DIVIDE, DIVIDE[0]].map(toLonLat)] };

  return {
    files: {
      "dem.tif": toGeoTiff([dem]),
      "landcover.tif": toGeoTiff([createLandCover(dem, createRandom(SEED + 2))]),
      "normals.tif": toGeoTiff(normals),
      "basin.geojson": JSON.stringify({ type: "Feature", properties: { name: "Synthetic basin" }, geometry: divide }),
      "ame_master.csv": jmaMaster(
        "合成",
        stations.map(({ at, ...station }) => ({ ...station, lon: toLonLat(at)[0], lat: toLonLat(at)[1] })),
      ),
      "gauges.csv": csv(
        "id,name,lon,lat,area_km2",
        GAUGES.map(({ id, name, at, areaKm2 }) => [id, name, ...toLonLat(at), areaKm2]),
      ),
      ...Object.fromEntries(weather),
      "snow/zones.geojson": zoneLayer(),
      ...facilityLayers(),
      ...ensembleFiles(),
    },
    records: syntheticRecords(GAUGES, dem, SEED + 3),
  };
}
