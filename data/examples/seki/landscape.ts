import type { Random } from "../../../model/core/random.js";
import { LON_LAT, pixelCentre, type Raster, type RasterGrid } from "../../../model/terrain/geo/raster.js";
import { rasterizePolygons } from "../../../model/terrain/geo/rasterize.js";
import { createRelief } from "../noise.js";
import {
  DIVIDE,
  distanceKm,
  hilliness,
  isSea,
  type Km,
  LAKE,
  RIVERS,
  TOWNS,
  toKm,
  toLonLat,
  VOLCANO,
} from "./geography.js";

/** Five by five pixels to a square of the third-order mesh. */
const GRID: RasterGrid = {
  left: 137.9875,
  top: 37.225,
  pixelWidth: 1 / 400,
  pixelHeight: 1 / 600,
  width: 235,
  height: 280,
  projection: LON_LAT,
};

export const COVER_CODES = { forest: 1, upland: 2, paddy: 3, rainfed_paddy: 4, urban: 5, water: 6 };

/** Yoshida 3.3.1: 17 % farmland and 4 % towns. The split of the farmland is ours. */
const SHARES = { urban: 0.04, paddy: 0.115, rainfed_paddy: 0.025, upland: 0.03 };

const SEGMENTS = RIVERS.flatMap((river) => river.slice(1).map((to, i) => [river[i], to] as const));

function placeOf(pixel: number): Km {
  return toKm(pixelCentre(GRID, pixel));
}

/** The distance to the nearest river, and the height of the beds around, which blend so that no step appears between them. */
function valleyAt(east: number, north: number): { riverKm: number; bedM: number } {
  let [nearest, weights, beds] = [Number.POSITIVE_INFINITY, 0, 0];
  for (const [from, to] of SEGMENTS) {
    const dx = to[0] - from[0];
    const dy = to[1] - from[1];
    const along = Math.max(0, Math.min(1, ((east - from[0]) * dx + (north - from[1]) * dy) / (dx * dx + dy * dy)));
    const squared = (east - from[0] - along * dx) ** 2 + (north - from[1] - along * dy) ** 2 + 1e-4;
    nearest = Math.min(nearest, squared);
    weights += 1 / (squared * squared);
    beds += (from[2] + along * (to[2] - from[2])) / (squared * squared);
  }
  return { riverKm: Math.sqrt(nearest), bedM: beds / weights };
}

export function createDem(random: Random): Raster {
  const [ridges, bendEast, bendNorth] = [createRelief(random, 4), createRelief(random, 3), createRelief(random, 3)];
  const ground = (place: Km): [valleysM: number, cone: number] => {
    const { riverKm, bedM } = valleyAt(place[0] + 0.5 * bendEast(...place), place[1] + 0.5 * bendNorth(...place));
    const riseM = (2.5 + hilliness(place) * (95 + 0.07 * bedM)) * riverKm ** 0.85 * (1 + 0.6 * ridges(...place));
    return [bedM + riseM, Math.exp(-distanceKm(place, VOLCANO.at) / 3.2) * (1 - Math.exp(-riverKm))];
  };
  const [footM, summit] = ground(VOLCANO.at);
  const values = new Float32Array(GRID.width * GRID.height).map((_, pixel) => {
    const place = placeOf(pixel);
    if (isSea(place)) return 0;
    const [valleysM, cone] = ground(place);
    return Math.round(10 * (valleysM + ((VOLCANO.heightM - footM) * cone) / summit)) / 10;
  });
  return { ...GRID, values };
}

/** Each land use in turn takes the ground that suits it best, until it has its share of the basin. */
export function createLandCover(dem: Raster, random: Random): Raster {
  const patches = createRelief(random, 1.5);
  const inside = rasterizePolygons(GRID, [[DIVIDE.map(toLonLat)]]);
  const values = new Float32Array(dem.values.length).map((_, pixel) =>
    distanceKm(placeOf(pixel), LAKE.at) < LAKE.radiusKm ? COVER_CODES.water : COVER_CODES.forest,
  );
  const basin = [...values.keys()].filter((pixel) => inside[pixel]);
  const farming = (pixel: number, patchiness: number): number =>
    hilliness(placeOf(pixel)) + dem.values[pixel] / 350 + patchiness * patches(...placeOf(pixel));
  const unsuitability = {
    urban: (pixel: number) =>
      Math.min(...TOWNS.map((town, rank) => distanceKm(placeOf(pixel), town) * (1 + rank / 4))) +
      patches(...placeOf(pixel)),
    paddy: (pixel: number) => farming(pixel, 0.5),
    rainfed_paddy: (pixel: number) => farming(pixel, -3),
    upland: (pixel: number) => farming(pixel, 2),
  };
  for (const use of Object.keys(SHARES) as (keyof typeof SHARES)[]) {
    const free = basin
      .filter((pixel) => values[pixel] === COVER_CODES.forest)
      .map((pixel) => [pixel, unsuitability[use](pixel)]);
    free.sort((a, b) => a[1] - b[1]);
    for (const [pixel] of free.slice(0, Math.round(SHARES[use] * basin.length))) values[pixel] = COVER_CODES[use];
  }
  return { ...GRID, values };
}
