import Papa from "papaparse";
import { InputError } from "../../model/errors.js";
import { tidy } from "../text.js";
import { columnOf } from "./headings.js";
import type { Sheet } from "./sheet.js";

const SEPARATORS = [",", "\t", ";", "|"];
/** Titles and notes may stand above the headings. */
const MAX_LINES_ABOVE_HEADINGS = 100;

interface HeadingRow {
  headings: string[];
  separator: string;
  index: number;
  known: number;
}

/** Delimited text as a sheet, or undefined if no line near the top has two headings that we know. */
export function readDelimited(name: string, text: string): Sheet | undefined {
  const lines = text.slice(0, 200_000).split("\n", MAX_LINES_ABOVE_HEADINGS);
  const found = findHeadings(lines);
  if (!found) return undefined;
  const { headings, separator, index } = found;
  const body = text.slice(lines.slice(0, index + 1).join("\n").length + 1);
  const quoted = body.includes('"');
  return {
    name,
    headings,
    separator,
    commaFree: separator === "," ? !quoted : !body.includes(","),
    forEachRow(visit) {
      let next = index + 2;
      Papa.parse<string[]>(body, {
        delimiter: separator,
        newline: "\n",
        step({ data, errors, meta }) {
          const line = next;
          next += quoted ? data.join("").split("\n").length : 1;
          const place = (): string => `${name}, line ${line}`;
          if (errors.length > 0)
            throw new InputError(
              `${place()}: a quotation mark is not closed. Close it, or fetch the file again if it is cut off.`,
            );
          const cells = data.map(tidy);
          if (cells.every((cell) => cell === "") || isComment(cells, headings.length)) return;
          if (cells[0] === headings[0] && cells.join() === headings.join()) return;
          if (cells.length !== headings.length) checkLength(place(), cells, headings, meta.cursor >= body.length);
          visit(cells, line);
        },
      });
    },
  };
}

function findHeadings(lines: readonly string[]): HeadingRow | undefined {
  let best: HeadingRow | undefined;
  lines.forEach((line, index) => {
    for (const separator of SEPARATORS) {
      const headings = (Papa.parse<string[]>(line, { delimiter: separator }).data[0] ?? []).map(tidy);
      const known = headings.filter(columnOf).length;
      if (known > (best?.known ?? 1)) best = { headings, separator, index, known };
    }
  });
  return best;
}

/** A full row may begin with a station such as "#3". */
function isComment(cells: readonly string[], width: number): boolean {
  return cells[0].startsWith("#") && (cells.length !== width || cells.slice(1).every((cell) => cell === ""));
}

/** Empty cells beyond the last heading are harmless. Any other mismatch may have shifted the values. */
function checkLength(place: string, cells: string[], headings: readonly string[], isLast: boolean): void {
  const width = headings.findLastIndex((heading) => heading !== "") + 1;
  if (cells.length >= width && cells.slice(width).every((cell) => cell === "")) return;
  const mismatch = `${place}: the row has ${cells.length} cells under ${width} headings.`;
  if (cells.length > width)
    throw new InputError(`${mismatch} Put quotation marks around a cell that holds the separator.`);
  throw new InputError(
    isLast
      ? `${mismatch} The file looks cut off: fetch it again, or remove that line.`
      : `${mismatch} Add the missing cells, empty if there is no value, or remove the line.`,
  );
}
