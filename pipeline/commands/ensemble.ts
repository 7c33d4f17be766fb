import { join, parse } from "node:path";
import type { Indicator } from "../../model/analysis/ensemble/indicators.js";
import { type EnsembleResult, OWN_PARAMETERS, SURFACE_SCENARIO } from "../../model/analysis/ensemble/result.js";
import { InputError } from "../../model/core/errors.js";
import { fingerprint } from "../cache/fingerprint.js";
import { type ClusterOptions, runOnSlurm } from "../ensemble/cluster.js";
import { EnsembleFolder } from "../ensemble/folder.js";
import { gather } from "../ensemble/gather.js";
import { readManifest, studyOf } from "../ensemble/manifest.js";
import { describeMember, type Member, type Plan, planEnsemble } from "../ensemble/plan.js";
import { forEachMember } from "../ensemble/pool.js";
import { type Shard, shardOf } from "../ensemble/shards.js";
import { ENSEMBLE_TABLES } from "../ensemble/tables.js";
import { displayPath } from "../files.js";
import { prepare } from "../prepare/prepare.js";
import { tableFiles } from "../results/columns.js";
import { portableSettings } from "../study/settings.js";
import { fixed, note, printTable, printWarning, say } from "./print.js";

const SHOWN: [heading: string, indicator: Indicator, column: "change" | "change_pct"][] = [
  ["Precipitation (%)", "precipitation_mm", "change_pct"],
  ["Outflow (%)", "outflow_mm", "change_pct"],
  ["Peak snow (%)", "peak_snow_mm", "change_pct"],
  ["Half melt (d)", "melt_half_day", "change"],
  ["90 % of melt (d)", "melt_end_day", "change"],
];

interface Options extends ClusterOptions {
  out?: string;
  shard?: Shard;
  executor: "local" | "slurm";
  gather?: boolean;
}

export async function ensemble(location: string, options: Options): Promise<void> {
  checkOptions(options);
  const manifest = await readManifest(location);
  const plan = await planEnsemble(manifest, studyOf(manifest, options.parameters));
  for (const message of plan.warnings) printWarning(message);
  // A fault of the study itself is then told once, and every member finds the terrain in the cache.
  if (!options.shard && !options.gather) await prepare(plan.study, printWarning);
  const { dir, name } = parse(manifest.file.path);
  const folder = new EnsembleFolder(options.out ?? join(dir, `${name}-results`));

  const members = options.shard ? shardOf(plan.members, options.shard) : plan.members;
  const pending = members.filter((member) => !folder.load(member));
  note(`${members.length} members, of which ${members.length - pending.length} are finished.`);
  let fates = new Map<Member, string>();
  if (!options.gather && pending.length > 0) {
    folder.withdrawOtherTables(madeFrom(plan));
    for (const member of pending) folder.forgetProblems(member);
    if (options.executor === "slurm") {
      const ended = await runOnSlurm(manifest.file.path, folder.path, members, new Set(pending), options);
      if (typeof ended === "number") {
        process.exitCode = ended;
        return;
      }
      fates = ended;
    } else await runHere({ ...plan, members: pending }, folder, options.workers);
  }
  requireFinished(
    pending.filter((member) => !folder.load(member)),
    members.length,
    folder,
    fates,
  );
  if (options.shard) say(`The shard is done. Once all are, gather them with --gather in place of --shard.`);
  else writeGathered(plan, folder);
}

function checkOptions({ executor, shard, gather, tasks, atOnce, sbatch }: Options): void {
  if ([executor === "slurm", shard, gather].filter(Boolean).length > 1)
    throw new InputError("--executor slurm, --shard and --gather exclude each other. Keep one.");
  if (executor !== "slurm" && (tasks || atOnce || sbatch))
    throw new InputError("--tasks, --at-once and --sbatch are for a cluster. Add --executor slurm.");
  const stray = sbatch?.find((option) => !option.startsWith("-") || /^(--array|-a|--wrap|--wait$|-W)/.test(option));
  if (stray !== undefined)
    throw new InputError(
      `--sbatch cannot pass on ${JSON.stringify(stray)}. Give each option whole, as in --sbatch=--time=2:00:00, and shape the array with --tasks and --at-once.`,
    );
}

function madeFrom({ members }: Plan): string {
  return fingerprint(members.map(({ name, key }) => [name, key]));
}

function runHere(plan: Plan, folder: EnsembleFolder, workers: number | undefined): Promise<void> {
  const work: Parameters<typeof forEachMember>[1] = async (member, simulate) => {
    const outcome = await simulate(member);
    folder.save(member, outcome);
    if ("problems" in outcome) note(`Member ${member.name.member} failed. The others go on.`);
  };
  return forEachMember(plan, work, workers);
}

/** Each member is named, and an error that several share is told once, so that no cause is lost among the copies. */
function requireFinished(
  unfinished: readonly Member[],
  total: number,
  folder: EnsembleFolder,
  fates: ReadonlyMap<Member, string>,
): void {
  if (unfinished.length === 0) return;
  const byCause = new Map<string, Member[]>();
  for (const member of unfinished) {
    const cause = folder.problemsOf(member)?.join("\n  ") ?? fates.get(member) ?? "Not run yet.";
    byCause.set(cause, [...(byCause.get(cause) ?? []), member]);
  }
  for (const [cause, members] of byCause)
    note(`${members.map(({ name }) => describeMember(name)).join("\n")}:\n  ${cause}`);
  throw new InputError(
    `${unfinished.length} of ${total} members are unfinished, so no tables were gathered. The others are kept, and running again tries only these.`,
  );
}

function writeGathered(plan: Plan, folder: EnsembleFolder): void {
  const result = gather(plan, (member) => {
    const finished = folder.load(member);
    if (!finished) throw new InputError(`${describeMember(member.name)} was removed while gathering. Run again.`);
    return finished;
  });
  for (const message of result.warnings.slice(plan.warnings.length)) printWarning(message);
  const files = tableFiles(ENSEMBLE_TABLES, result);
  folder.withdrawOtherTables(madeFrom(plan));
  folder.writeTables(files, {
    synthetic: result.synthetic,
    members: result.members.length,
    water_year_month: result.waterYearMonth,
    study: portableSettings(plan.study),
    parameter_overrides: plan.study.overrides,
    warnings: result.warnings,
    inputs: Object.fromEntries(plan.inputs),
    made_from: madeFrom(plan),
  });
  say(`${plan.study.name}: ${result.members.length} members`);
  printEnsemble(result);
  say(`\nThe tables are in ${displayPath(folder.path)}. "suiden query" opens them.`);
}

function printEnsemble({ members, summary, synthetic }: EnsembleResult): void {
  const rows = new Map(summary.map((row) => [`${row.member} ${row.indicator}`, row]));
  const shown = members.filter(
    ({ member, baseline, parameter_set }) => parameter_set === OWN_PARAMETERS && member !== baseline,
  );
  printTable(
    ["Scenario", "Climate", ...SHOWN.map(([heading]) => heading)],
    shown.map(({ member, scenario, climate, temperature_c, precipitation_pct }) => [
      scenario === SURFACE_SCENARIO ? `${temperature_c} °C, ${precipitation_pct} %` : scenario,
      climate,
      ...SHOWN.map(([, indicator, column]) => fixed(rows.get(`${member} ${indicator}`)?.[column], 1)),
    ]),
    2,
  );
  if (shown.length > 0) say("Each is the change from its baseline, with the study's own parameters.");
  if (synthetic) say("The input is synthetic: these changes are those of no real basin.");
}
