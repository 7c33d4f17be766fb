import { InputError } from "../model/errors.js";
import { combine } from "./combine.js";
import { checkBytes, MAX_ARCHIVE_DEPTH, MAX_FILE_BYTES, MAX_TEXT_BYTES } from "./limits.js";
import { type Loaded, UnknownFormat } from "./loaded.js";
import type { ReadOptions, Source } from "./source.js";
import { readSpatialBytes, readSpatialText } from "./spatial.js";
import { readDelimited } from "./table/csv.js";
import { columnOf } from "./table/headings.js";
import { readPlacesSheet } from "./table/places-sheet.js";
import { readSeriesSheet } from "./table/series-sheet.js";
import { decodeText, quote } from "./text.js";
import { gunzip, isZip, Zip } from "./zip.js";

/** Recognises a file by its content and reads it. Throws an `InputError` if it cannot. */
export function load(source: Source, options: ReadOptions = {}): Promise<Loaded> {
  return loadWithin(source, options, { bytes: 0, members: 0 }, 0);
}

async function loadWithin(
  packed: Source,
  options: ReadOptions,
  budget: Record<"bytes" | "members", number>,
  depth: number,
): Promise<Loaded> {
  checkBytes(`${packed.name} is`, packed.bytes.length, MAX_FILE_BYTES);
  const source = gunzip(packed);
  if (!isZip(source.bytes)) return (await readSpatialBytes(source, options)) ?? loadText(source, options);
  if (depth >= MAX_ARCHIVE_DEPTH)
    throw new InputError(`${source.name} lies inside too many archives. Unpack them yourself.`);

  const all = new Zip(source, budget).members();
  const members = all.filter(({ layer }) => depth > 0 || layer === (options.layer ?? layer));
  if (members.length === 0 && options.layer)
    throw new InputError(
      `${source.name} has no layer ${quote(options.layer)}. It has ${all.map(({ layer }) => layer).join(", ")}.`,
    );
  const parts: [layer: string, loaded: Loaded][] = [];
  const unknown: string[] = [];
  for (const { layer, unpack } of members) {
    const member = unpack();
    try {
      parts.push([layer, await loadWithin(member, options, budget, depth + 1)]);
    } catch (error) {
      if (!(error instanceof UnknownFormat) || members.length === 1) throw error;
      unknown.push(member.name.slice(source.name.length + 1));
    }
  }
  if (parts.length === 0) throw new UnknownFormat(`${source.name} holds no file in a format that suiden reads.`);
  if (unknown.length > 0)
    options.warn?.(
      `${source.name}: passed over ${unknown.slice(0, 8).join(", ")}${unknown.length > 8 ? " and more" : ""}, in no format that suiden reads.`,
    );
  return combine(source.name, parts);
}

function loadText(source: Source, options: ReadOptions): Loaded {
  const { name, bytes } = source;
  checkBytes(`${name} is`, bytes.length, MAX_TEXT_BYTES);
  const text = decodeText(source, options);
  const opening = text.slice(0, 1000).trim();
  if (opening === "" && text.trim() === "") throw new InputError(`${name} is empty. Fetch or copy it again.`);
  const spatial = readSpatialText(source, text.slice(0, 200_000), () => text, options);
  if (spatial) return spatial;

  const sheet = readDelimited(name, text);
  if (!sheet) {
    throw new UnknownFormat(
      `${name} begins ${quote(opening.split("\n")[0])}, which is no format that suiden reads. It reads GeoTIFF, ESRI ASCII, ` +
        "GeoJSON, shapefiles, and CSV with the headings station, date and a variable, or id, lon and lat.",
    );
  }
  const timed = sheet.headings.map(columnOf).some((column) => column === "date" || column === "time");
  return timed
    ? { kind: "series", table: readSeriesSheet(sheet, options) }
    : { kind: "places", table: readPlacesSheet(sheet, options) };
}
