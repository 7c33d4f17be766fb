/** The rows of delimited text or of a worksheet, before any has been taken for headings. */
export interface Rows {
  name: string;
  /** A worksheet's own name. */
  sheetName?: string;
  /** The minute that a workbook counts its day numbers from. */
  dayZero?: number;
  /** The separator of delimited text, which hints at its decimal mark. */
  separator?: string;
  /** Whether the format rules out a comma inside a number. */
  commaFree: boolean;
  /** The first rows, tidied, among which the headings lie. */
  head: readonly (readonly string[])[];
  /** Visits the rows from an index of `head` on, tidied, but for the blank ones. */
  forEachFrom(first: number, visit: (cells: string[], line: number, isLast: boolean) => void): void;
}

/** Titles and notes may stand above the headings. */
export const HEAD_ROWS = 100;
