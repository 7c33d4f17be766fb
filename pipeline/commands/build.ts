import { join, resolve } from "node:path";
import { rememberStored } from "../compare/snapshot.js";
import { withEnsembleInputs } from "../ensemble/index.js";
import { displayPath } from "../files.js";
import { mapAll } from "../findings.js";
import { prepare } from "../prepare/prepare.js";
import { checkPublishable } from "../results/folder.js";
import { buildSite, isCurrent, SITE, siteFingerprint } from "../site/build.js";
import { computeSite } from "../site/chapters.js";
import { siteCommands } from "../site/provenance.js";
import type { Study } from "../study/settings.js";
import { readStudy } from "../study/study.js";
import { printChanges } from "./diff.js";
import { note, printReuse, printWarning, say } from "./print.js";

export async function build(
  locations: readonly string[],
  options: { out?: string; parameters?: string },
): Promise<void> {
  const studies = await readStudies(locations, options.parameters);
  const out = options.out ?? join(studies[0].folder, "site");
  const before = rememberStored(out);
  await buildStudies(studies, out, options.parameters);
  printChanges(before, out);
  say(`The site is in ${displayPath(out)}. Browsers need it served over HTTP; "suiden preview" does that.`);
}

export function readStudies(locations: readonly string[], parameters: string | undefined): Promise<Study[]> {
  return mapAll(locations, async (location) => readStudy(location, parameters));
}

export async function buildStudies(
  studies: readonly Study[],
  out: string,
  parameters: string | undefined,
): Promise<void> {
  const prepared = await mapAll(studies, async (study) => withEnsembleInputs(await prepare(study, printWarning)));
  await checkPublishable(out, SITE);
  const sites = await mapAll(prepared, (study) => {
    note(`Running ${study.study.name}`);
    return computeSite(study);
  });
  printReuse();
  const site = { studies: sites, commands: siteCommands(studies, parameters && resolve(parameters)) };
  const madeFrom = siteFingerprint(site);
  if (isCurrent(out, madeFrom)) return note("The pages are up to date");
  note("Building the pages");
  await buildSite(site, out, madeFrom);
}
