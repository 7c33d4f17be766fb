/** The grid square codes of JIS X 0410. */

/** A square's place among all squares of its size, counted from 100° E and the equator. */
export type Square = [column: number, row: number];

/** How the codes of one table divide a first-order square, which is 1° wide and 40′ high. */
export interface MeshLevel {
  digits: number;
  /** 2 takes one digit, from 1 in the south-west to 4 in the north-east. 8 and 10 take a row and a column. */
  divisions: number[];
  width: number;
  height: number;
}

const DIVISIONS: Record<number, number[]> = {
  4: [],
  6: [8],
  7: [8, 2],
  8: [8, 10],
  9: [8, 10, 2],
  10: [8, 10, 2, 2],
  11: [8, 10, 2, 2, 2],
};
const TENTHS: Record<number, number[]> = { 10: [8, 10, 10], 11: [8, 10, 10, 2] };

/** Without the hyphens that people write, or the decimals of a number column. */
export function plainCode(cell: string): string {
  return cell.replace(/\.0*$|[- ]/g, "");
}

/** Ten digits are a quarter square or a 100 m square. Only the latter has other digits than 1 to 4 at its end. */
export function provesTenths(code: string): boolean {
  return /^\d{8}(?![1-4]{2})\d{2}/.test(code);
}

export function meshLevel(digits: number, inTenths: boolean): MeshLevel | undefined {
  const divisions = (inTenths && TENTHS[digits]) || DIVISIONS[digits];
  if (!divisions) return undefined;
  const perSide = divisions.reduce((product, parts) => product * parts, 1);
  return { digits, divisions, width: 1 / perSide, height: 1 / (1.5 * perSide) };
}

/** Undefined if the code is not one of this level, in Japan. */
export function squareOf(code: string, { digits, divisions }: MeshLevel): Square | undefined {
  if (code.length !== digits || /\D/.test(code)) return undefined;
  let [row, column] = [Number(code.slice(0, 2)), Number(code.slice(2, 4))];
  if (row < 30 || row > 68 || column < 22 || column > 54) return undefined;
  let at = 4;
  for (const parts of divisions) {
    const digit = Number(code[at++]);
    const [north, east] = parts === 2 ? [(digit - 1) >> 1, (digit - 1) & 1] : [digit, Number(code[at++])];
    if (north < 0 || north >= parts || east >= parts) return undefined;
    [row, column] = [row * parts + north, column * parts + east];
  }
  return [column, row];
}
