import type { Feature, Geometry } from "geojson";
import { openDbf, openShp, type Source as Records } from "shapefile";
import { InputError } from "../model/core/errors.js";
import { parseCrs } from "./crs.js";
import { toWgs84 } from "./geojson.js";
import { isMeshProduct, SAMPLED_OUTLINES } from "./mesh/layer.js";
import type { ReadOptions, Source } from "./source.js";
import { guessEncoding } from "./text.js";
import type { Layer } from "./vector-layer.js";

const FILE_CODE = 9994;
const HEADER_BYTES = 100;
const [POLYLINE, POLYGON, MULTIPOINT] = [3, 5, 8];
const DBASE_III = 3;
const DELETED = "*".charCodeAt(0);

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isShapefile(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getInt32(0) === FILE_CODE;
}

export function isDbf(bytes: Uint8Array): boolean {
  return bytes[0] === DBASE_III && bytes.length > 32 && bytes[2] <= 12 && bytes[3] <= 31;
}

/** Shapes with the attributes of the `.dbf` beside them. Of a 国土数値情報 mesh only the first few are read. */
export async function openShapefile(source: Source, options: ReadOptions): Promise<Layer> {
  const { name, bytes } = source;
  // The library reads what there is of a file that is cut off.
  if (bytes.length < HEADER_BYTES || bytes.length < 2 * viewOf(bytes).getInt32(24))
    throw new InputError(`${name}: this shapefile is cut off. Fetch or copy it again.`);
  const count = countShapes(source);
  const rows = (await readAttributes(source, options)) ?? Array.from({ length: count }, () => ({}));
  if (rows.length !== count) {
    throw new InputError(
      `${name} has ${count} shapes, but its .dbf has ${rows.length} rows. Copy all the layer's files together.`,
    );
  }
  const wanted = isMeshProduct(name, rows) ? Math.min(count, SAMPLED_OUTLINES) : count;
  const shapes = await readAll<Geometry | null>(name, () => openShp(bytes), wanted);
  if (shapes.length < wanted) throw new InputError(`${name}: shape ${shapes.length + 1} is damaged. Fetch it again.`);
  const crs = parseCrs(options.crs ?? source.prj ?? assumedCrs(source, options), name, options);
  const toFeatures = (shape: Geometry | null, index: number): Feature[] => {
    const properties = rows[index];
    const geometry = shape && toWgs84(shape, crs, `${name}, feature ${index + 1}`);
    return properties ? [{ type: "Feature", properties, geometry: geometry as Geometry }] : [];
  };
  return { rows, features: (most) => shapes.slice(0, most).flatMap(toFeatures) };
}

/** A `.dbf` without its shapes: features that have no geometry. */
export async function openDbfAlone(source: Source, options: ReadOptions): Promise<Layer> {
  const rows = (await readAttributes({ ...source, dbf: source.bytes }, options)) ?? [];
  options.warn?.(`${source.name} holds only a shapefile's attributes. Name the .shp to read the shapes with them.`);
  const toFeatures = (properties: Attributes | null): Feature[] =>
    properties ? [{ type: "Feature", properties, geometry: null as unknown as Geometry }] : [];
  return { rows, features: (most) => rows.slice(0, most).flatMap(toFeatures) };
}

/** Walks the records, since the library trusts their lengths and counts, and allocates what they ask. */
function countShapes({ name, bytes }: Source): number {
  const view = viewOf(bytes);
  const end = 2 * view.getInt32(24);
  if (end >= HEADER_BYTES + 8 && view.getInt32(HEADER_BYTES) === HEADER_BYTES / 2)
    throw new InputError(`${name} is the index of a shapefile, and has no shapes. Name the .shp file, not its .shx.`);
  let count = 0;
  for (let at = HEADER_BYTES; at < end; count++) {
    const length = at + 12 <= end ? 2 * view.getInt32(at + 4) : 0;
    if (length < 4 || at + 8 + length > end || !holdsItsPoints(view, at + 8, length))
      throw new InputError(`${name}: shape ${count + 1} is damaged. Fetch it again.`);
    at += 8 + length;
  }
  return count;
}

function holdsItsPoints(view: DataView, at: number, length: number): boolean {
  const type = view.getInt32(at, true) % 10;
  if (type === MULTIPOINT) return length >= 40 && 40 + 16 * view.getUint32(at + 36, true) <= length;
  if (type !== POLYLINE && type !== POLYGON) return true;
  return length >= 44 && 44 + 4 * view.getUint32(at + 36, true) + 16 * view.getUint32(at + 40, true) <= length;
}

function assumedCrs({ name, bytes }: Source, { defaultCrs, warn }: ReadOptions): string {
  const [west, south, east, north] = [36, 44, 52, 60].map((offset) => Math.abs(viewOf(bytes).getFloat64(offset, true)));
  if (Math.max(west, east) <= 180 && Math.max(south, north) <= 90) {
    // 国土数値情報 marks the old datum only in the names of its files.
    const datum = /[-_]tky(?![a-z])/i.test(name) ? "Tokyo" : "WGS84";
    warn?.(`${name} has no .prj. Its coordinates look like degrees, and were read on the ${datum} datum.`);
    return datum;
  }
  if (!defaultCrs)
    throw new InputError(
      `${name} is not in degrees, and has no .prj. Put that beside it, or give the layer's crs (--crs).`,
    );
  warn?.(`${name} has no .prj, and was read in terrain.crs.`);
  return defaultCrs;
}

async function readAll<Item>(name: string, open: () => Promise<Records<unknown>>, most: number): Promise<Item[]> {
  const items: Item[] = [];
  try {
    const records = await open();
    while (items.length < most) {
      const next = await records.read();
      if (next.done) break;
      items.push(next.value as Item);
    }
  } catch (error) {
    throw new InputError(
      `${name} cannot be read as a shapefile (${(error as Error).message}). Export the layer again.`,
    );
  }
  return items;
}

type Attributes = Record<string, unknown>;

/** A row for each shape. One that is marked as deleted is null. */
async function readAttributes(source: Source, options: ReadOptions): Promise<(Attributes | null)[] | undefined> {
  const { name, dbf } = source;
  if (!dbf) {
    options.warn?.(`${name} has no .dbf beside it, so its features have no attributes.`);
    return undefined;
  }
  const cutOff = new InputError(`${name}: its .dbf is cut off. Fetch or copy it again.`);
  if (dbf.length < 32) throw cutOff;
  const header = viewOf(dbf);
  const [count, start, length] = [header.getUint32(4, true), header.getUint16(8, true), header.getUint16(10, true)];
  const end = start + count * length;
  if (dbf.length < end || length === 0) throw cutOff;

  const names = Array.from({ length: Math.floor(start / 32) - 1 }, (_, field) =>
    dbf.subarray(32 * (field + 1), 32 * (field + 1) + 11),
  );
  const text = Buffer.concat([...names, dbf.subarray(start, end)]);
  const encoding = codePage(source) ?? options.encoding ?? guessEncoding({ name, bytes: text }, options);
  const rows = await readAll<Attributes>(name, () => openDbf(dbf.subarray(0, end), { encoding }), count);
  if (rows.length < count) throw cutOff;
  if (rows.some((row) => Object.values(row).some((value) => String(value).includes("\ufffd"))))
    options.warn?.(`${name}: some attributes are not valid ${encoding}. Check its .cpg, or set tables.encoding.`);
  return rows.map((row, index) =>
    dbf[start + index * length] === DELETED
      ? null
      : Object.fromEntries(Object.entries(row).map(([field, value]) => [field, plain(value)])),
  );
}

/** A `.cpg` names an encoding, or a Windows code page by its number. */
function codePage({ cpg }: Source): string | undefined {
  const label = cpg?.trim().replace(/^(cp|ms|ansi|oem)[ _-]?/i, "");
  const numbered: Record<string, string> = { 932: "shift_jis", 936: "gbk", 949: "euc-kr", 950: "big5", 65001: "utf-8" };
  return [label && numbered[label], `windows-${label}`, label].find((candidate) => {
    try {
      return candidate && new TextDecoder(candidate);
    } catch {
      return false;
    }
  });
}

/** The library makes a date in the machine's time zone, so the same zone gives back the file's digits. */
function plain(value: unknown): unknown {
  if (typeof value === "string") return value.replace(/\0.*/s, "") || null;
  if (!(value instanceof Date)) return value;
  if (!(value.getFullYear() > 1899)) return null;
  return new Date(Date.UTC(value.getFullYear(), value.getMonth(), value.getDate())).toISOString().slice(0, 10);
}
