/** Recognises the formats of maps. Each function gives undefined for content that is not its own. */
import { isEsriAscii, readEsriAscii } from "./esri-ascii.js";
import { parseGeoJson } from "./geojson.js";
import { isTiff, readGeoTiff } from "./geotiff.js";
import { isGsiDem, readGsiDem } from "./gsi/dem.js";
import { readPublishedXml } from "./gsi/xml.js";
import type { Loaded } from "./loaded.js";
import { isMeshProduct, readMeshLayer, SAMPLED_OUTLINES } from "./mesh/layer.js";
import { isDbf, isShapefile, openDbfAlone, openShapefile } from "./shapefile.js";
import type { ReadOptions, Source } from "./source.js";
import type { Layer } from "./vector-layer.js";

export async function readSpatialBytes(source: Source, options: ReadOptions): Promise<Loaded | undefined> {
  if (isTiff(source.bytes)) return { kind: "raster", raster: await readGeoTiff(source, options) };
  if (isShapefile(source.bytes)) return readLayer(source.name, await openShapefile(source, options), options);
  if (isDbf(source.bytes)) return readLayer(source.name, await openDbfAlone(source, options), options);
  const raster = readPublishedXml(source, options);
  return raster && { kind: "raster", raster };
}

/** `head` is the start of the text, and `whole` gives all of it. */
export function readSpatialText(
  source: Source,
  head: string,
  whole: () => string,
  options: ReadOptions,
): Loaded | undefined {
  const { name } = source;
  if (head.trimStart().startsWith("{")) return readLayer(name, parseGeoJson(name, whole(), options), options);
  if (isEsriAscii(head)) return { kind: "raster", raster: readEsriAscii(source, whole(), options) };
  if (isGsiDem(head)) return { kind: "raster", raster: readGsiDem(name, whole(), options) };
  return undefined;
}

function readLayer(name: string, { rows, features }: Layer, options: ReadOptions): Loaded {
  return isMeshProduct(name, rows)
    ? { kind: "raster", raster: readMeshLayer(name, rows, features(SAMPLED_OUTLINES), options) }
    : { kind: "features", features: { type: "FeatureCollection", features: features() } };
}
