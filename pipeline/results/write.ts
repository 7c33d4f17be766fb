import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PARAMETER_NAMES, type Parameters } from "../../model/basin/parameters.js";
import { stepCount } from "../../model/core/steps.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { arranged, FEATURES, gathered } from "../features.js";
import { hashFile, sha256 } from "../files.js";
import { PACKAGE } from "../package.js";
import { datesOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import { describeScenario } from "../scenario/changes.js";
import { portableSettings } from "../study/settings.js";
import { type TableSpec, tableFiles } from "./columns.js";
import { type FolderKind, publish } from "./folder.js";
import { RESULTS, RESULTS_VERSION } from "./kind.js";
import type { Run } from "./run.js";
import { SHAPES_FILE, shapesOf } from "./shapes.js";
import type { Files } from "./table.js";
import { TABLES } from "./tables.js";

/** Every table that a run can have. */
export const RESULT_TABLES = arranged<TableSpec<Run>>(
  TABLES,
  gathered(({ tables }) => tables),
  "basin",
);

export function resultMaps(run: Run): Record<string, Uint8Array> {
  return gathered((feature) => feature.maps?.(run));
}

export function resultFiles(run: Run): Files {
  const shapes = shapesOf(run.prepared);
  return {
    ...tableFiles(RESULT_TABLES, run),
    ...resultMaps(run),
    ...(shapes && { [SHAPES_FILE]: JSON.stringify(shapes) }),
    "state.json": JSON.stringify(run.state),
  };
}

/** Writes the files that are too large to hold in memory, and gives their hashes. */
async function writeLargeFiles(folder: string, run: Run): Promise<Record<string, string>> {
  const names = [];
  for (const feature of FEATURES) names.push(...((await feature.write?.(folder, run)) ?? []));
  return Object.fromEntries(names.map((name) => [name, hashFile(join(folder, name), name)]));
}

/** The hash of each file that the run's folder would have. */
export async function resultHashes(run: Run): Promise<Record<string, string>> {
  const folder = mkdtempSync(join(tmpdir(), "suiden-results-"));
  try {
    return { ...hashesOf(resultFiles(run)), ...(await writeLargeFiles(folder, run)) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Nothing in it depends on when or where the run was made. */
function manifestOf(run: Run, hashes: Record<string, string>, lasting: Files): object {
  const { prepared, parameters } = run;
  const { study, setup, fallbacks, warnings, inputHashes } = prepared;
  return {
    format: RESULTS.format,
    format_version: RESULTS_VERSION,
    version: PACKAGE.version,
    synthetic: study.synthetic,
    scenario: describeScenario(study),
    cells: setup.cells.count,
    steps: stepCount(setup),
    area_km2: totalAreaM2(setup.cells) / 1e6,
    study: { ...portableSettings(study), period: { ...study.period, ...datesOf(setup.period) }, parameters },
    parameter_overrides: overridesOf(run),
    fallbacks,
    warnings: [...warnings, ...run.warnings],
    inputs: Object.fromEntries(inputHashes),
    files: hashes,
    calibration_files: hashesOf(lasting),
  };
}

/** The values that came from `--parameters` or from a calibration, which `verify` needs beside the study. */
export function overridesOf({ prepared, parameters }: Pick<Run, "prepared" | "parameters">): Partial<Parameters> {
  const fitted = PARAMETER_NAMES.filter((name) => parameters[name] !== prepared.parameters[name]);
  return { ...prepared.study.overrides, ...Object.fromEntries(fitted.map((name) => [name, parameters[name]])) };
}

export function hashesOf(files: Files): Record<string, string> {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [name, sha256(content)]));
}

/** A folder of tables that come from a study without a whole run. `settings` go into its manifest. */
export function writeTables(
  folder: string,
  kind: FolderKind,
  { study, inputHashes }: Prepared,
  files: Files,
  settings: object,
): Promise<void> {
  const manifest = {
    format: kind.format,
    format_version: RESULTS_VERSION,
    version: PACKAGE.version,
    synthetic: study.synthetic,
    ...settings,
    study: portableSettings(study),
    inputs: Object.fromEntries(inputHashes),
    files: hashesOf(files),
  };
  return publish(folder, kind, (draft) => {
    for (const [name, content] of Object.entries({ ...files, [kind.marker]: JSON.stringify(manifest, null, 2) }))
      writeFileSync(join(draft, name), content);
  });
}

/** `lasting` files, those of a calibration, are kept like a user's own when a plain run later replaces the folder. */
export function writeResults(folder: string, run: Run, lasting: Files = {}): Promise<void> {
  const files = resultFiles(run);
  return publish(folder, RESULTS, async (draft) => {
    const hashes = { ...hashesOf(files), ...(await writeLargeFiles(draft, run)) };
    for (const [name, content] of Object.entries({ ...files, ...lasting })) writeFileSync(join(draft, name), content);
    writeFileSync(join(draft, RESULTS.marker), `${JSON.stringify(manifestOf(run, hashes, lasting), null, 2)}\n`);
  });
}
