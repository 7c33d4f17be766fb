/** Reads results as a user's script would, and compares them with the release's. It imports none of suiden's code. */
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { tableFromIPC } from "apache-arrow";
import Papa from "papaparse";
import { expect } from "vitest";
import { scratch, suiden } from "../support/studies.js";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

const TOLERANCE = 1e-6;
/** Below this, a difference is rounding about zero, as in a balance's residual. */
const NEGLIGIBLE = 1e-8;
const SAMPLES = 24;
/** For each table of steps: the column that names a place, and the simulated columns. */
const SERIES = {
  flow: ["gauge", "simulated_m3s"],
  storm_flow: ["gauge", "simulated_m3s"],
  flood: ["point", "volume_m3"],
  loads: ["gauge", "sediment_t", "nitrate_kg"],
};
const BALANCES = ["balance", "sediment_balance", "nitrate_balance"];

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));
export const parseCsv = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** A copy that commands may write in. */
export function copyOf(name) {
  const folder = scratch();
  cpSync(join(FIXTURES, name), folder, { recursive: true });
  return folder;
}

export async function succeed(args, env) {
  const ended = await suiden(args, env);
  expect(ended.code, ended.stderr + ended.stdout).toBe(0);
  return ended;
}

function digestSeries(rows, column) {
  const sums = {};
  const samples = {};
  const stride = Math.ceil(rows.length / SAMPLES);
  let peak = 0;
  for (const [step, { time, [column]: value }] of rows.entries()) {
    const month = time.slice(0, 7);
    sums[month] = (sums[month] ?? 0) + value;
    if (step % stride === 0) samples[time] = value;
    peak = Math.max(peak, value);
  }
  return { steps: rows.length, peak, sums, samples };
}

/** A result folder's yearly balances, and of each series its monthly sums, its peak and a sample of single steps. */
export function digest(folder) {
  const rowsOf = (table) => {
    const path = join(folder, `${table}.csv`);
    return existsSync(path) ? parseCsv(readFileSync(path, "utf8")) : [];
  };
  const found = {};
  for (const table of BALANCES) for (const { year, ...terms } of rowsOf(table)) found[`${table} ${year}`] = terms;
  for (const [table, [key, ...columns]] of Object.entries(SERIES)) {
    const rows = rowsOf(table);
    for (const place of new Set(rows.map((row) => row[key]))) {
      const own = rows.filter((row) => row[key] === place);
      for (const column of columns) found[`${table} ${place} ${column}`] = digestSeries(own, column);
    }
  }
  return found;
}

/** Every Arrow table that the manifest lists, by column. */
export function tablesOf(folder) {
  const names = Object.keys(readJson(folder, "manifest.json").files).filter((name) => name.endsWith(".arrow"));
  return Object.fromEntries(
    names.map((name) => {
      const table = tableFromIPC(readFileSync(join(folder, name)));
      return [name, Object.fromEntries(table.schema.fields.map(({ name }) => [name, [...table.getChild(name)]]))];
    }),
  );
}

function* differences(now, released, path) {
  if (typeof released === "number" && typeof now === "number") {
    const near = Math.abs(now - released) <= TOLERANCE * Math.abs(released) + NEGLIGIBLE;
    if (!near && !Object.is(now, released)) yield `${path} was ${released}, and is ${now}`;
  } else if (!released || !now || typeof released !== "object") {
    if (now !== released) yield `${path} was ${JSON.stringify(released)?.slice(0, 60)}, and is ${now}`;
  } else if (Array.isArray(released) && now.length !== released.length) {
    yield `${path} had ${released.length} rows, and has ${now.length}`;
  } else {
    for (const key of Object.keys(released)) yield* differences(now[key], released[key], `${path}/${key}`);
  }
}

/** All that the release gave is still there, to 1e-6. A later release may add tables and columns. */
export function expectAsReleased(now, released) {
  expect(Object.keys(released).length).toBeGreaterThan(0);
  const found = [...differences(now, released, "")];
  expect(found.slice(0, 20), `${found.length} values differ from the release's`).toEqual([]);
}
