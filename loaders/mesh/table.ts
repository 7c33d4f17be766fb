/** A table keyed by mesh code, as a raster. */
import { InputError } from "../../model/core/errors.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { parseCrs } from "../crs.js";
import { checkSize, type RasterFile } from "../raster-file.js";
import type { ReadOptions } from "../source.js";
import { createNumberReader, type NumberReader } from "../table/numbers.js";
import { forEveryRow, type Sheet } from "../table/sheet.js";
import { quote } from "../text.js";
import { type MeshLevel, meshLevel, plainCode, provesTenths, squareOf } from "./code.js";
import { type Product, productOf } from "./products.js";

const MESH_HEADINGS = [
  /^(jis|\d+k?m|1st|2nd|3rd)?mesh(\d|\d+k?m)?(code|id|no|cd)?\d?$/,
  /^(第?[1-6一二三四五六]次|\d+k?m|[248]分の1|1[248]|基準|標準|細分|詳細)*(地域)?メッシュ(コード|番号|id|コ)?$/,
  /^(keycode|(l03[ab][uc]?|g02|g04[acd])001)$/,
];

export function isMeshHeading(heading: string): boolean {
  const plain = heading
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
  return MESH_HEADINGS.some((pattern) => pattern.test(plain));
}

/** A band for each numeric column, over the box that holds every square. */
export function readMeshSheet(sheet: Sheet, options: ReadOptions): RasterFile {
  const { name, headings } = sheet;
  const product = productOf(name, headings);
  const { key, level, numeric } = survey(sheet, product);
  const wanted = product?.bands ?? numeric.map((column) => ({ column, name: headings[column] }));
  if (wanted.length === 0)
    throw new InputError(`${name} has mesh codes, but no column of numbers. Give classes as numeric codes.`);
  const columns = wanted.map(({ column }) => column);
  const ignored = headings.filter((heading, column) => heading && !isMeshHeading(heading) && !columns.includes(column));
  if (!product && ignored.length > 0)
    options.warn?.(`${name}: ignored ${ignored.map(quote).join(", ")}, where most cells are not numbers.`);
  const readNumber = product ? productReader(sheet, product) : createNumberReader(sheet, columns, options);

  const [eastward, northward]: number[][] = [[], []];
  forEveryRow(sheet, (cells, line) => {
    const square = squareOf(plainCode(cells[key]), level);
    if (!square) {
      throw new InputError(
        `${name}, line ${line}: ${quote(cells[key])} is not a Japanese mesh code of ${level.digits} digits, as the others are. Correct it, or remove the row.`,
      );
    }
    eastward.push(square[0]);
    northward.push(square[1]);
  });
  const [[west, east], [south, north]] = [valueRange(eastward), valueRange(northward)];
  const [width, height] = [east - west + 1, north - south + 1];
  checkSize(name, width, height, columns.length);

  const bands = columns.map(() => new Float32Array(width * height).fill(Number.NaN));
  let row = 0;
  let doubt: string | undefined;
  forEveryRow(sheet, (cells, line) => {
    doubt ??= product?.doubt?.(cells)?.replace(/^/, `${name}, square ${cells[key]}: `);
    const pixel = (north - northward[row]) * width + eastward[row++] - west;
    bands.forEach((band, index) => {
      const value = Math.fround(readNumber(cells, columns[index], line));
      if (Number.isNaN(value)) return;
      if (!Number.isNaN(band[pixel]) && band[pixel] !== value) {
        throw new InputError(
          `${name}, line ${line}: the square ${cells[key]} came earlier with another ${quote(headings[columns[index]])}. Keep one row for each square.`,
        );
      }
      band[pixel] = value;
    });
  });
  if (doubt) options.warn?.(doubt);
  return {
    name,
    width,
    height,
    left: 100 + west * level.width,
    top: (north + 1) * level.height,
    pixelWidth: level.width,
    pixelHeight: level.height,
    crs: datumOf(name, options),
    bands,
    bandNames: wanted.map((band) => band.name),
    origin: product?.origin ?? "table",
  };
}

/** Finds the column of the finest codes, their level, and the columns that hold more numbers than words. */
function survey(sheet: Sheet, product?: Product): { key: number; level: MeshLevel; numeric: number[] } {
  const { name, headings } = sheet;
  const keys = headings.flatMap((heading, column) =>
    isMeshHeading(heading) ? [{ column, tenths: 0, lengths: new Map<number, number>() }] : [],
  );
  if (keys.length === 0) throw new InputError(`${name} has no column of mesh codes. Head it mesh_code.`);
  const others = product ? [] : [...headings.keys()].filter((column) => !isMeshHeading(headings[column]));
  const [numbers, words] = [headings.map(() => 0), headings.map(() => 0)];
  let rows = 0;
  forEveryRow(sheet, (cells) => {
    rows++;
    for (const key of keys) {
      const code = plainCode(cells[key.column]);
      key.lengths.set(code.length, (key.lengths.get(code.length) ?? 0) + 1);
      if (provesTenths(code)) key.tenths++;
    }
    for (const column of others) {
      if (/^[-+]?[.,]?\d[\d.,' ]*(e[-+]?\d+)?$/i.test(cells[column])) numbers[column]++;
      else if (!/^(|[-.]|#?n\/?a|nan|null|none|missing)$/i.test(cells[column])) words[column]++;
    }
  });
  if (rows === 0) throw new InputError(`${name} has no rows under its headings. Fetch or export it again.`);
  const [{ column: key, digits, tenths }] = keys
    .map((found) => ({ ...found, digits: [...found.lengths].sort((a, b) => b[1] - a[1])[0][0] }))
    .sort((a, b) => b.digits - a.digits);
  // Of 100 m codes 84 % prove it. A few among quarter codes are slips, which must not move all the other rows.
  const level = meshLevel(
    digits,
    tenths > rows / 4 || product?.origin === "L03-b" || /100\s*m|細分/i.test(headings[key]),
  );
  if (!level) {
    throw new InputError(
      `${name}: the codes under ${quote(headings[key])} have ${digits} characters, but mesh codes have 4, or 6 to 11. Correct them.`,
    );
  }
  const numeric = others.filter(
    (column) => headings[column] && numbers[column] > 0 && numbers[column] >= words[column],
  );
  return { key, level, numeric };
}

function productReader({ name, headings }: Sheet, { parse, expected }: Product): NumberReader {
  return (cells, column, line) => {
    const value = parse(cells[column]);
    if (value !== undefined) return value;
    throw new InputError(
      `${name}, line ${line}: ${quote(cells[column])} under ${quote(headings[column])} is not ${expected}. Use the file as downloaded, or rename the column.`,
    );
  };
}

/** Codes are degrees on some datum, so a default CRS in metres says nothing about them. */
function datumOf(name: string, { crs, defaultCrs }: ReadOptions): RasterFile["crs"] {
  const datum = parseCrs(crs ?? defaultCrs ?? "JGD2011", name);
  if (datum.inDegrees) return datum;
  if (!crs) return parseCrs("JGD2011", name);
  throw new InputError(`${name} has mesh codes, which cannot be in ${datum.name}. Give Tokyo or JGD2011 as its crs.`);
}
