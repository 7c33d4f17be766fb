import { join } from "node:path";
import { rememberStored } from "../compare/snapshot.js";
import { FEATURES } from "../features.js";
import { displayPath } from "../files.js";
import { describePeriod } from "../prepare/period.js";
import { prepare } from "../prepare/prepare.js";
import { checkPublishable } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import type { Run } from "../results/run.js";
import { writeResults } from "../results/write.js";
import { runStudy } from "../run.js";
import { readStudy } from "../study/study.js";
import { printChanges } from "./diff.js";
import { printBalance, printFallbacks, printReuse, printScores, printTerrain, printWarning, say } from "./print.js";

export async function run(location: string, options: { out?: string; parameters?: string }): Promise<void> {
  const study = readStudy(location, options.parameters);
  const out = options.out ?? join(study.folder, "results");
  const prepared = await prepare(study, printWarning);
  await checkPublishable(out, RESULTS);
  const result = await runStudy(prepared);
  printReuse();
  const before = rememberStored(out);
  await writeResults(out, result);

  say(`${study.name}, ${describePeriod(prepared.setup.period)}`);
  printTerrain(prepared.terrain);
  printFallbacks(prepared.fallbacks);
  printRun(result);
  printChanges(before, out);
  say(`\nResults are in ${displayPath(out)}`);
}

export function printRun(result: Run): void {
  printScores(result);
  printBalance(result);
  for (const feature of FEATURES) feature.printRun?.(result);
  for (const message of result.warnings) printWarning(message);
}
