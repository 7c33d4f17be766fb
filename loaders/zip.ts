import { unzipSync } from "fflate";
import { InputError } from "../model/errors.js";
import { SIDECARS, type Source, withSidecars } from "./source.js";
import { decodeText } from "./text.js";

const LAYER = /\.(shp|geojson)$/i;

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);
}

/**
 * The vector layers of an archive, by their names without folder or extension. 国土数値情報 packs one layer in several
 * forms and encodings, of which the first shapefile is taken.
 */
export function layersOfZip({ name, bytes }: Source, maxBytes: number): Map<string, Source> {
  const entries = unzip(name, bytes, maxBytes);
  const stemOf = (path: string): string => path.replace(/\.[^.]*$/, "");
  const paths = [...entries.keys()].filter((path) => LAYER.test(path)).sort();
  const layers = new Map<string, Source>();
  for (const path of paths.sort((a, b) => Number(/shp$/i.test(b)) - Number(/shp$/i.test(a)))) {
    const sameName = stemOf(path).split("/").at(-1) as string;
    const twin = layers.get(sameName);
    const content = entries.get(path) as Uint8Array;
    if (twin && (/shp$/i.test(twin.name) !== /shp$/i.test(path) || Buffer.compare(twin.bytes, content) === 0)) continue;
    const beside = (extension: string): Uint8Array | undefined =>
      [...entries].find(([other]) => other.toLowerCase() === `${stemOf(path)}.${extension}`.toLowerCase())?.[1];
    layers.set(twin ? stemOf(path) : sameName, withSidecars({ name: `${name}/${path}`, bytes: content }, beside));
  }
  if (layers.size === 0)
    throw new InputError(`${name} holds no .shp or .geojson file. Unpack it, and name the file that is meant.`);
  return layers;
}

function unzip(name: string, bytes: Uint8Array, maxBytes: number): Map<string, Uint8Array> {
  let total = 0;
  const wanted = (path: string): boolean =>
    !/(^|\/)(__MACOSX\/|\._)/.test(path) &&
    (LAYER.test(path) || SIDECARS.some((end) => path.toLowerCase().endsWith(`.${end}`)));
  try {
    const files = unzipSync(bytes, {
      filter({ name: path, originalSize }) {
        total += wanted(path) ? originalSize : 0;
        if (total > maxBytes)
          throw new InputError(`${name} unpacks to over ${maxBytes / 2 ** 20} MB. Unpack it yourself.`);
        return wanted(path);
      },
    });
    return new Map(Object.entries(files).map(([path, content]) => [decodePath(path).replaceAll("\\", "/"), content]));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${name}: this zip file is cut off, damaged or locked. Fetch it again, or unpack it yourself.`,
    );
  }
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
