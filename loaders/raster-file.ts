import { InputError } from "../model/errors.js";
import type { Raster, RasterGrid } from "../model/geo/raster.js";
import type { Crs } from "./crs.js";

/** A raster as a file holds it. It has no place on Earth until its CRS is known. */
export interface RasterFile extends Omit<RasterGrid, "projection"> {
  name: string;
  crs: Crs | undefined;
  bands: Float32Array[];
}

/** Far above a 50-million-pixel DEM, and below what a typed array can hold. */
export const MAX_PIXELS = 500_000_000;

export function checkSize(name: string, width: number, height: number, bands = 1): void {
  if (width * height * bands <= MAX_PIXELS) return;
  throw new InputError(
    `${name}: ${width} × ${height} pixels are more than the limit of ${MAX_PIXELS / 1e6} million. Clip or coarsen the raster.`,
  );
}

/** Each band as a raster on the Earth. */
export function placeBands({ name, crs, bands, ...extent }: RasterFile): Raster[] {
  if (!crs)
    throw new InputError(`${name} states no CRS. Set terrain.crs (such as EPSG:6677), or put a .prj file beside it.`);
  return bands.map((values) => ({ ...extent, projection: crs, values }));
}

/** Joins tiles that share a CRS and a pixel grid. Where they overlap, the first with a value wins. */
export function mosaic(tiles: readonly RasterFile[]): RasterFile {
  const [first] = tiles;
  if (tiles.length === 1) return first;
  const left = Math.min(...tiles.map((tile) => tile.left));
  const top = Math.max(...tiles.map((tile) => tile.top));
  const placed = tiles.map((tile) => {
    const [column, row] = [(tile.left - left) / first.pixelWidth, (top - tile.top) / first.pixelHeight];
    const drift = [
      column - Math.round(column),
      row - Math.round(row),
      tile.width * (tile.pixelWidth / first.pixelWidth - 1),
      tile.height * (tile.pixelHeight / first.pixelHeight - 1),
    ];
    if (tile.crs?.name !== first.crs?.name || drift.some((pixels) => Math.abs(pixels) > 0.1)) {
      throw new InputError(
        `${tile.name} and ${first.name} differ in CRS or pixel grid. Warp the tiles to one grid first.`,
      );
    }
    return { tile, column: Math.round(column), row: Math.round(row) };
  });
  const width = Math.max(...placed.map(({ tile, column }) => column + tile.width));
  const height = Math.max(...placed.map(({ tile, row }) => row + tile.height));
  const name = `${first.name} and ${tiles.length - 1} more`;
  checkSize(name, width, height);
  const values = new Float32Array(width * height).fill(Number.NaN);
  for (const { tile, column, row } of placed) {
    tile.bands[0].forEach((value, pixel) => {
      const at = (row + Math.floor(pixel / tile.width)) * width + column + (pixel % tile.width);
      if (Number.isNaN(values[at])) values[at] = value;
    });
  }
  return { ...first, name, left, top, width, height, bands: [values] };
}
