/** The meshes of 国土数値情報, known by their columns. */
import { InputError } from "../../model/core/errors.js";
import type { RasterFile } from "../raster-file.js";
import { L03A_NAMED, L03A_NUMBERED, l03Code } from "./land-use-codes.js";

export interface Product {
  origin: NonNullable<RasterFile["origin"]>;
  bands: { column: number; name: string }[];
  /** NaN is missing, and undefined is not a value of this product. */
  parse(cell: string): number | undefined;
  expected: string;
  /** What is wrong with a row whose cells can all be read. */
  doubt?(cells: readonly string[]): string | undefined;
}

/** In tenths of a millimetre. No month comes near it, and the code for missing, 999999, lies above. */
const G02_MISSING_FROM = 99_999;

function amount(cell: string): number | undefined {
  if (/^(unknown|-9999(\.0*)?)?$/i.test(cell)) return Number.NaN;
  return /^-?\d+\.?\d*(e[-+]?\d+)?$/i.test(cell) ? Number(cell) : undefined;
}

function area(cell: string): number | undefined {
  const value = amount(cell);
  return value !== undefined && value < 0 ? undefined : value;
}

function tenths(cell: string): number | undefined {
  const value = amount(cell);
  return value && (value < 0 || value >= G02_MISSING_FROM ? Number.NaN : value / 10);
}

export function productOf(name: string, headings: readonly string[]): Product | undefined {
  const find = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(heading));
  const numbered = (prefix: string, count: number): number[] =>
    Array.from({ length: count }, (_, i) => find(new RegExp(`^${prefix}_${String(i + 2).padStart(3, "0")}$`, "i")));

  // A shapefile cuts 土地利用種別 short.
  const classes = find(/^(L03b_([uc]_)?002|土地利用種別?)$/i);
  if (classes >= 0)
    return {
      origin: "L03-b",
      bands: [{ column: classes, name: "class" }],
      parse: l03Code,
      expected: "a class of L03-b",
    };

  const areas = { origin: "L03-a", parse: area, expected: "an area" } as const;
  const named = Object.entries(L03A_NAMED).map(([label, code]) => ({
    column: headings.indexOf(label),
    name: `${code}`,
  }));
  if (named.every(({ column }) => column >= 0)) return { ...areas, bands: named };
  const areaCount = headings.filter((heading) => /^L03a_(?!001)\d{3}$/i.test(heading)).length;
  if (areaCount > 0) {
    const codes = L03A_NUMBERED.find(({ length }) => length === areaCount);
    const columns = numbered("L03a", areaCount);
    if (codes && !columns.includes(-1))
      return { ...areas, bands: columns.map((column, i) => ({ column, name: `${codes[i]}` })) };
    throw new InputError(
      `${name} has ${areaCount} columns of L03-a areas, which fits no survey year. Use the file as downloaded, or L03-b.`,
    );
  }

  const months = numbered("G02", 12);
  if (!months.includes(-1)) {
    const bands = months.map((column, month) => ({ column, name: `${month + 1}月` }));
    const year = find(/^G02_014$/i);
    // The columns have only numbers for names, so this sum is the one check on what they mean.
    const doubt = (cells: readonly string[]): string | undefined => {
      const [yearMm, ...monthsMm] = [year, ...months].map((column) => tenths(cells[column] ?? "") ?? Number.NaN);
      const misfitMm = Math.abs(monthsMm.reduce((sum, mm) => sum + mm) - yearMm);
      return misfitMm > yearMm / 50
        ? "G02_002 to G02_013 do not sum to G02_014, so they may not be monthly precipitation. Check the edition's list of columns."
        : undefined;
    };
    return { origin: "G02", bands, parse: tenths, expected: "a number", doubt };
  }
  const height = find(/^G04[acd]_002$/i);
  if (height >= 0)
    return { origin: "G04", bands: [{ column: height, name: "elevation" }], parse: amount, expected: "a height" };
  return undefined;
}
