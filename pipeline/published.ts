import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import type { TerraceTables } from "../model/analysis/events/published.js";
import { PACKAGE_ROOT } from "./package.js";

/** A table of `data/published`. */
export function publishedTable(name: string): Record<string, number>[] {
  const text = readFileSync(join(PACKAGE_ROOT, "data/published", `${name}.csv`), "utf8");
  return Papa.parse<Record<string, number>>(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
}

export function terraceTables(): TerraceTables {
  const [areas, storms, peaks, runs] = [1, 2, 3, 4].map((table) => publishedTable(`yoshida-table-6-${table}`));
  return { areas, storms, peaks, runs } as unknown as TerraceTables;
}
