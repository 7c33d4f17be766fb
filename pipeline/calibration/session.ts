import { basename, dirname, join, resolve } from "node:path";
import { startingPoint } from "../../model/analysis/calibration/axes.js";
import type { Evaluate } from "../../model/analysis/calibration/calibrate.js";
import type { Outcome, Problem } from "../../model/analysis/calibration/problem.js";
import type { Point } from "../../model/core/search.js";
import { sha256 } from "../files.js";
import { Progress } from "../progress.js";
import { createPool } from "../workers.js";
import { Journal } from "./journal.js";

export interface SessionOptions {
  label: string;
  /** How many runs there will be, at most. */
  runs: number;
  workers?: number;
  /** The result folder, beside which progress is kept. Without it, an interrupted session starts again. */
  out?: string;
  onResume?(runs: number): void;
}

/** Lends `work` an evaluator that uses every core, shows progress, and remembers its runs until `work` is done. */
export async function withEvaluator<Result>(
  problem: Problem,
  options: SessionOptions,
  work: (evaluate: Evaluate) => Promise<Result>,
): Promise<Result> {
  const pool = createPool(new URL("./worker", import.meta.url), problem, { workers: options.workers });
  let progress: Progress | undefined;
  try {
    const journal =
      options.out === undefined ? undefined : await openJournal(problem, options.out, (point) => pool.run(point));
    if (journal?.size) options.onResume?.(journal.size);
    progress = new Progress(options.label, options.runs, "runs");
    let [done, best] = [0, Number.NEGATIVE_INFINITY];
    const evaluateOne = async (point: Point): Promise<Outcome> => {
      const known = journal?.recall(point);
      const outcome: Outcome = known ?? (await pool.run(point));
      if (!known) journal?.record(point, outcome);
      best = Math.max(best, outcome.efficiency);
      progress?.update(++done, `(best ${best.toFixed(3)})`);
      if (done === options.runs) progress?.stop();
      return outcome;
    };
    const result = await work((points) => Promise.all(points.map(evaluateOne)));
    journal?.discard();
    return result;
  } finally {
    progress?.stop();
    await pool.destroy();
  }
}

/** The key holds the whole problem, and one run of it, which tells if the model's code has changed. */
async function openJournal(problem: Problem, out: string, run: (point: Point) => Promise<Outcome>): Promise<Journal> {
  const probe = await run(startingPoint(problem.axes, problem.base));
  const hashArrays = (_: string, value: unknown): unknown =>
    ArrayBuffer.isView(value) ? sha256(new Uint8Array(value.buffer, value.byteOffset, value.byteLength)) : value;
  const folder = resolve(out);
  return new Journal(
    join(dirname(folder), `.${basename(folder)}.progress`),
    sha256(JSON.stringify([problem, probe], hashArrays)),
  );
}
