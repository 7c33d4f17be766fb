/** The part of ESA WorldCover under a basin, read from its cloud-optimised GeoTIFFs by range requests. */
import { GeoTIFF } from "geotiff";
import { InputError } from "../../model/core/errors.js";
import { LON_LAT, type Raster } from "../../model/terrain/geo/raster.js";
import { type Downloader, publicUrl } from "./downloader.js";
import { worldCoverUrl } from "./services.js";

const TILE_DEG = 3;
/** Whole blocks are asked for, so that a second attempt asks for the same ones. */
const BLOCK_BYTES = 2 ** 18;
const NO_DATA = 0;

type Bounds = readonly [west: number, south: number, east: number, north: number];

export interface CoverTile {
  name: string;
  url: string;
  raster: Raster;
}

export function tileName(west: number, south: number): string {
  const part = (degrees: number, signs: string, digits: number): string =>
    signs[Number(degrees < 0)] + String(Math.abs(degrees)).padStart(digits, "0");
  return part(south, "NS", 2) + part(west, "EW", 3);
}

/** Undefined for a tile that is all sea. */
async function openRemote(downloader: Downloader, url: string): Promise<GeoTIFF | undefined> {
  const blocks = new Map<number, Promise<Uint8Array | undefined>>();
  const block = (index: number): Promise<Uint8Array | undefined> => {
    const range = [index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES - 1] as const;
    if (!blocks.has(index)) blocks.set(index, downloader.get({ url, range, read: (bytes) => bytes }));
    return blocks.get(index) as Promise<Uint8Array | undefined>;
  };
  const slice = async ({ offset, length }: { offset: number; length: number }): Promise<ArrayBuffer> => {
    const bytes = new Uint8Array(length);
    for (let at = offset; at < offset + length; ) {
      const whole = await block(Math.floor(at / BLOCK_BYTES));
      if (!whole) throw new InputError(`${publicUrl(url)} went missing while it was read. Run the command again.`);
      const part = whole.subarray(at % BLOCK_BYTES, (at % BLOCK_BYTES) + offset + length - at);
      bytes.set(part, at - offset);
      if (whole.length < BLOCK_BYTES) break;
      at += part.length;
    }
    return bytes.buffer;
  };
  const source = { fetch: (slices: Parameters<typeof slice>[0][]) => Promise.all(slices.map(slice)) };
  return (await block(0)) && GeoTIFF.fromSource(source as never);
}

/** From the coarsest overview whose pixels are no larger than `pixelDeg`. */
async function readWindow(tiff: GeoTIFF, [west, south, east, north]: Bounds, pixelDeg: number): Promise<Raster> {
  let image = await tiff.getImage(0);
  const [left, bottom, right, top] = image.getBoundingBox();
  for (let level = 1, levels = await tiff.getImageCount(); level < levels; level++) {
    const overview = await tiff.getImage(level);
    if ((right - left) / overview.getWidth() <= pixelDeg) image = overview;
  }
  const [pixelWidth, pixelHeight] = [(right - left) / image.getWidth(), (top - bottom) / image.getHeight()];
  const window = [
    Math.max(0, Math.floor((west - left) / pixelWidth)),
    Math.max(0, Math.floor((top - north) / pixelHeight)),
    Math.min(image.getWidth(), Math.ceil((east - left) / pixelWidth)),
    Math.min(image.getHeight(), Math.ceil((top - south) / pixelHeight)),
  ];
  const [codes] = await image.readRasters({ window, samples: [0] });
  return {
    width: window[2] - window[0],
    height: window[3] - window[1],
    left: left + window[0] * pixelWidth,
    top: top - window[1] * pixelHeight,
    pixelWidth,
    pixelHeight,
    projection: LON_LAT,
    values: new Float32Array(codes).map((code) => (code === NO_DATA ? Number.NaN : code)),
  };
}

export async function downloadLandCover(
  downloader: Downloader,
  bounds: Bounds,
  pixelDeg: number,
): Promise<CoverTile[]> {
  const tiles: CoverTile[] = [];
  const first = (degrees: number): number => TILE_DEG * Math.floor(degrees / TILE_DEG);
  for (let south = first(bounds[1]); south < bounds[3]; south += TILE_DEG) {
    for (let west = first(bounds[0]); west < bounds[2]; west += TILE_DEG) {
      const name = tileName(west, south);
      const url = worldCoverUrl(name);
      try {
        const tiff = await openRemote(downloader, url);
        if (tiff) tiles.push({ name, url, raster: await readWindow(tiff, bounds, pixelDeg) });
      } catch (error) {
        if (error instanceof InputError) throw error;
        throw new InputError(`${publicUrl(url)} cannot be read as a GeoTIFF (${(error as Error).message ?? error}).`);
      }
    }
  }
  return tiles;
}
