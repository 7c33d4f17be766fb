import { join } from "node:path";
import { PARAMETER_NAMES, type Parameters } from "../../model/basin/parameters.js";
import { stepCount } from "../../model/core/steps.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { arranged, FEATURES, gathered } from "../features.js";
import { hashFile, withTemporaryFolder, writeFiles } from "../files.js";
import { datesOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import { describeScenario } from "../scenario/changes.js";
import { portableSettings } from "../study/settings.js";
import { type TableSpec, tableFiles } from "./columns.js";
import { hashesOf, markerHead, publish } from "./folder.js";
import { RESULTS } from "./kind.js";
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
export function resultHashes(run: Run): Promise<Record<string, string>> {
  const hashes = hashesOf(resultFiles(run));
  return withTemporaryFolder("results", async (folder) => ({ ...hashes, ...(await writeLargeFiles(folder, run)) }));
}

/** Nothing in it depends on when or where the run was made. */
function manifestOf(run: Run, hashes: Record<string, string>, lasting: Files): object {
  const { prepared, parameters } = run;
  const { study, setup, fallbacks, warnings, inputHashes } = prepared;
  return {
    ...markerHead(RESULTS),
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

/** What a manifest says of the study that a folder's tables come from without a whole run. */
export function originOf({ study, inputHashes }: Prepared, settings: object): object {
  const inputs = Object.fromEntries(inputHashes);
  return { synthetic: study.synthetic, ...settings, study: portableSettings(study), inputs };
}

/** `lasting` files, those of a calibration, are kept like a user's own when a plain run later replaces the folder. */
export function writeResults(folder: string, run: Run, lasting: Files = {}): Promise<void> {
  const files = resultFiles(run);
  return publish(folder, RESULTS, async (draft) => {
    const hashes = { ...hashesOf(files), ...(await writeLargeFiles(draft, run)) };
    const manifest = `${JSON.stringify(manifestOf(run, hashes, lasting), null, 2)}\n`;
    writeFiles(draft, { ...files, ...lasting, [RESULTS.marker]: manifest });
  });
}
