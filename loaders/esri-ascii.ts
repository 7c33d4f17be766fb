import { InputError } from "../model/core/errors.js";
import { rasterCrs } from "./crs.js";
import { checkSize, type RasterFile } from "./raster-file.js";
import type { ReadOptions, Source } from "./source.js";
import { quote, tidy } from "./text.js";

const HEADER_LINE = /^(ncols|nrows|[xy]ll(?:corner|center)|cellsize|dx|dy|nodata_value)\s+(\S+)$/i;
/** The format's no-data value when the header gives none. */
const DEFAULT_NO_DATA = -9999;

export function isEsriAscii(text: string): boolean {
  return /^\s*(ncols|nrows)\s+\S/i.test(text.slice(0, 200));
}

/** Values are separated by white space alone, so a comma can only be a decimal mark. */
function toNumber(word: string): number {
  return /^0[box]/i.test(word) ? Number.NaN : Number(word.includes(",") ? word.replace(",", ".") : word);
}

export function readEsriAscii({ name, prj }: Source, text: string, options: ReadOptions): RasterFile {
  const lines = text.split("\n");
  const header = new Map<string, number>();
  let line = 0;
  for (; line < lines.length; line++) {
    const content = tidy(lines[line]);
    const match = HEADER_LINE.exec(content);
    if (match) header.set(match[1].toLowerCase(), toNumber(match[2]));
    else if (content !== "") break;
  }
  const need = (valid: (value: number) => boolean, ...keys: string[]): number => {
    const value = keys.map((key) => header.get(key)).find((found) => found !== undefined);
    if (value !== undefined && valid(value)) return value;
    throw new InputError(
      `${name}: the header has no valid ${keys.join(" or ")}. An ESRI ASCII grid needs it above the values.`,
    );
  };
  const [width, height] = ["ncols", "nrows"].map((key) => need((count) => Number.isInteger(count) && count > 0, key));
  const [pixelWidth, pixelHeight] = ["dx", "dy"].map((key) => need((size) => size > 0, "cellsize", key));
  const left = need(Number.isFinite, "xllcorner", "xllcenter") - (header.has("xllcorner") ? 0 : pixelWidth / 2);
  const bottom = need(Number.isFinite, "yllcorner", "yllcenter") - (header.has("yllcorner") ? 0 : pixelHeight / 2);
  checkSize(name, width, height);

  const noData = Math.fround(header.get("nodata_value") ?? DEFAULT_NO_DATA);
  const values = new Float32Array(Math.min(width * height, text.length));
  let count = 0;
  for (; line < lines.length; line++) {
    for (const word of tidy(lines[line]).match(/\S+/g) ?? []) {
      const value = Math.fround(toNumber(word));
      if (!Number.isFinite(value) && value !== noData && !/^-?nan$/i.test(word)) {
        throw new InputError(
          `${name}, line ${line + 1}: ${quote(word)} is not a number. Correct it, or write the NODATA_value.`,
        );
      }
      values[count++] = value === noData ? Number.NaN : value;
    }
  }
  if (count !== width * height) {
    const fix = count < width * height ? "The file looks cut off: fetch it again." : "Correct ncols and nrows.";
    throw new InputError(`${name} has ${count} values, but its header promises ${width} × ${height}. ${fix}`);
  }
  const extent = { width, height, left, top: bottom + height * pixelHeight, pixelWidth, pixelHeight };
  return { name, ...extent, crs: rasterCrs(name, extent, prj, options), bands: [values] };
}
