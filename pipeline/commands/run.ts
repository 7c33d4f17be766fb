import { join } from "node:path";
import { rememberStored } from "../compare/snapshot.js";
import { FEATURES } from "../features.js";
import { displayPath } from "../files.js";
import { OpenStudy } from "../library/study.js";
import { describePeriod } from "../prepare/period.js";
import { checkPublishable } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import type { Run } from "../results/run.js";
import { printChanges } from "./diff.js";
import { printBalance, printFallbacks, printReuse, printScores, printTerrain, printWarning, say } from "./print.js";

export async function run(location: string, options: { out?: string; parameters?: string }): Promise<void> {
  const study = new OpenStudy(location, undefined, { warn: printWarning });
  const out = options.out ?? join(study.settings.folder, "results");
  await checkPublishable(out, RESULTS);
  const result = await study.run({ parameters: options.parameters });
  const { prepared } = result.run;
  printReuse();
  const before = rememberStored(out);
  await result.write(out);

  say(`${study.name}, ${describePeriod(prepared.setup.period)}`);
  printTerrain(prepared.terrain);
  printFallbacks(prepared.fallbacks);
  printRun(result.run);
  printChanges(before, out);
  say(`\nResults are in ${displayPath(out)}`);
}

export function printRun(result: Run): void {
  printScores(result);
  printBalance("water", result.simulation.balance, result.prepared.setup.period);
  for (const feature of FEATURES) feature.printRun?.(result);
}
