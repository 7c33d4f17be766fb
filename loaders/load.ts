import { gunzipSync } from "node:zlib";
import type { Table } from "apache-arrow";
import type { Feature, FeatureCollection } from "geojson";
import { InputError } from "../model/errors.js";
import { isEsriAscii, readEsriAscii } from "./esri-ascii.js";
import { readGeoJson } from "./geojson.js";
import { isTiff, readGeoTiff } from "./geotiff.js";
import type { RasterFile } from "./raster-file.js";
import { isShapefile, readShapefile } from "./shapefile.js";
import type { ReadOptions, Source } from "./source.js";
import { readDelimited } from "./table/csv.js";
import { columnOf } from "./table/headings.js";
import { readPlacesSheet } from "./table/places-sheet.js";
import { readSeriesSheet } from "./table/series-sheet.js";
import { decodeText, quote } from "./text.js";
import { isZip, layersOfZip } from "./zip.js";

export type Loaded =
  | { kind: "series"; table: Table }
  | { kind: "places"; table: Table }
  | { kind: "raster"; raster: RasterFile }
  | {
      kind: "features";
      features: FeatureCollection /** Those of a zip file, by layer. */;
      layers?: Record<string, Feature[]>;
    };

/** Just under the longest string that the JavaScript engine can hold. */
export const MAX_TEXT_BYTES = 500 * 2 ** 20;

/** Recognises a file by its content and reads it. Throws an `InputError` if it cannot. */
export async function load(packed: Source, options: ReadOptions = {}): Promise<Loaded> {
  const source = unpack(packed);
  const { name, bytes } = source;
  if (isTiff(bytes)) return { kind: "raster", raster: await readGeoTiff(source, options) };
  if (isShapefile(bytes)) return { kind: "features", features: await readShapefile(source, options) };
  if (isZip(bytes)) return loadLayers(source, options);
  if (bytes.length > MAX_TEXT_BYTES)
    throw new InputError(`${name} is over ${MAX_TEXT_BYTES / 2 ** 20} MB. Split it into several files.`);
  const text = decodeText(source, options);
  const opening = text.slice(0, 1000).trim();
  if (opening === "" && text.trim() === "") throw new InputError(`${name} is empty. Fetch or copy it again.`);
  if (opening.startsWith("{")) return { kind: "features", features: readGeoJson(name, text, options) };
  if (isEsriAscii(text)) return { kind: "raster", raster: readEsriAscii(source, text, options) };

  const sheet = readDelimited(name, text);
  if (!sheet) {
    throw new InputError(
      `${name} begins ${quote(opening.split("\n")[0])}, which is no format that suiden reads. It reads GeoTIFF, ESRI ASCII, ` +
        "GeoJSON, shapefiles, and CSV with the headings station, date and a variable, or id, lon and lat.",
    );
  }
  const timed = sheet.headings.map(columnOf).some((column) => column === "date" || column === "time");
  return timed
    ? { kind: "series", table: readSeriesSheet(sheet, options) }
    : { kind: "places", table: readPlacesSheet(sheet, options) };
}

async function loadLayers(source: Source, options: ReadOptions): Promise<Loaded> {
  const all = layersOfZip(source, MAX_TEXT_BYTES);
  const chosen = [...all].filter(([name]) => name === (options.layer ?? name));
  if (chosen.length === 0)
    throw new InputError(
      `${source.name} has no layer ${quote(options.layer ?? "")}. It has ${[...all.keys()].join(", ")}.`,
    );
  const layers: [string, Feature[]][] = [];
  for (const [name, layer] of chosen) {
    const { features } = isShapefile(layer.bytes)
      ? await readShapefile(layer, options)
      : readGeoJson(layer.name, decodeText(layer, options), options);
    layers.push([name, features]);
  }
  const features = layers.flatMap(([, own]) => own);
  return { kind: "features", features: { type: "FeatureCollection", features }, layers: Object.fromEntries(layers) };
}

function unpack(source: Source): Source {
  if (source.bytes[0] !== 0x1f || source.bytes[1] !== 0x8b) return source;
  try {
    return { ...source, bytes: gunzipSync(source.bytes, { maxOutputLength: MAX_TEXT_BYTES }) };
  } catch (error) {
    throw new InputError(
      error instanceof RangeError
        ? `${source.name} unpacks to over ${MAX_TEXT_BYTES / 2 ** 20} MB. Split it into several files.`
        : `${source.name}: this gzip file is cut off or damaged. Fetch it again.`,
    );
  }
}
