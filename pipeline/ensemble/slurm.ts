/** Submits one job array, and waits for it. What a task has done is told by the members that it leaves, not by Slurm. */
import { spawn } from "node:child_process";
import { constants } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../model/core/errors.js";
import { note } from "../commands/print.js";
import { withProgress } from "../progress.js";

interface ArrayJob {
  id: string;
  /** For squeue and scancel: the cluster, if sbatch named one. */
  where: string[];
}

const ENDED = /^(BOOT_FAIL|CANCELLED|COMPLETED|DEADLINE|FAILED|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|REVOKED|TIMEOUT)/;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;
/** The wait between two looks grows with the job's age, to spare a shared controller. */
const POLL = { leastMs: 500, mostMs: 30_000, shareOfAge: 0.1 };
const MAX_FAILED_LOOKS = 20;

/** Without a shell, and in a process group of its own, so that Ctrl-C cannot lose the id of a job that was accepted. */
function call(
  program: string,
  args: readonly string[],
  input = "",
): Promise<{ ok: boolean; out: string; err: string }> {
  // A user's defaults for these two could hide our job from them.
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE|SCANCEL)_/.test(name)));
  return new Promise((resolve, reject) => {
    const child = spawn(program, args, { env, detached: true });
    let [out, err] = ["", ""];
    child.stdout.on("data", (text) => (out += text));
    child.stderr.on("data", (text) => (err += text));
    child.stdin.on("error", () => {}).end(input);
    child.on("close", (code) => resolve({ ok: code === 0, out, err: err.trim() }));
    child.on("error", (error: NodeJS.ErrnoException) => {
      const advice = "Run this on the cluster's login node, or use --executor local, or --shard with another scheduler";
      reject(error.code === "ENOENT" ? new InputError(`Slurm's ${program} is not on the PATH. ${advice}.`) : error);
    });
  });
}

async function submit({ script, tasks, options, atOnce }: ArrayRequest): Promise<ArrayJob> {
  const array = `--array=${tasks.join(",")}${atOnce ? `%${atOnce}` : ""}`;
  // Of an option given twice the last holds, so the user's replace our defaults but not the array.
  const args = ["--job-name=suiden", "--output=/dev/null", ...options, "--parsable", array];
  const { ok, out, err } = await call("sbatch", args, script);
  const [, id, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(out) ?? [];
  if (!ok || !id) throw new InputError(`sbatch gave no job: ${err || out.trim() || "it said nothing"}`);
  return { id, where: cluster ? [`--clusters=${cluster}`] : [] };
}

/** Each task's last known state, once none can run any more. */
async function watch(
  { id, where }: ArrayJob,
  stop: AbortSignal,
  onLook: (ended: number) => void,
  tasks: number,
): Promise<Map<number, string>> {
  const [began, states] = [performance.now(), new Map<number, string>()];
  for (let failedLooks = 0; !stop.aborted; ) {
    const { ok, out, err } = await call("squeue", [
      ...where,
      `--jobs=${id}`,
      "--all",
      "--array",
      "--states=all",
      "--noheader",
      "--format=%K %T",
    ]);
    // Slurm forgets a job some minutes after its end.
    if (!ok && /Invalid job id/i.test(err)) break;
    failedLooks = ok ? 0 : failedLooks + 1;
    if (failedLooks === MAX_FAILED_LOOKS)
      throw new InputError(
        `squeue keeps failing: ${err}. Job ${id} may still run. Once it has ended, run this command again.`,
      );
    const listed = [...out.matchAll(/^(\S+) ([A-Z_]+)$/gm)];
    for (const [, task, state] of listed) states.set(Number(task), state);
    const active = listed.filter(([, , state]) => !ENDED.test(state)).length;
    if (ok && active === 0) break;
    if (ok) onLook(tasks - active);
    const waitMs = Math.min(POLL.mostMs, Math.max(POLL.leastMs, POLL.shareOfAge * (performance.now() - began)));
    await sleep(waitMs, undefined, { signal: stop }).catch(() => {});
  }
  return states;
}

interface ArrayRequest {
  script: string;
  tasks: readonly number[];
  /** For sbatch. */
  options: readonly string[];
  atOnce?: number;
  /** Of the shards, some of which have no task. */
  count: number;
}

/** A signal cancels the array, and `exitCode` is then the one that the signal would have given. */
export async function runArray(
  request: ArrayRequest,
): Promise<{ job: ArrayJob; states: Map<number, string>; exitCode?: number }> {
  const stopping = new AbortController();
  const stop = (signal: NodeJS.Signals): void => stopping.abort(128 + constants.signals[signal]);
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    const job = await submit(request);
    const { tasks, count } = request;
    note(`Submitted job ${job.id}, with ${tasks.length} of ${count} tasks. Ctrl-C cancels it.`);
    const states = await withProgress("Waiting for Slurm", tasks.length, "tasks", (update) =>
      watch(job, stopping.signal, update, tasks.length),
    );
    if (!stopping.signal.aborted) return { job, states };
    const { ok, err } = await call("scancel", [...job.where, job.id]);
    if (!ok) throw new InputError(`Job ${job.id} could not be cancelled, and may still run: ${err}`);
    return { job, states, exitCode: stopping.signal.reason };
  } finally {
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
