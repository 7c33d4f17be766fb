/** Runs the model off the page's thread. A newer request makes it drop the one in hand. */

import { basinProbes, cellProbes, type DailySeries, follow, type Start } from "../../model/analysis/follow.js";
import { applyChange, type Change } from "../../model/analysis/what-if/change.js";
import type { BasinModel } from "../../model/basin/basin-model.js";
import type { Period } from "../../model/core/time.js";
import { fetchPacked } from "./packed.js";

export interface Job {
  startUrl: string;
  /** Without it the run starts as the study does. */
  stateUrl?: string;
  period: Period;
  change: Change;
  /** Follows this cell instead of the basin. */
  cell?: number;
}

export type Reply = { id: number } & ({ done: number } | { series: DailySeries } | { error: string });

const REPORT_MS = 100;
let latest = 0;

function reply(message: Reply): void {
  self.postMessage(message);
}

async function run(id: number, { startUrl, stateUrl, period, change, cell }: Job): Promise<void> {
  const [published, state] = await Promise.all([
    fetchPacked<Start>(startUrl),
    stateUrl ? fetchPacked<BasinModel["state"]>(stateUrl) : undefined,
  ]);
  if (id !== latest) return;
  const setup = { ...published.setup, period };
  const start = applyChange({ ...published, setup, state: state ?? published.state }, change);
  const steps = follow(start, cell === undefined ? basinProbes(start.setup) : cellProbes(start.setup, cell));
  for (let reported = performance.now(); id === latest; ) {
    const step = steps.next();
    if (step.done) return reply({ id, series: step.value });
    if (performance.now() - reported < REPORT_MS) continue;
    reply({ id, done: step.value });
    // Messages arrive only between tasks.
    await new Promise((resume) => setTimeout(resume));
    reported = performance.now();
  }
}

self.addEventListener("message", ({ data: { id, job } }: MessageEvent<{ id: number; job?: Job }>) => {
  latest = id;
  if (job) run(id, job).catch((error: Error) => reply({ id, error: error.message }));
});
