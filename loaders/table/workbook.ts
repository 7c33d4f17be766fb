import readXlsxFile from "read-excel-file/node";
import { InputError } from "../../model/core/errors.js";
import { MS_PER_MINUTE } from "../../model/core/time.js";
import { checkBytes, MAX_WORKBOOK_BYTES } from "../limits.js";
import type { Source } from "../source.js";
import { tidy } from "../text.js";
import type { Zip } from "../zip.js";
import { HEAD_ROWS, type Rows } from "./rows.js";

const MS_PER_DAY = 86_400_000;
/** The day that a spreadsheet counts from. A time without a date falls on it. */
const EPOCH_MS = Date.UTC(1899, 11, 30);

export function isWorkbook(zip: Zip): boolean {
  return zip.sizeOf("xl/workbook.xml") !== undefined;
}

/** The rows of each worksheet of an xlsx file. A formula gives the value that was saved with it. */
export async function readWorkbook({ name, bytes }: Source, zip: Zip): Promise<Rows[]> {
  const xmlBytes = zip.paths.reduce((sum, path) => sum + (path.endsWith(".xml") ? (zip.sizeOf(path) ?? 0) : 0), 0);
  checkBytes(`${name} unpacks to`, xmlBytes, MAX_WORKBOOK_BYTES);
  const sheets = await readXlsxFile(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).catch((error: Error) => {
    throw new InputError(
      `${name} cannot be read as a workbook (${error.message.slice(0, 80)}). Save it again, or as CSV.`,
    );
  });
  const from1904 = /date1904="(1|true)"/.test(Buffer.from(zip.read("xl/workbook.xml")).toString());
  return sheets.map(({ sheet, data }) => ({
    dayZero: (from1904 ? Date.UTC(1904, 0, 1) : EPOCH_MS) / MS_PER_MINUTE,
    name: sheets.length > 1 ? `${name}, sheet ${sheet}` : name,
    sheetName: sheet,
    commaFree: true,
    head: data.slice(0, HEAD_ROWS).map((row) => row.map(asText)),
    forEachFrom(first, visit) {
      for (let index = first; index < data.length; index++) {
        const cells = data[index].map(asText);
        if (cells.some(Boolean)) visit(cells, index + 1, false);
      }
    },
  }));
}

function asText(cell: unknown): string {
  // A spreadsheet shows 15 digits, and stores the rounding of its own sums beyond them.
  if (typeof cell === "number") return String(Number(cell.toPrecision(15)));
  if (!(cell instanceof Date)) return tidy(String(cell ?? ""));
  const ms = Math.round(cell.getTime() / MS_PER_MINUTE) * MS_PER_MINUTE;
  if (!(Math.abs(ms) < 1e14)) return "an impossible date";
  const text = new Date(ms).toISOString();
  if (ms < EPOCH_MS + 2 * MS_PER_DAY) return ms === EPOCH_MS + MS_PER_DAY ? "24:00" : text.slice(11, 16);
  return `${text.slice(0, 10)} ${text.slice(11, 16)}`;
}
