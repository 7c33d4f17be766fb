/** The classes of 国土数値情報 L03. Those of every survey year are given the codes in use since 2009. */
import type { LandUse } from "../../model/terrain/cells.js";

export type Classes = Partial<Record<LandUse, readonly number[]>>;

export const L03_SEA = 1500;

export const L03_CLASSES = {
  paddy: [100],
  upland: [200, 300, 400, 600, 1400, 1600],
  forest: [500],
  urban: [700, 701, 702, 703, 704, 800, 900, 901, 902, 1000, 1001, 1002, 1003],
  water: [1100, 1200, 1300, L03_SEA],
} satisfies Classes;

/** The GeoTIFF edition holds a class in one byte. */
export const L03_TIFF_CLASSES = {
  paddy: [10],
  upland: [20, 60, 140, 160],
  forest: [50],
  urban: [70, 91, 92, 100],
  water: [110, 150],
} satisfies Classes;

const CODES = new Set(Object.values(L03_CLASSES).flat());

/** Until 2006 a class was one character, 1 to 9 and A to G. 0 is outside the survey. Undefined is no class. */
export function l03Code(cell: string): number | undefined {
  if (/^0*$/.test(cell)) return Number.NaN;
  const code = /^[1-9A-G]$/i.test(cell) ? 100 * Number.parseInt(cell, 17) : Number(cell);
  return CODES.has(code) ? code : undefined;
}

/** The columns of L03-a since 2009. */
export const L03A_NAMED: Record<string, number> = {
  田: 100,
  他農用地: 200,
  森林: 500,
  荒地: 600,
  建物用地: 700,
  道路: 901,
  鉄道: 902,
  他用地: 1000,
  河川湖沼: 1100,
  海浜: 1400,
  海水域: L03_SEA,
  ゴルフ場: 1600,
};

/** The classes of L03a_002 onward in 1976, in 1987, and from 1991 to 2006. Their number tells the years apart. */
export const L03A_NUMBERED = [
  [100, 200, 300, 400, 500, 600, 700, 800, 900, 1000, 1100, 1200, 1300, 1400, L03_SEA],
  [100, 200, 300, 400, 500, 600, 700, 900, 1000, 1100, 1400, L03_SEA],
  [100, 200, 500, 600, 700, 900, 1000, 1100, 1400, L03_SEA, 1600],
];
