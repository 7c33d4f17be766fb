import { once } from "node:events";
import { availableParallelism } from "node:os";
import { extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { Worker } from "node:worker_threads";
import { Tinypool } from "tinypool";
import { PACKAGE_ROOT } from "./package.js";

const ENTRY = pathToFileURL(join(PACKAGE_ROOT, "bin/worker.js"));

/** `stem` is a module's URL without its extension, which differs between the sources and the build. */
function briefing(stem: URL, data: unknown): object {
  return { module: stem.href + extname(import.meta.url), tsconfig: join(PACKAGE_ROOT, "tsconfig.json"), data };
}

/**
 * A pool of threads. The module's default export takes `data` once in each thread, and returns the function that
 * does a task. With `fresh`, each task gets a thread of its own.
 */
export function createPool(
  stem: URL,
  data: unknown,
  { workers = availableParallelism(), fresh = false } = {},
): Tinypool {
  const threads = { minThreads: fresh ? 0 : workers, maxThreads: workers, isolateWorkers: fresh };
  return new Tinypool({ filename: ENTRY.href, workerData: briefing(stem, data), ...threads });
}

/** Calls the module's default export with `data` in one thread, which starts at once, even while this one is busy. */
export async function startWorker<Result>(stem: URL, data: unknown): Promise<Result> {
  const [result] = await once(new Worker(ENTRY, { workerData: briefing(stem, data) }), "message");
  return result;
}
