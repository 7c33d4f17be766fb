import Papa from "papaparse";
import { InputError } from "../../model/core/errors.js";
import type { LongText } from "../long-text.js";
import { tidy } from "../text.js";
import { HEAD_ROWS, type Rows } from "./rows.js";

const SEPARATORS = [",", "\t", ";", "|", " "];

/** The text's rows under each separator that occurs in it, split when they are asked for. A run of spaces is one separator. */
export function* splitRows(name: string, text: LongText): Generator<Rows> {
  const lines = text.head.split("\n", HEAD_ROWS);
  for (const separator of SEPARATORS.filter((candidate) => text.head.includes(candidate))) {
    const prepare = (part: string): string =>
      separator === " " ? part.replace(/ +/g, " ").replace(/^ | $/gm, "") : part;
    const settings = { delimiter: separator, newline: "\n" } as const;
    yield {
      name,
      separator,
      commaFree: !text.has(separator === "," ? '"' : ","),
      head: lines.map((line) => (Papa.parse<string[]>(prepare(line), settings).data[0] ?? []).map(tidy)),
      forEachFrom(first, visit) {
        let next = first + 1;
        let skipped = lines.slice(0, first).reduce((length, line) => length + line.length + 1, 0);
        const tidyRow = createTidier();
        for (const { part, isLast } of text.parts()) {
          const body = prepare(part.slice(skipped, part.endsWith("\n") ? -1 : undefined));
          skipped = 0;
          const take = (cells: string[], lineCount: number, ends: boolean): void => {
            next += lineCount;
            if (cells.some(Boolean)) visit(cells, next - lineCount, isLast && ends);
          };
          if (!body.includes('"')) {
            // Without quotation marks a row is a line. Most need no tidying, and one test of the whole says so.
            const plain =
              !/[^ -~\n\t]/.test(body) &&
              !/(^|[,;|\t]) | ([,;|\t]|$)/m.test(body) &&
              (separator === "\t" || !body.includes("\t"));
            const rows = (plain ? Buffer.from(body, "latin1").toString("latin1") : body).split("\n");
            for (let row = 0; row < rows.length; row++) {
              const cells = rows[row].split(separator);
              take(plain ? cells : tidyRow(cells), 1, row === rows.length - 1);
            }
            continue;
          }
          Papa.parse<string[]>(body, {
            ...settings,
            step({ data, errors, meta }) {
              if (errors.length > 0)
                throw new InputError(
                  `${name}, line ${next}: a quotation mark is not closed. Close it, or fetch the file again if it is cut off.`,
                );
              const lineCount = data.reduce(
                (count, cell) => count + (cell.includes("\n") ? cell.split("\n").length - 1 : 0),
                1,
              );
              take(tidyRow(data), lineCount, meta.cursor >= body.length);
            },
          });
        }
      },
    };
  }
}

/** A station's name fills a column, and is tidied once. */
function createTidier(): (cells: string[]) => string[] {
  const [raw, tidied]: string[][] = [[], []];
  return (cells) => {
    for (let column = 0; column < cells.length; column++) {
      if (cells[column] !== raw[column]) [raw[column], tidied[column]] = [cells[column], tidy(cells[column])];
      cells[column] = tidied[column];
    }
    return cells;
  };
}
