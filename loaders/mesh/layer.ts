/** A vector layer whose features are mesh squares. Their codes place them, so few outlines need be read. */
import type { Feature } from "geojson";
import { InputError } from "../../model/core/errors.js";
import { distanceM } from "../../model/terrain/geo/earth.js";
import { boxOf } from "../../model/terrain/geo/footprint.js";
import { parseCrs } from "../crs.js";
import { pointsOf, polygonsOf } from "../geojson.js";
import type { RasterFile } from "../raster-file.js";
import type { ReadOptions } from "../source.js";
import type { Sheet } from "../table/sheet.js";
import { meshLevel, plainCode, squareOf } from "./code.js";
import { productOf } from "./products.js";
import { isMeshHeading, readMeshSheet } from "./table.js";

type Row = Record<string, unknown> | null;

/** Enough outlines to find one that is not clipped. */
export const SAMPLED_OUTLINES = 200;
/** The Tokyo datum's squares lie about 450 m from the others. */
const SAME_PLACE_M = 15;

function headingsOf(rows: readonly Row[]): string[] {
  return Object.keys(rows.find(Boolean) ?? {});
}

export function hasMeshCodes(rows: readonly Row[]): boolean {
  return headingsOf(rows).some(isMeshHeading);
}

/** Whether these are the attributes of a mesh of 国土数値情報. */
export function isMeshProduct(name: string, rows: readonly Row[]): boolean {
  return hasMeshCodes(rows) && productOf(name, headingsOf(rows)) !== undefined;
}

/** `sample` has some of the features, in WGS84. They show which datum the codes are on. */
export function readMeshLayer(
  name: string,
  rows: readonly Row[],
  sample: readonly Feature[],
  options: ReadOptions,
): RasterFile {
  // GeoJSON may leave out an attribute that has no value.
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row ?? {})))];
  const sheet: Sheet = {
    name,
    headings,
    commaFree: true,
    forEachRow(visit) {
      rows.forEach((row, index) => {
        if (row)
          visit(
            headings.map((heading) => cellOf(row[heading])),
            index + 1,
          );
      });
    },
  };
  const datum = datumShown(name, sample);
  if (!datum && !options.crs) {
    const doubt = `${name}: no outline lies on the square of its mesh code, so the codes' datum is unknown.`;
    if (!isMeshProduct(name, rows)) throw new InputError(`${doubt} Give Tokyo or JGD2011 as its crs.`);
    options.warn?.(`${doubt} They were read as JGD2011. If they are older, give Tokyo as its crs.`);
  }
  try {
    return readMeshSheet(sheet, { ...options, decimalMark: ".", crs: datum ?? options.crs ?? "JGD2011" });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => problem.replace(`${name}, line `, `${name}, feature `)));
  }
}

function cellOf(value: unknown): string {
  return typeof value === "object" && value ? JSON.stringify(value) : String(value ?? "").trim();
}

function datumShown(name: string, sample: readonly Feature[]): string | undefined {
  const datums = ["JGD2011", "Tokyo"].map((datum) => parseCrs(datum, name));
  for (const feature of sample) {
    const points = [...polygonsOf([feature]).flat(2), ...pointsOf([feature])];
    if (points.length === 0) continue;
    const [west, south, east, north] = boxOf(points);
    const centre = [(west + east) / 2, (south + north) / 2] as const;
    const codes = Object.entries(feature.properties ?? {}).filter(([heading]) => isMeshHeading(heading));
    for (const code of codes.map(([, value]) => plainCode(cellOf(value)))) {
      for (const level of [false, true].map((inTenths) => meshLevel(code.length, inTenths))) {
        const square = level && squareOf(code, level);
        if (!square) continue;
        const [x, y] = [100 + (square[0] + 0.5) * level.width, (square[1] + 0.5) * level.height];
        const datum = datums.find(({ toLonLat }) => distanceM(toLonLat(x, y), centre) < SAME_PLACE_M);
        if (datum) return datum.definition;
      }
    }
  }
  return undefined;
}
