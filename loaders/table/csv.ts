import Papa from "papaparse";
import { InputError } from "../../model/errors.js";
import type { LongText } from "../long-text.js";
import { tidy } from "../text.js";
import { HEAD_ROWS, type Rows } from "./rows.js";

const SEPARATORS = [",", "\t", ";", "|", " "];

/** The text's rows under each separator that occurs in it. A run of spaces is one separator. */
export function splitRows(name: string, text: LongText): Rows[] {
  const lines = text.head.split("\n", HEAD_ROWS);
  return SEPARATORS.filter((separator) => text.head.includes(separator)).map((separator) => {
    const prepare = (part: string): string =>
      separator === " " ? part.replace(/^ +| +$/gm, "").replace(/ +/g, " ") : part;
    return {
      name,
      separator,
      commaFree: !text.has(separator === "," ? '"' : ","),
      head: lines.map((line) =>
        (Papa.parse<string[]>(prepare(line), { delimiter: separator, newline: "\n" }).data[0] ?? []).map(tidy),
      ),
      forEachFrom(first, visit) {
        let next = first + 1;
        let skipped = lines.slice(0, first).reduce((length, line) => length + line.length + 1, 0);
        for (const { part, isLast } of text.parts()) {
          const body = prepare(part.slice(skipped));
          const quoted = body.includes('"');
          // Most files need no tidying, and one test of the whole is quicker than one of each cell.
          const untidy = /[^!-~\n]/.test(body);
          skipped = 0;
          Papa.parse<string[]>(body.endsWith("\n") ? body.slice(0, -1) : body, {
            delimiter: separator,
            newline: "\n",
            step({ data, errors, meta }) {
              const line = next;
              next += quoted ? data.join("").split("\n").length : 1;
              if (errors.length > 0)
                throw new InputError(
                  `${name}, line ${line}: a quotation mark is not closed. Close it, or fetch the file again if it is cut off.`,
                );
              const cells = untidy || quoted ? data.map(tidy) : data;
              if (cells.some(Boolean)) visit(cells, line, isLast && meta.cursor >= body.length - 1);
            },
          });
        }
      },
    };
  });
}
