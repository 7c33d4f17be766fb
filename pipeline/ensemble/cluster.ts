/** Has Slurm run the shards that have unfinished members. */
import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { note } from "../commands/print.js";
import { displayPath } from "../files.js";
import { PACKAGE_ROOT } from "../package.js";
import type { Member } from "./plan.js";
import { shardOf } from "./shards.js";
import { runArray } from "./slurm.js";

export interface ClusterOptions {
  parameters?: string;
  workers?: number;
  tasks?: number;
  atOnce?: number;
  sbatch?: string[];
}

/** A task takes seconds to start. */
const MEMBERS_PER_THREAD = 20;
/** Below the size of array that Slurm allows by default. */
const MAX_TASKS = 1000;

function quoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

/** The log is opened by the shell, since sbatch would read % and \ in its path as patterns. */
function taskScript(manifest: string, out: string, count: number, { parameters, workers }: ClusterOptions): string {
  const words = [process.execPath, join(PACKAGE_ROOT, "bin/suiden.js"), "ensemble", manifest, "--out", out];
  if (parameters) words.push("--parameters", resolve(parameters));
  return [
    "#!/bin/sh",
    `exec >>${quoted(join(out, "logs"))}/"$SLURM_ARRAY_JOB_ID"_"$SLURM_ARRAY_TASK_ID".log 2>&1`,
    `exec ${words.map(quoted).join(" ")} --shard "$SLURM_ARRAY_TASK_ID/${count}" --workers ${workers ?? `"\${SLURM_CPUS_PER_TASK:-1}"`}`,
    "",
  ].join("\n");
}

/** Returns what became of each member's task, or the exit code if a signal cancelled them all. */
export async function runOnSlurm(
  manifest: string,
  out: string,
  members: readonly Member[],
  pending: ReadonlySet<Member>,
  options: ClusterOptions,
): Promise<Map<Member, string> | number> {
  const { workers, atOnce, sbatch = [] } = options;
  const suited = Math.min(MAX_TASKS, Math.ceil(members.length / (MEMBERS_PER_THREAD * (workers ?? 1))));
  const count = Math.min(options.tasks ?? suited, members.length);
  const shards = Array.from({ length: count }, (_, i) => ({
    task: i + 1,
    own: shardOf(members, { index: i + 1, count }),
  }));
  const tasks = shards.filter(({ own }) => own.some((member) => pending.has(member))).map(({ task }) => task);
  mkdirSync(join(out, "logs"), { recursive: true });
  const { job, states, exitCode } = await runArray({
    script: taskScript(manifest, out, count, options),
    tasks,
    atOnce,
    options: [...(workers ? [`--cpus-per-task=${workers}`] : []), ...sbatch],
    count,
  });
  if (exitCode) {
    note(`Cancelled job ${job.id}. Its finished members are kept.`);
    return exitCode;
  }
  return new Map(
    shards.flatMap(({ task, own }) => {
      const [name, state] = [`${job.id}_${task}`, states.get(task) ?? "unknown"];
      const log = displayPath(join(out, "logs", `${name}.log`));
      const doubt =
        state === "COMPLETED" ? " It may have seen other files or another suiden than this machine does." : "";
      const fate = `Slurm's task ${name} ended without it, in the state ${state}.${doubt} If it started, its log is ${log}.`;
      return own.map((member): [Member, string] => [member, fate]);
    }),
  );
}
