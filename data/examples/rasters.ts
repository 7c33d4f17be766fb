import { writeArrayBuffer } from "geotiff";
import type { Raster } from "../../model/terrain/geo/raster.js";

/** Bands on one grid in longitude and latitude, as a GeoTIFF. */
export function toGeoTiff(bands: readonly Raster[]): Uint8Array {
  const { width, height, left, top, pixelWidth, pixelHeight } = bands[0];
  const interleaved = new Float32Array(width * height * bands.length).map(
    (_, i) => bands[i % bands.length].values[Math.floor(i / bands.length)],
  );
  const tags = {
    width,
    height,
    SamplesPerPixel: bands.length,
    BitsPerSample: bands.map(() => 32),
    SampleFormat: bands.map(() => 3),
    PhotometricInterpretation: 1,
    ModelPixelScale: [pixelWidth, pixelHeight, 0],
    ModelTiepoint: [0, 0, 0, left, top, 0],
    GTModelTypeGeoKey: 2,
    GTRasterTypeGeoKey: 1,
    GeographicTypeGeoKey: 4326,
    ...(bands.length > 1 ? { ExtraSamples: bands.slice(1).map(() => 0) } : {}),
  };
  return new Uint8Array(writeArrayBuffer(interleaved, tags as Parameters<typeof writeArrayBuffer>[1]));
}

/** Every `factor`th pixel each way, from the middle of its block. */
export function coarsen(raster: Raster, factor: number): Raster {
  const [width, height] = [raster.width / factor, raster.height / factor];
  const middle = Math.floor(factor / 2);
  const values = new Float32Array(width * height).map(
    (_, pixel) =>
      raster.values[(Math.floor(pixel / width) * factor + middle) * raster.width + (pixel % width) * factor + middle],
  );
  return {
    ...raster,
    width,
    height,
    pixelWidth: raster.pixelWidth * factor,
    pixelHeight: raster.pixelHeight * factor,
    values,
  };
}
