/** Finds the terrain that holds an outlet's whole catchment. */
import { InputError } from "../../model/core/errors.js";
import { labelCatchments } from "../../model/terrain/drainage.js";
import { formatLonLat, type LonLat } from "../../model/terrain/geo/earth.js";
import { type Raster, valueAt } from "../../model/terrain/geo/raster.js";
import type { CellSize } from "../../model/terrain/mesh.js";
import { Pixels } from "../../model/terrain/pixels.js";
import { type RiverPoint, type Snap, snapToStream, streamsWithin } from "../../model/terrain/snap.js";
import { drainSurface, landHeights } from "../../model/terrain/surface.js";
import { DEFAULT_SNAP_RADIUS_M } from "../../model/terrain/terrain.js";
import type { Downloader } from "./downloader.js";
import { AROUND_JAPAN, gsiTiles, type TileService, terrariumTiles } from "./services.js";
import { type Box, boxOf, joinTiles, onMap, tileCount, tileSideM } from "./tiles.js";

const FIRST_ZOOM = 12;
/** While the basin's size is unknown, a window of more tiles goes to a coarser zoom. */
const [SEARCH_TILES, MOST_TILES] = [30, 400];
const COARSEST_ZOOM = 5;
/** The window's edge takes water from the ground near it, so a catchment has to stay this many pixels away. */
const MARGIN = 40;
const PIXELS_PER_CELL = 8;
const [WANTED_CELLS, SMALLEST_CELL_M] = [1500, 100];
/** Japan's mesh suits basins of these areas in km². */
const MESH_AREAS = [200, 5000];
const SMALLEST_KM2 = 0.5;

export interface Catchment {
  service: TileService;
  zoom: number;
  dem: Raster;
  /** The pixels that drain to the outlet. */
  pixels: Int32Array;
  snap: Snap;
  cell: CellSize;
  inJapan: boolean;
}

export function cellSizeFor(areaKm2: number, inJapan: boolean): CellSize {
  if (inJapan && areaKm2 >= MESH_AREAS[0] && areaKm2 <= MESH_AREAS[1]) return "jis-3";
  const leastM = Math.max(SMALLEST_CELL_M, 1000 * Math.sqrt(areaKm2 / WANTED_CELLS));
  const decade = 10 ** Math.floor(Math.log10(leastM));
  return decade * ([1, 2, 5].find((step) => step * decade >= leastM) ?? 10);
}

function noLand({ position }: RiverPoint): InputError {
  return new InputError(
    `The outlet (${formatLonLat(position)}) lies in the sea, or beyond the elevation tiles. Give a point on a river, with its longitude first.`,
  );
}

/** The first and last columns and rows that `holds`. */
function extentOf({ width, height }: Raster, holds: (pixel: number) => boolean): Box {
  let [west, north, east, south] = [width, height, 0, 0];
  for (let pixel = 0; pixel < width * height; pixel++) {
    if (!holds(pixel)) continue;
    west = Math.min(west, pixel % width);
    east = Math.max(east, (pixel % width) + 1);
    north = Math.min(north, Math.floor(pixel / width));
    south = Math.floor(pixel / width) + 1;
  }
  return [west, north, east, south];
}

/** The drainage is that of a study with `clipped: false`, so the study finds the same basin. */
function drain(dem: Raster, outlet: RiverPoint): Pick<Catchment, "snap" | "pixels"> & { reach: Box } {
  const pixels = new Pixels(dem);
  const guides = { clipped: false, points: [], snapRadiusM: DEFAULT_SNAP_RADIUS_M };
  if (dem.values.every(Number.isNaN)) throw noLand(outlet);
  const drainage = drainSurface(
    pixels,
    landHeights(pixels, dem, guides, () => {}),
    guides,
    () => {},
  );
  const near = streamsWithin(dem, drainage.upstreamAreaM2, outlet.position, guides.snapRadiusM);
  if (near.length === 0) throw noLand(outlet);
  const snap = snapToStream(dem, drainage.upstreamAreaM2, outlet, guides.snapRadiusM);
  // A small window cuts the main river short, so every stream near the outlet has to fit before one is chosen.
  const anyNear = labelCatchments(
    drainage,
    near.map(({ pixel }) => pixel),
  );
  const own = labelCatchments(drainage, [snap.pixel]);
  const reach = extentOf(dem, (pixel) => anyNear[pixel] >= 0);
  return { snap, reach, pixels: drainage.order.filter((pixel) => own[pixel] >= 0) };
}

/** Widens the window on each side that the catchment nears, until it nears none. */
async function widen(
  downloader: Downloader,
  service: TileService,
  outlet: RiverPoint,
  start: { box: Box; zoom: number },
  mostTiles: number,
): Promise<Omit<Catchment, "cell" | "inJapan"> & { box: Box; tileSize: number }> {
  for (let { box, zoom } = start; ; ) {
    while (tileCount(box, zoom) > mostTiles) zoom--;
    if (zoom < COARSEST_ZOOM) throw new InputError("The basin is too large to download. Use a DEM of your own.");
    const dem = await joinTiles(downloader, service, box, zoom);
    if (!dem) throw noLand(outlet);
    const { reach, ...found } = drain(dem, outlet);
    const edges: Box = [0, 0, dem.width, dem.height];
    const outward = (from: Box, pixels: (side: number) => number): Box =>
      boxOf(dem, from.map((at, side) => at + (side < 2 ? -1 : 1) * pixels(side)) as unknown as Box);
    const nears = (side: number): boolean => Math.abs(reach[side] - edges[side]) < MARGIN;
    if (![0, 1, 2, 3].some(nears))
      return { ...found, service, zoom, dem, tileSize: dem.tileSize, box: outward(reach, () => MARGIN) };
    box = outward(edges, (side) => (nears(side) ? Math.max(dem.tileSize, edges[2 + (side % 2)] / 3) : 0));
  }
}

/** A tile's width around a position. */
function around(position: LonLat, zoom: number): Box {
  const [[x, y], half] = [onMap(position), 2 ** -zoom / 2];
  return [x - half, y - half, x + half, y + half];
}

async function hasGsiLand(downloader: Downloader, position: LonLat): Promise<boolean> {
  const [[lon, lat], [west, south, east, north]] = [position, AROUND_JAPAN];
  if (lon < west || lon > east || lat < south || lat > north) return false;
  const dem = await joinTiles(downloader, gsiTiles(), around(position, FIRST_ZOOM), FIRST_ZOOM);
  return dem?.values.some((metres) => metres > 0) ?? false;
}

/** Without `own` tiles, GSI's serve in Japan and the Terrarium tiles elsewhere. */
export async function findCatchment(downloader: Downloader, outlet: RiverPoint, own?: TileService): Promise<Catchment> {
  const inJapan = !own && (await hasGsiLand(downloader, outlet.position));
  const service = own ?? (inJapan ? gsiTiles() : terrariumTiles());
  const first = Math.min(FIRST_ZOOM, service.maxZoom);
  const rough = await widen(
    downloader,
    service,
    outlet,
    { box: around(outlet.position, first), zoom: first },
    SEARCH_TILES,
  );
  const { areaKm2 } = rough.snap;
  if (areaKm2 < SMALLEST_KM2)
    throw Number.isNaN(valueAt(rough.dem, outlet.position))
      ? noLand(outlet)
      : new InputError(
          `No stream near the outlet (${formatLonLat(outlet.position)}) drains more than ${areaKm2.toFixed(2)} km². Give a point on a river.`,
        );

  const pixelM = (zoom: number): number => tileSideM(zoom, outlet.position[1]) / rough.tileSize;
  const sideOf = (cell: CellSize): number => (cell === "jis-3" ? 1000 : cell);
  const wanted = cellSizeFor(areaKm2, inJapan);
  let zoom = Math.min(COARSEST_ZOOM, rough.zoom);
  while (zoom < service.maxZoom && pixelM(zoom) > sideOf(wanted) / PIXELS_PER_CELL) zoom++;
  // A finer zoom is taken where the search already has it.
  const fine =
    zoom <= rough.zoom ? rough : await widen(downloader, service, outlet, { box: rough.box, zoom }, MOST_TILES);
  const cell = pixelM(fine.zoom) > sideOf(wanted) / 2 ? 100 * Math.ceil(pixelM(fine.zoom) / 50) : wanted;
  return { ...fine, cell, inJapan };
}
