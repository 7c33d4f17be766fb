/** Elevation tiles, joined into one raster in Web Mercator. */
import { parseCrs } from "../../loaders/crs.js";
import { type ElevationTile, readElevationTile } from "../../loaders/elevation-tile.js";
import { InputError } from "../../model/core/errors.js";
import { type LonLat, RADIANS } from "../../model/terrain/geo/earth.js";
import { type Raster, valueRange } from "../../model/terrain/geo/raster.js";
import { Pixels } from "../../model/terrain/pixels.js";
import { removeSea } from "../../model/terrain/shore.js";
import { type Downloader, publicUrl } from "./downloader.js";
import type { TileService } from "./services.js";

const EQUATOR_M = 2 * Math.PI * 6_378_137;
const MERCATOR = parseCrs("EPSG:3857", "the tiles");
const [DEEPEST_M, HIGHEST_M] = [-12_000, 9000];

/** West, north, east and south, as shares of the world's map from its north-west corner. */
export type Box = readonly [number, number, number, number];

export function onMap([lon, lat]: LonLat): [x: number, y: number] {
  const [x, y] = MERCATOR.fromLonLat(lon, lat);
  return [0.5 + x / EQUATOR_M, 0.5 - y / EQUATOR_M];
}

/** The part of the map that some columns and rows of a joined raster cover. */
export function boxOf({ left, top, pixelWidth }: Raster, [west, north, east, south]: Box): Box {
  const x = (column: number): number => 0.5 + (left + column * pixelWidth) / EQUATOR_M;
  const y = (row: number): number => 0.5 - (top - row * pixelWidth) / EQUATOR_M;
  return [x(west), y(north), x(east), y(south)];
}

/** The first and last columns and rows of the tiles under a box. One that ends on a tile's edge does not take the next. */
function tilesUnder(box: Box, zoom: number): Box {
  const [west, north, east, south] = box.map((share, side) =>
    Math.floor(share * 2 ** zoom + (side < 2 ? 1e-6 : -1e-6)),
  );
  return [west, north, Math.max(west, east), Math.max(north, south)];
}

export function tileCount(box: Box, zoom: number): number {
  const [west, north, east, south] = tilesUnder(box, zoom);
  return (east - west + 1) * (south - north + 1);
}

/** A tile's side on the ground. */
export function tileSideM(zoom: number, lat: number): number {
  return (EQUATOR_M * Math.cos(lat * RADIANS)) / 2 ** zoom;
}

/** Undefined if the service has none of the tiles. The sea is blank: all at or below 0 m that reaches the edge or a blank. */
export async function joinTiles(
  downloader: Downloader,
  service: TileService,
  box: Box,
  zoom: number,
): Promise<(Raster & { tileSize: number }) | undefined> {
  const [west, north, east, south] = tilesUnder(box, zoom);
  if (Math.min(west, north) < 0 || Math.max(east, south) >= 2 ** zoom)
    throw new InputError(
      "The basin reaches the edge of the tiles' map, at 180° or near a pole. Use a DEM of your own.",
    );
  const [across, down] = [east - west + 1, south - north + 1];
  const tiles = await Promise.all(
    Array.from({ length: across * down }, (_, i) =>
      getTile(downloader, service, { z: zoom, x: west + (i % across), y: north + Math.floor(i / across) }),
    ),
  );
  const size = tiles.find(Boolean)?.size;
  if (!size) return undefined;
  const [width, height] = [across * size, down * size];
  const values = new Float32Array(width * height).fill(Number.NaN);
  for (const [i, tile] of tiles.entries()) {
    if (tile && tile.size !== size) throw new InputError(`${publicUrl(service.template)} has tiles of several sizes.`);
    const corner = Math.floor(i / across) * size * width + (i % across) * size;
    for (let row = 0; tile && row < size; row++)
      values.set(tile.heightM.subarray(row * size, (row + 1) * size), corner + row * width);
  }
  const sideM = EQUATOR_M / 2 ** zoom;
  const [left, top] = [west * sideM - EQUATOR_M / 2, EQUATOR_M / 2 - north * sideM];
  const grid = { width, height, left, top, pixelWidth: sideM / size, pixelHeight: sideM / size, projection: MERCATOR };
  const shore = values.map((metres) => Math.max(0, metres));
  removeSea(new Pixels(grid), shore);
  return { ...grid, tileSize: size, values: values.map((metres, at) => (shore[at] >= 0 ? metres : Number.NaN)) };
}

function getTile(
  downloader: Downloader,
  { template, encoding }: TileService,
  place: Record<string, number>,
): Promise<ElevationTile | undefined> {
  const url = template.replace(/\{([zxy])\}/g, (_, axis) => String(place[axis]));
  return downloader.get({
    url,
    async read(bytes) {
      const tile = await readElevationTile(publicUrl(url), bytes, encoding);
      const [lowest, highest] = valueRange(tile.heightM);
      if (Number.isFinite(highest) && (highest > HIGHEST_M || highest < DEEPEST_M))
        throw new InputError(
          `${publicUrl(url)} gives heights from ${Math.round(lowest)} to ${Math.round(highest)} m as ${encoding}. Check --tile-encoding.`,
        );
      return tile;
    },
  });
}
