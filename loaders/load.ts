import { InputError } from "../model/core/errors.js";
import { combine } from "./combine.js";
import { isJmaStationJson, readJmaStationJson } from "./jma/stations.js";
import { checkBytes, MAX_ARCHIVE_DEPTH, MAX_FILE_BYTES } from "./limits.js";
import type { Loaded } from "./loaded.js";
import { openText } from "./long-text.js";
import { encodingOf, type NetcdfSource } from "./netcdf/dataset.js";
import type { ReadOptions, Source } from "./source.js";
import { readSpatialBytes, readSpatialText } from "./spatial.js";
import { splitRows } from "./table/csv.js";
import { readTable } from "./table/recognise.js";
import type { Rows } from "./table/rows.js";
import { isWorkbook, readWorkbook } from "./table/workbook.js";
import { quote } from "./text.js";
import { UnknownFormat } from "./unknown-format.js";
import { gunzip, isZip, Zip } from "./zip.js";

const FORMATS =
  "A series needs headings for a date and a variable, and a list of places for id, lon and lat. docs/reference/formats.md lists every format.";

/** Recognises a file by its content and reads it. Throws an `InputError` if it cannot. */
export function load(source: Source, options: ReadOptions = {}): Promise<Loaded> {
  return loadWithin(source, options, { bytes: 0, members: 0 }, 0);
}

/** Its libraries are loaded only now, to keep the start quick. */
export async function loadNetcdf(source: NetcdfSource, options: ReadOptions): Promise<Loaded> {
  return (await import("./netcdf/weather.js")).readNetcdf(source, options);
}

async function loadWithin(
  packed: Source,
  options: ReadOptions,
  budget: Record<"bytes" | "members", number>,
  depth: number,
): Promise<Loaded> {
  checkBytes(`${packed.name} is`, packed.bytes.length, MAX_FILE_BYTES);
  const source = gunzip(packed);
  if (encodingOf(source.bytes)) return loadNetcdf(source, options);
  if (!isZip(source.bytes)) return (await readSpatialBytes(source, options)) ?? loadText(source, options);
  if (depth >= MAX_ARCHIVE_DEPTH)
    throw new InputError(`${source.name} lies inside too many archives. Unpack them yourself.`);

  const zip = new Zip(source, budget);
  const parts: Part[] = isWorkbook(zip)
    ? (await readWorkbook(source, zip)).map((rows) => ({
        layer: rows.sheetName ?? "",
        read: async () => loadWorksheet(rows, options),
      }))
    : zip.members().map(({ layer, unpack }) => ({
        layer,
        read: () => loadWithin(unpack(), { ...options, layer: undefined }, budget, depth + 1),
      }));
  return loadParts(source.name, parts, options);
}

/** A member of an archive, or a worksheet. */
interface Part {
  layer: string;
  read(): Promise<Loaded>;
}

async function loadParts(name: string, all: readonly Part[], options: ReadOptions): Promise<Loaded> {
  const parts = all.filter(({ layer }) => layer === (options.layer ?? layer));
  if (parts.length === 0 && options.layer)
    throw new InputError(
      `${name} has no layer ${quote(options.layer)}. It has ${all.map(({ layer }) => layer).join(", ")}.`,
    );
  const loaded: [layer: string, loaded: Loaded][] = [];
  const unknown: string[] = [];
  for (const { layer, read } of parts) {
    try {
      loaded.push([layer, await read()]);
    } catch (error) {
      if (!(error instanceof UnknownFormat) || parts.length === 1) throw error;
      unknown.push(layer);
    }
  }
  if (loaded.length === 0) throw new UnknownFormat(`${name} holds nothing in a format that suiden reads. ${FORMATS}`);
  if (unknown.length > 0)
    options.warn?.(
      `${name}: passed over ${unknown.slice(0, 8).join(", ")}${unknown.length > 8 ? " and more" : ""}, in no format that suiden reads.`,
    );
  return combine(name, loaded, options);
}

function loadWorksheet(rows: Rows, options: ReadOptions): Loaded {
  const table = readTable([rows], options);
  if (!table) throw new UnknownFormat(`${rows.name} has no headings that suiden knows. ${FORMATS}`);
  return table;
}

function loadText(source: Source, options: ReadOptions): Loaded {
  const { name } = source;
  const text = openText(source, options);
  const [opening] = text.head.trim().split("\n", 1);
  if (opening === "") throw new InputError(`${name} is empty. Fetch or copy it again.`);
  if (isJmaStationJson(text.head)) return { kind: "places", table: readJmaStationJson(name, text.whole()) };
  const loaded = readSpatialText(source, text.head, text.whole, options) ?? readTable(splitRows(name, text), options);
  if (!loaded)
    throw new UnknownFormat(`${name} begins ${quote(opening)}, which is no format that suiden reads. ${FORMATS}`);
  return loaded;
}
