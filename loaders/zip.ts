import { gunzipSync } from "node:zlib";
import { type UnzipFileInfo, unzipSync } from "fflate";
import { InputError } from "../model/core/errors.js";
import { checkBytes, MAX_ARCHIVE_BYTES, MAX_ARCHIVE_MEMBERS, MAX_FILE_BYTES } from "./limits.js";
import { withSidecars } from "./sidecars.js";
import type { Source } from "./source.js";
import { decodeText } from "./text.js";

const LAYER = /\.(shp|geojson)$/i;
const NOT_DATA =
  /(^|\/)(__MACOSX\/|\.|fmdid[^/]*\.xml$|KS-META[^/]*\.xml$)|\/$|\.(prj|dbf|cpg|shx|sbn|sbx|qix|qmd|pdf|html?|xsd|tfw|aux\.xml)$/i;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

export function gunzip(source: Source): Source {
  const { name, bytes } = source;
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return source;
  try {
    return { ...source, bytes: gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES }) };
  } catch (error) {
    if (error instanceof RangeError) checkBytes(`${name} unpacks to`, Number.POSITIVE_INFINITY, MAX_FILE_BYTES);
    throw new InputError(`${name}: this gzip file is cut off or damaged. Fetch it again.`);
  }
}

export interface Member {
  /** Its name without folder or extension, or its whole path if another has that name. */
  layer: string;
  unpack(): Source;
}

/** A zip file's directory. Its sizes are checked before anything is unpacked. */
export class Zip {
  /** By path, as the library and as people spell it. */
  private readonly entries = new Map<string, UnzipFileInfo>();

  /** `budget` is shared by the archives inside one another. */
  constructor(
    private readonly source: Source,
    budget = { bytes: 0, members: 0 },
  ) {
    this.unzip((entry) => {
      const bytes = entry.originalSize;
      budget.bytes += bytes;
      checkBytes(`${source.name} unpacks to`, budget.bytes, MAX_ARCHIVE_BYTES);
      checkBytes(`${source.name} holds a file of`, bytes, MAX_FILE_BYTES);
      if (++budget.members > MAX_ARCHIVE_MEMBERS)
        throw new InputError(`${source.name} holds over ${MAX_ARCHIVE_MEMBERS} files, which is the limit. Split it.`);
      this.entries.set(decodePath(entry.name).replaceAll("\\", "/"), entry);
      return false;
    });
  }

  sizeOf(path: string): number | undefined {
    return this.entries.get(path)?.originalSize;
  }

  get paths(): string[] {
    return [...this.entries.keys()].sort();
  }

  /**
   * What may hold data, in the order of the paths. Beside vector layers all else is passed over: 国土数値情報 packs one
   * layer in several forms and encodings, of which the first shapefile is taken.
   */
  members(): Member[] {
    const candidates = this.paths.filter((path) => !NOT_DATA.test(path));
    const layers = candidates.filter((path) => LAYER.test(path)).sort((a, b) => Number(isShp(b)) - Number(isShp(a)));
    const chosen = new Map<string, string>();
    for (const path of layers.length > 0 ? layers : candidates) {
      const layer = stemOf(path).split("/").at(-1) as string;
      const twin = chosen.get(layer);
      if (twin && (isShp(twin) !== isShp(path) || Buffer.compare(this.read(twin), this.read(path)) === 0)) continue;
      chosen.set(twin ? path : layer, path);
    }
    return [...chosen].map(([layer, path]) => ({ layer, unpack: () => this.unpack(path) }));
  }

  private unpack(path: string): Source {
    return withSidecars({ name: `${this.source.name}/${path}`, bytes: this.read(path) }, (extension) => {
      const sidecar = [...this.entries.keys()].find(
        (other) => other.toLowerCase() === `${stemOf(path)}.${extension}`.toLowerCase(),
      );
      return sidecar ? this.read(sidecar) : undefined;
    });
  }

  read(path: string): Uint8Array {
    const wanted = this.entries.get(path)?.name;
    return Object.values(this.unzip(({ name }) => name === wanted))[0] ?? new Uint8Array();
  }

  private unzip(filter: (entry: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.source.bytes, { filter });
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(
        `${this.source.name}: this zip file is cut off, damaged or locked. Fetch it again, or unpack it yourself.`,
      );
    }
  }
}

function stemOf(path: string): string {
  return path.replace(/\.[^./]*$/, "");
}

function isShp(path: string): boolean {
  return /\.shp$/i.test(path);
}

/** Windows in Japan stores names in Shift_JIS, which the library hands over byte for byte. */
function decodePath(path: string): string {
  if (/[^\0-\xff]/.test(path)) return path;
  try {
    return decodeText({ name: path, bytes: Buffer.from(path, "latin1") });
  } catch {
    return path;
  }
}
