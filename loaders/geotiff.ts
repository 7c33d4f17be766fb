import type { GeoTIFFImage } from "geotiff";
import { InputError } from "../model/core/errors.js";
import { rasterCrs, TOKYO_SHIFT_M } from "./crs.js";
import { checkSize, type RasterFile } from "./raster-file.js";
import type { ReadOptions, Source } from "./source.js";

const USER_DEFINED = 32767;
const [TOKYO_CRS, TOKYO_DATUM] = [4301, 6301];
const PIXEL_IS_POINT = 2;

/** The package's own declarations do not resolve under Node's module rules. */
interface GeoKeysPackage {
  toProj4(keys: object): { proj4: string; conversionParameters: { x: number } };
}

export function isTiff([a, b, c, d]: Uint8Array): boolean {
  const little = a === 0x49 && b === 0x49 && (c === 42 || c === 43) && d === 0;
  return little || (a === 0x4d && b === 0x4d && c === 0 && (d === 42 || d === 43));
}

export async function readGeoTiff(source: Source, options: ReadOptions): Promise<RasterFile> {
  try {
    return await readImage(source, options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = error instanceof Error ? error.message : String(error);
    throw new InputError(
      `${source.name}: this GeoTIFF cannot be decoded (${cause}). If it is cut off, fetch it again; ` +
        "else rewrite it with gdal_translate -ot Float32 -co COMPRESS=DEFLATE.",
    );
  }
}

async function readImage({ name, bytes, prj }: Source, options: ReadOptions): Promise<RasterFile> {
  const { fromArrayBuffer } = await import("geotiff");
  const image = await (await fromArrayBuffer(new Uint8Array(bytes).buffer)).getImage();
  const [width, height] = [image.getWidth(), image.getHeight()];
  checkSize(name, width, height, image.getSamplesPerPixel());
  await checkWhole(name, image, bytes.length);
  const { southUp, ...extent } = { width, height, ...placement(name, image) };
  const crs = rasterCrs(name, extent, (await ownCrs(image)) ?? prj, options);

  const noData = Math.fround(image.getGDALNoData() ?? Number.NaN);
  const bands: Float32Array[] = [];
  const names: unknown[] = [];
  for (const [band, raw] of [...(await image.readRasters())].entries()) {
    const metadata = await image.getGDALMetadata(band);
    const [scale, offset] = [Number(metadata?.SCALE ?? 1), Number(metadata?.OFFSET ?? 0)];
    const values = new Float32Array(raw.length);
    for (let row = 0; row < height; row++) {
      const from = (southUp ? height - 1 - row : row) * width;
      for (let column = 0; column < width; column++) {
        const value = Math.fround(raw[from + column]);
        values[row * width + column] =
          value === noData || !Number.isFinite(value) ? Number.NaN : value * scale + offset;
      }
    }
    bands.push(values);
    names.push(metadata?.DESCRIPTION);
  }
  return { name, ...extent, crs, bands, bandNames: names.every(Boolean) ? names.map(String) : undefined };
}

/** The decoder reads a missing tail as zeros. */
async function checkWhole(name: string, image: GeoTIFFImage, length: number): Promise<void> {
  const directory = image.getFileDirectory();
  const offsets = (await directory.loadValue(image.isTiled ? "TileOffsets" : "StripOffsets")) ?? [];
  const sizes = (await directory.loadValue(image.isTiled ? "TileByteCounts" : "StripByteCounts")) ?? [];
  const [blockWidth, blockHeight] = [image.getTileWidth(), image.getTileHeight()];
  const planes = image.planarConfiguration === 2 ? image.getSamplesPerPixel() : 1;
  const blocks = Math.ceil(image.getWidth() / blockWidth) * Math.ceil(image.getHeight() / blockHeight) * planes;
  if (!(blocks > 0 && offsets.length >= blocks && sizes.length >= blocks))
    throw new InputError(
      `${name} is damaged: it lists ${offsets.length} blocks of pixels, but its size needs ${blocks}. Fetch or copy it again.`,
    );
  checkSize(name, blockWidth, blockHeight);
  let needed = 0;
  for (let block = 0; block < offsets.length; block++)
    needed = Math.max(needed, Number(offsets[block]) + Number(sizes[block]));
  if (needed > length)
    throw new InputError(`${name} is cut off: it has ${length} bytes of ${needed}. Fetch or copy it again.`);
}

function placement(
  name: string,
  image: GeoTIFFImage,
): Record<"left" | "top" | "pixelWidth" | "pixelHeight", number> & { southUp: boolean } {
  const directory = image.getFileDirectory();
  const [matrix, tie, scale] = (["ModelTransformation", "ModelTiepoint", "ModelPixelScale"] as const).map((tag) =>
    directory.getValue(tag),
  );
  let corner: [x: number, y: number, dx: number, dy: number];
  if (matrix && matrix[1] === 0 && matrix[4] === 0) corner = [matrix[3], matrix[7], matrix[0], matrix[5]];
  else if (tie && scale) corner = [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1], scale[0], -scale[1]];
  else throw new InputError(`${name}: this TIFF is rotated or has no georeference. Make it north-up with gdalwarp.`);
  const [dx, dy] = corner.slice(2);
  if (!(dx > 0 && dy !== 0))
    throw new InputError(`${name}: its pixel size is ${dx} by ${dy}. Make it north-up with gdalwarp.`);
  const shift = image.getGeoKeys()?.GTRasterTypeGeoKey === PIXEL_IS_POINT ? 0.5 : 0;
  const [left, y] = [corner[0] - shift * dx, corner[1] - shift * dy];
  return {
    left,
    top: dy > 0 ? y + dy * image.getHeight() : y,
    pixelWidth: dx,
    pixelHeight: Math.abs(dy),
    southUp: dy > 0,
  };
}

async function ownCrs(image: GeoTIFFImage): Promise<string | undefined> {
  const keys = image.getGeoKeys();
  const projected = keys?.GTModelTypeGeoKey === 1;
  const code = keys?.ProjectedCSTypeGeoKey ?? (projected ? USER_DEFINED : keys?.GeographicTypeGeoKey);
  if (!keys || !code) return undefined;
  if (code !== USER_DEFINED) return `EPSG:${code}`;
  const { toProj4 } = (await import("geotiff-geokeys-to-proj4")) as unknown as GeoKeysPackage;
  const { proj4, conversionParameters } = toProj4(keys);
  let definition = proj4.replace(/\+axis=\S+/, "");
  // The package has another shift, which would put this raster 10 m from one that gives its EPSG code.
  if (keys.GeographicTypeGeoKey === TOKYO_CRS || keys.GeogGeodeticDatumGeoKey === TOKYO_DATUM)
    definition = `${definition.replace(/\+towgs84=\S+/, "")} +towgs84=${TOKYO_SHIFT_M}`;
  return projected ? `${definition} +to_meter=${conversionParameters.x}` : definition;
}
