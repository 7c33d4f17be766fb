import { csvCell } from "../presentation/csv-cell.js";

export type Records = readonly Record<string, string | number | null | undefined>[];

export function download(name: string, content: BlobPart, type: string): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 10_000);
}

export function downloadCsv(name: string, records: Records): void {
  const columns = Object.keys(records[0] ?? {});
  const lines = [columns, ...records.map((record) => columns.map((column) => record[column]))].map((cells) =>
    cells.map(csvCell).join(","),
  );
  // The mark makes Excel read the file as UTF-8.
  download(name, `\ufeff${lines.join("\n")}\n`, "text/csv");
}
