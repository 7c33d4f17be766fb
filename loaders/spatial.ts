/** Recognises the formats of maps. Each function gives undefined for content that is not its own. */
import { isEsriAscii, readEsriAscii } from "./esri-ascii.js";
import { readGeoJson } from "./geojson.js";
import { isTiff, readGeoTiff } from "./geotiff.js";
import type { Loaded } from "./loaded.js";
import { isShapefile, readShapefile } from "./shapefile.js";
import type { ReadOptions, Source } from "./source.js";

export async function readSpatialBytes(source: Source, options: ReadOptions): Promise<Loaded | undefined> {
  if (isTiff(source.bytes)) return { kind: "raster", raster: await readGeoTiff(source, options) };
  if (isShapefile(source.bytes)) return { kind: "features", features: await readShapefile(source, options) };
  return undefined;
}

/** `head` is the start of the text, and `whole` gives all of it. */
export function readSpatialText(
  source: Source,
  head: string,
  whole: () => string,
  options: ReadOptions,
): Loaded | undefined {
  if (head.trimStart().startsWith("{"))
    return { kind: "features", features: readGeoJson(source.name, whole(), options) };
  if (isEsriAscii(head)) return { kind: "raster", raster: readEsriAscii(source, whole(), options) };
  return undefined;
}
