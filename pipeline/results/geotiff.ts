import { zlibSync } from "fflate";
import { writeArrayBuffer } from "geotiff";
import type { Crs } from "../../loaders/crs.js";
import { gridOverRaster, type Raster } from "../../model/terrain/geo/raster.js";
import { resampleNearest } from "../../model/terrain/geo/scan.js";

const [DEFLATE, FLOAT, PIXEL_IS_AREA] = [8, 3, 1];
/** A GeoTIFF holds a code in 16 bits, and those from here on are private. */
const PRIVATE_CODES = 32_767;

/** One band, with NaN for no data. A raster whose CRS has no EPSG code is resampled to longitude and latitude. */
export function toGeoTiff(given: Raster): Uint8Array {
  const code = Number(/^EPSG:(\d+)$/.exec(given.projection.name)?.[1]);
  if (!(code < PRIVATE_CODES)) {
    const grid = gridOverRaster(given);
    return toGeoTiff({ ...grid, values: resampleNearest(grid, given) });
  }
  const { width, height, left, top, pixelWidth, pixelHeight, values } = given;
  const bigEndian = new DataView(new ArrayBuffer(values.byteLength));
  // One pattern for NaN, so that the bytes do not depend on how it arose.
  for (let i = 0; i < values.length; i++)
    if (Number.isNaN(values[i])) bigEndian.setUint32(4 * i, 0x7fc00000);
    else bigEndian.setFloat32(4 * i, values[i]);
  const strip = zlibSync(new Uint8Array(bigEndian.buffer), { level: 1 });
  const inDegrees = code === 4326 || (given.projection as Crs).inDegrees;
  const tags = {
    width,
    height,
    SamplesPerPixel: 1,
    BitsPerSample: [32],
    SampleFormat: [FLOAT],
    Compression: DEFLATE,
    StripByteCounts: [strip.length],
    PhotometricInterpretation: 1,
    ModelPixelScale: [pixelWidth, pixelHeight, 0],
    ModelTiepoint: [0, 0, 0, left, top, 0],
    GDAL_NODATA: "nan",
    GTModelTypeGeoKey: inDegrees ? 2 : 1,
    GTRasterTypeGeoKey: PIXEL_IS_AREA,
    [inDegrees ? "GeographicTypeGeoKey" : "ProjectedCSTypeGeoKey"]: code,
  };
  // The library neither compresses nor copies quickly, so it writes the header around one pixel, which the strip replaces.
  const header = new Uint8Array(
    writeArrayBuffer(new Float32Array(1), tags as Parameters<typeof writeArrayBuffer>[1]),
  ).slice(0, -4);
  return Buffer.concat([header, strip]);
}
