import type { Warn } from "../../model/core/errors.js";
import { codeFingerprint, fingerprint } from "./fingerprint.js";
import { cacheFolder, readEntry, trim, writeEntry } from "./store.js";

/** How often each step was taken from the cache, and how often it was computed, in this process. */
export const tally = new Map<string, { reused: number; computed: number }>();

let trimmed = false;

/**
 * A step's result, computed unless the same code has computed it from the same `inputs`. Both must be plain data, and
 * `inputs` must hold all that the result depends on. A step that throws is not kept; its warnings are, and are repeated.
 */
export async function cached<Result>(
  step: string,
  inputs: unknown,
  compute: (warn: Warn) => Result | Promise<Result>,
  warn: Warn = () => {},
): Promise<Result> {
  const folder = cacheFolder();
  const key = folder ? fingerprint([codeFingerprint(), step, inputs]) : "";
  const count = tally.get(step) ?? { reused: 0, computed: 0 };
  tally.set(step, count);
  const entry = folder && readEntry(folder, key);
  if (entry) {
    const [{ warnings, isList }, ...pieces] = entry as [{ warnings: string[]; isList: boolean }, ...unknown[]];
    for (const message of warnings) warn(message);
    count.reused++;
    return (isList ? pieces : pieces[0]) as Result;
  }
  const warnings: string[] = [];
  const result = await compute((message) => {
    warnings.push(message);
    warn(message);
  });
  count.computed++;
  if (folder) {
    if (!trimmed) trim(folder);
    trimmed = true;
    writeEntry(folder, key, [
      { warnings, isList: Array.isArray(result) },
      ...(Array.isArray(result) ? result : [result]),
    ]);
  }
  return result;
}
