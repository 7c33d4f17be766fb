import { InputError } from "../model/core/errors.js";
import { distanceM } from "../model/terrain/geo/earth.js";
import { type Raster, type RasterGrid, valueRange } from "../model/terrain/geo/raster.js";
import type { Crs } from "./crs.js";

/** A raster as a file holds it. It has no place on Earth until its CRS is known. */
export interface RasterFile extends Omit<RasterGrid, "projection"> {
  name: string;
  crs: Crs | undefined;
  bands: Float32Array[];
  bandNames?: string[];
  /** Set if it was a table keyed by mesh code: a product of 国土数値情報, or any other. */
  origin?: "L03-a" | "L03-b" | "G02" | "G04" | "table";
  /** Among tiles of one pixel size, the lower is the better survey. */
  rank?: number;
  /** Whether the survey marks rivers or lakes to which it gives no height. */
  hasBlankWater?: boolean;
  /** What a mosaic was made of. */
  tiles?: readonly RasterFile[];
}

/** Far above a 50-million-pixel DEM, and below what a typed array can hold. */
const MAX_PIXELS = 500_000_000;

export function checkSize(name: string, width: number, height: number, bands = 1): void {
  if (width * height * bands <= MAX_PIXELS) return;
  throw new InputError(
    `${name}: ${width} × ${height} pixels${bands > 1 ? ` in ${bands} bands` : ""} are more than the limit of ${MAX_PIXELS / 1e6} million. Clip or coarsen the raster, or leave out far or fine tiles.`,
  );
}

/** Each band as a raster on the Earth. */
export function placeBands(file: RasterFile): Raster[] {
  const { name, crs, width, height, left, top, pixelWidth, pixelHeight } = file;
  if (!crs)
    throw new InputError(`${name} states no CRS. Set terrain.crs (such as EPSG:6677), or put a .prj file beside it.`);
  return file.bands.map((values) => ({ width, height, left, top, pixelWidth, pixelHeight, projection: crs, values }));
}

/** The rasters that were joined into this one, or itself. */
export function tilesOf(raster: RasterFile): readonly RasterFile[] {
  return raster.tiles ?? [raster];
}

/**
 * Joins tiles on the grid of the finest; a pixel of any other must cover whole pixels of that grid.
 * Where they overlap, the finest with a value wins, then the lowest rank, then the first.
 */
export function mosaic(parts: readonly RasterFile[]): RasterFile {
  if (parts.length === 1) return parts[0];
  const given = parts.flatMap(tilesOf);
  const finest = given.reduce((least, tile) => Math.min(least, tile.pixelWidth), Number.POSITIVE_INFINITY);
  const coarseness = (tile: RasterFile): number => Math.round(tile.pixelWidth / finest);
  const tiles = given.toSorted((a, b) => coarseness(a) - coarseness(b) || (a.rank ?? 0) - (b.rank ?? 0));
  const [first] = tiles;
  const [left] = valueRange(tiles.map((tile) => tile.left));
  const [, top] = valueRange(tiles.map((tile) => tile.top));
  const placed = tiles.map((tile) => place(tile, first, left, top));
  const [, width] = valueRange(placed.map(({ tile, column, across }) => column + tile.width * across));
  const [, height] = valueRange(placed.map(({ tile, row, down }) => row + tile.height * down));
  const name = `${first.name} and ${tiles.length - 1} more`;
  checkSize(name, width, height, first.bands.length);
  let bands: Float32Array[] | undefined;
  return {
    ...first,
    ...{ name, left, top, width, height, tiles },
    // On demand, since the mosaic of one archive is often only a part of a larger one.
    get bands() {
      bands ??= first.bands.map((_, band) => paint(placed, band, width, height));
      return bands;
    },
  };
}

/** A tile's corner on the mosaic, and how many pixels there each of its own covers. */
type Placed = { tile: RasterFile } & Record<"column" | "row" | "across" | "down", number>;

function place(tile: RasterFile, first: RasterFile, left: number, top: number): Placed {
  const exact = [
    (tile.left - left) / first.pixelWidth,
    (top - tile.top) / first.pixelHeight,
    tile.pixelWidth / first.pixelWidth,
    tile.pixelHeight / first.pixelHeight,
  ];
  const [column, row, across, down] = exact.map(Math.round);
  const drift = [exact[0] - column, exact[1] - row, tile.width * (exact[2] - across), tile.height * (exact[3] - down)];
  const both = `${tile.name} and ${first.name}`;
  if (!inOneCrs(tile, first) || down < 1 || !drift.every((pixels) => Math.abs(pixels) <= 0.1))
    throw new InputError(`${both} differ in CRS or pixel grid. Warp the tiles to one grid first.`);
  const content = ({ origin, bands, bandNames }: RasterFile): string =>
    origin ? `${origin} ${bands.length > 1 ? bandNames : ""}` : `${bands.length}`;
  if (content(tile) !== content(first))
    throw new InputError(`${both} have different bands or columns, so they are not tiles of one map. Name one kind.`);
  return { tile, column, row, across, down };
}

/** By effect, not by name: JGD2000, JGD2011 and JGD2024 give the same positions. */
function inOneCrs({ crs, left, top }: RasterFile, { crs: other }: RasterFile): boolean {
  if (!crs || !other || crs.definition === other.definition) return crs?.definition === other?.definition;
  return distanceM(crs.toLonLat(left, top), other.toLonLat(left, top)) < 0.01;
}

function paint(placed: readonly Placed[], band: number, width: number, height: number): Float32Array {
  const values = new Float32Array(width * height).fill(Number.NaN);
  for (const { tile, column, row, across, down } of placed) {
    const own = tile.bands[band];
    for (let y = 0; y < tile.height * down; y++) {
      const [from, to] = [Math.floor(y / down) * tile.width, (row + y) * width + column];
      for (let x = 0; x < tile.width * across; x++)
        if (Number.isNaN(values[to + x])) values[to + x] = own[from + Math.floor(x / across)];
    }
  }
  return values;
}
