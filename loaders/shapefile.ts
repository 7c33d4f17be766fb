import type { Feature, FeatureCollection, Geometry } from "geojson";
import { openDbf, openShp, type Source as Records } from "shapefile";
import { InputError } from "../model/errors.js";
import { parseCrs } from "./crs.js";
import { toWgs84 } from "./geojson.js";
import type { ReadOptions, Source } from "./source.js";
import { guessEncoding } from "./text.js";

const FILE_CODE = 9994;
const HEADER_BYTES = 100;
const DELETED = "*".charCodeAt(0);

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function isShapefile(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && viewOf(bytes).getInt32(0) === FILE_CODE;
}

/** Features in WGS84, with the attributes of the `.dbf` beside them. */
export async function readShapefile(source: Source, options: ReadOptions): Promise<FeatureCollection> {
  const { name, bytes } = source;
  // The library reads what there is of a file that is cut off.
  if (bytes.length < HEADER_BYTES || bytes.length < 2 * viewOf(bytes).getInt32(24))
    throw new InputError(`${name}: this shapefile is cut off. Fetch or copy it again.`);
  const shapes = await readAll<Geometry | null>(name, () => openShp(bytes));
  if (shapes.length === 0 && bytes.length > HEADER_BYTES)
    throw new InputError(`${name} has no shapes that can be read. Name the .shp file, not its .shx index.`);
  const rows = await readAttributes(source, options);
  if (rows && rows.length !== shapes.length) {
    throw new InputError(
      `${name} has ${shapes.length} shapes, but its .dbf has ${rows.length} rows. Copy all the layer's files together.`,
    );
  }
  const crs = parseCrs(options.crs ?? source.prj ?? assumedCrs(source, options), name, options);
  const features = shapes.flatMap((shape, index): Feature[] => {
    const properties = rows ? rows[index] : {};
    const geometry = shape && toWgs84(shape, crs, `${name}, feature ${index + 1}`);
    return properties ? [{ type: "Feature", properties, geometry: geometry as Geometry }] : [];
  });
  return { type: "FeatureCollection", features };
}

function assumedCrs({ name, bytes }: Source, { defaultCrs, warn }: ReadOptions): string {
  const [west, south, east, north] = [36, 44, 52, 60].map((offset) => Math.abs(viewOf(bytes).getFloat64(offset, true)));
  if (Math.max(west, east) <= 180 && Math.max(south, north) <= 90) {
    warn?.(`${name} has no .prj. Its coordinates look like degrees, and were read as WGS84.`);
    return "EPSG:4326";
  }
  if (!defaultCrs)
    throw new InputError(
      `${name} is not in degrees, and has no .prj. Put that beside it, or give the layer's crs (--crs).`,
    );
  warn?.(`${name} has no .prj, and was read in terrain.crs.`);
  return defaultCrs;
}

async function readAll<Item>(name: string, open: () => Promise<Records<unknown>>): Promise<Item[]> {
  const items: Item[] = [];
  try {
    const records = await open();
    for (let next = await records.read(); !next.done; next = await records.read()) items.push(next.value as Item);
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
  if (dbf.length < end) throw cutOff;

  const names = Array.from({ length: Math.floor(start / 32) - 1 }, (_, field) =>
    dbf.subarray(32 * (field + 1), 32 * (field + 1) + 11),
  );
  const text = Buffer.concat([...names, dbf.subarray(start, end)]);
  const encoding = codePage(source) ?? options.encoding ?? guessEncoding({ name, bytes: text }, options);
  const rows = await readAll<Attributes>(name, () => openDbf(dbf.subarray(0, end), { encoding }));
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
