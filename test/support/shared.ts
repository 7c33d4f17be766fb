import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { test } from "vitest";

const SHARED = fileURLToPath(new URL("../../../shared/", import.meta.url));

export const shared = (path) => SHARED + path;

export const sharedJson = (path) => JSON.parse(readFileSync(shared(path), "utf8"));

export const readCsv = (path) =>
  Papa.parse(readFileSync(path, "utf8"), { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** A test of data that may not be redistributed. It skips, with a message, where that data is absent. */
export function sharedTest(name, body) {
  test(name, (context) => {
    context.skip(!existsSync(SHARED), "needs the reference data in ../shared");
    return body();
  });
}
