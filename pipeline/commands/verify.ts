import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { inputChanges } from "../compare/changes.js";
import { readStored, type Snapshot, type Stored } from "../compare/snapshot.js";
import { withEnsembleInputs } from "../ensemble/index.js";
import { displayPath, hashFile, portablePath } from "../files.js";
import { PACKAGE } from "../package.js";
import { prepare } from "../prepare/prepare.js";
import { hashesOf } from "../results/folder.js";
import { resultHashes } from "../results/write.js";
import { runStudy } from "../run.js";
import { computeSite } from "../site/chapters.js";
import { publishedInputs } from "../site/summary.js";
import type { Study } from "../study/settings.js";
import { readStudy } from "../study/study.js";
import { note, printWarning, say } from "./print.js";

export async function verify(paths: readonly string[], options: { parameters?: string }): Promise<void> {
  if (paths.length < 2)
    throw new InputError(
      "verify needs a study and then the folder to check, as in: suiden verify my-river my-river/results",
    );
  process.env.SUIDEN_CACHE = "off";
  const folder = paths[paths.length - 1];
  const stored = readStored(folder);
  const studies = paths.slice(0, -1).map((location) => readStudy(location, options.parameters));
  const faults: string[] = [];
  const recomputed = new Set<string>();
  for (const [index, study] of studies.entries()) {
    const snapshot = snapshotOf(study, stored.studies, studies.length === stored.studies.length ? index : undefined);
    note(`Recomputing ${study.name}`);
    const { hashes, causes } = await recompute(study, snapshot, stored.kind);
    const differing = [...new Set([...Object.keys(hashes), ...snapshot.tables.keys()])].flatMap((name) => {
      const path = snapshot.tables.get(name);
      // A site publishes only the tables that its pages load.
      if (!path) return stored.kind === "site" ? [] : [`${name} is missing`];
      recomputed.add(portablePath(folder, path));
      if (!existsSync(path)) return [`${name} is missing`];
      if (!Object.hasOwn(hashes, name)) return [`${name} is no table of this study`];
      return hashFile(path, name) === hashes[name] ? [] : [`${name} differs`];
    });
    const prefix = stored.studies.length > 1 ? `${snapshot.name}: ` : "";
    faults.push(...differing.map((fault) => prefix + fault));
    for (const cause of differing.length > 0 ? causes : []) say(prefix + cause);
    if (differing.length === 0)
      say(`${prefix}All ${snapshot.tables.size} tables are as the study gives them, byte for byte.`);
  }
  faults.push(...alteredFiles(folder, stored, recomputed));
  if (studies.length < stored.studies.length)
    say(`The site's other ${stored.studies.length - studies.length} studies were not recomputed.`);
  if (faults.length === 0) return;
  say([`${displayPath(folder)} does not verify:`, ...faults.map((fault) => `  ${fault}`)].join("\n"));
  process.exitCode = 1;
}

function snapshotOf(study: Study, snapshots: readonly Snapshot[], index: number | undefined): Snapshot {
  const inOrder = index === undefined ? undefined : snapshots[index];
  const snapshot =
    inOrder?.name === study.name ? inOrder : (snapshots.find(({ name }) => name === study.name) ?? inOrder);
  if (snapshot) return snapshot;
  throw new InputError(
    `The folder has no study called ${JSON.stringify(study.name)}. It has ${snapshots.map(({ name }) => JSON.stringify(name)).join(", ")}.`,
  );
}

/** The hashes of the study's tables now, and what may explain any difference. */
async function recompute(
  study: Study,
  snapshot: Snapshot,
  kind: Stored["kind"],
): Promise<{ hashes: Record<string, string>; causes: string[] }> {
  const given = Object.keys(study.overrides).length > 0;
  // The file is one of a site's published inputs, and a calibration's page comes from beside it.
  if (kind === "site" && !given && Object.keys(snapshot.overrides).length > 0)
    throw new InputError("This site was built with --parameters. Give verify the same file.");
  const parameters = { ...study.parameters, ...(given ? {} : snapshot.overrides) };
  const alone = await prepare({ ...study, parameters }, printWarning);
  const prepared = kind === "site" ? await withEnsembleInputs(alone) : alone;
  const inputs = Object.fromEntries(
    kind === "site" ? publishedInputs(prepared).map(({ file, sha256 }) => [file, sha256]) : prepared.inputHashes,
  );
  const causes = [
    ...inputChanges(snapshot.inputs, inputs).map((change) => `Inputs ${change}`),
    ...(snapshot.version === PACKAGE.version
      ? []
      : [`It was made by suiden ${snapshot.version}, and this is ${PACKAGE.version}.`]),
  ];
  return {
    hashes:
      kind === "site" ? hashesOf((await computeSite(prepared)).data) : await resultHashes(await runStudy(prepared)),
    causes,
  };
}

/** Pages and a calibration's files are not recomputed, but must still be as they were written. */
function alteredFiles(folder: string, { hashes }: Stored, recomputed: ReadonlySet<string>): string[] {
  return Object.entries(hashes)
    .filter(([path]) => !recomputed.has(path))
    .flatMap(([path, hash]) => {
      if (!existsSync(join(folder, path))) return [`${path} is missing`];
      return hashFile(join(folder, path), path) === hash ? [] : [`${path} was altered after it was written`];
    });
}
