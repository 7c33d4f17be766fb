import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PARAMETER_NAMES, type Parameters } from "../../model/basin/parameters.js";
import { stepCount } from "../../model/core/steps.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { hashFile, sha256 } from "../files.js";
import { PACKAGE } from "../package.js";
import { datesOf } from "../prepare/period.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Run } from "../run.js";
import { describeScenario } from "../scenario/changes.js";
import { portableSettings } from "../study/study.js";
import { aquiferTables } from "./aquifer.js";
import { floodMaps, floodTables, floodWarnings } from "./floods.js";
import { type FolderKind, publish } from "./folder.js";
import { hruTables } from "./hru.js";
import { inputTables } from "./inputs.js";
import { irrigationTables } from "./irrigation.js";
import { RESULTS, RESULTS_VERSION } from "./kind.js";
import { SHAPES_FILE, shapesOf } from "./shapes.js";
import { fitTables, imagesTable, snowSurveysTable } from "./snow.js";
import { stormTables } from "./storms.js";
import { type ResultTable, toArrow, toCsv } from "./table.js";
import * as tables from "./tables.js";

const GRIDS_FILE = "grids.nc";

export type Files = Record<string, Uint8Array | string>;

export function asArrowAndCsv(named: Record<string, ResultTable>): Files {
  return Object.fromEntries(
    Object.entries(named).flatMap(([name, table]) => [
      [`${name}.arrow`, toArrow(table)],
      [`${name}.csv`, toCsv(table)],
    ]),
  );
}

/** Every table of a run. The small ones are also written as CSV. */
export function resultTables(run: Run): Record<"small" | "arrowOnly", Record<string, ResultTable>> {
  const { prepared } = run;
  const small = {
    flow: tables.flowTable(run),
    balance: tables.balanceTable(run.simulation.balance),
    scores: tables.scoresTable(run.scores),
    points: tables.pointsTable(prepared),
    cells: tables.cellsTable(run),
    ...irrigationTables(run),
    ...tables.qualityTables(prepared),
    ...(prepared.study.snow_surveys && { snow_surveys: snowSurveysTable(run) }),
    ...(prepared.study.snow?.images && { snow_images: imagesTable(run) }),
    ...fitTables(prepared),
    ...floodTables(run),
    ...stormTables(run),
    ...hruTables(run),
    ...aquiferTables(run),
  };
  const arrowOnly = {
    basin: tables.basinTable(run),
    parameters: tables.parametersTable(run),
    stations: tables.stationsTable(prepared),
    weather: tables.weatherTable(prepared),
    ...inputTables(run),
    ...tables.coverageTables(prepared),
  };
  return { small, arrowOnly };
}

export function resultFiles(run: Run): Files {
  const { small, arrowOnly } = resultTables(run);
  const shapes = shapesOf(run.prepared);
  return {
    ...asArrowAndCsv(small),
    ...Object.fromEntries(Object.entries(arrowOnly).map(([name, table]) => [`${name}.arrow`, toArrow(table)])),
    ...floodMaps(run),
    ...(shapes && { [SHAPES_FILE]: JSON.stringify(shapes) }),
    "state.json": JSON.stringify(run.state),
  };
}

/** Writes the files that are too large to hold in memory, and gives their hashes. */
async function writeLargeFiles(folder: string, run: Run): Promise<Record<string, string>> {
  const { grids } = run.prepared.study;
  if (!grids) return {};
  const path = join(folder, GRIDS_FILE);
  await (await import("./grids.js")).writeGrids(path, run, grids);
  return { [GRIDS_FILE]: hashFile(path, GRIDS_FILE) };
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
    warnings: [...warnings, ...floodWarnings(run), ...(run.storms?.warnings ?? [])],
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
  named: Record<string, ResultTable>,
  settings: object,
): Promise<void> {
  const files = asArrowAndCsv(named);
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
