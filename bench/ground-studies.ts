/** Studies with large DEMs. Each function returns its folder. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createRelief } from "../data/examples/noise.js";
import { createRandom } from "../model/core/random.js";
import { LON_LAT } from "../model/terrain/geo/raster.js";
import { toGeoTiff } from "../pipeline/results/geotiff.js";

type Pair = readonly [east: number, north: number];

/** A GeoTIFF east of 138° E and astride 37° N. `heightM` is given degrees east of the one, and south of the other. */
function demOf(spanDeg: Pair, [width, height]: Pair, heightM: (east: number, south: number) => number): Uint8Array {
  const [pixelWidth, pixelHeight] = [spanDeg[0] / width, spanDeg[1] / height];
  const values = new Float32Array(width * height).map((_, pixel) =>
    heightM(pixelWidth * (pixel % width), pixelHeight * (Math.floor(pixel / width) - height / 2)),
  );
  const top = 37 + spanDeg[1] / 2;
  return toGeoTiff({ width, height, left: 138, top, pixelWidth, pixelHeight, projection: LON_LAT, values });
}

function writeStudy(folder: string, dems: Record<string, Uint8Array>, keys: string): string {
  const files = {
    ...dems,
    "stations.csv": "id,lon,lat,elevation\na,138.1,37,12\n",
    "weather.csv": "station,date,precipitation_mm,temperature_c\na,2001-06-01,10,20\na,2001-06-02,10,20\n",
    "study.yaml": `period: { warmup_years: 0 }\nland_use: { rest: paddy }\nstations: stations.csv\nweather: weather.csv\n${keys}`,
  };
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}

/** A flood plain of ten million pixels, every one of which the water can reach. */
export function writePlainStudy(folder: string): string {
  const swales = createRelief(createRandom(1), 0.01);
  const dem = (size: Pair, roughnessM: number): Uint8Array =>
    demOf([0.25, 0.1], size, (east, south) => 10 + 12 * east + 80 * Math.abs(south) + roughnessM * swales(east, south));
  return writeStudy(
    folder,
    { "dem.tif": dem([250, 100], 0), "fine.tif": dem([5000, 2000], 0.7) },
    `terrain: { dem: dem.tif, outlet: [138.0005, 37], clipped: true }
floods: { dem: fine.tif, points: { mouth: { at: outlet, capacity_m3s: 100 } } }`,
  );
}

export const HILL_PIXELS: Pair = [10_000, 5000];

/** Hills with pits, in pixels of about 10 m. All are land, and nearly all drain to the outlet. */
export function writeHillStudy(folder: string): string {
  const hills = createRelief(createRandom(1), 0.02);
  const heightM = (east: number, south: number): number =>
    100 + 500 * east + 4000 * Math.abs(south) + 60 * Math.min(1, 20 * east) * hills(east, south);
  return writeStudy(
    folder,
    { "dem.tif": demOf([1.1, 0.45], HILL_PIXELS, heightM) },
    "terrain: { dem: dem.tif, outlet: [138.0005, 37] }",
  );
}
