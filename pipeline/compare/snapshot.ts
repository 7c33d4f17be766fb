import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { z } from "zod";
import { InputError } from "../../model/core/errors.js";
import type { DateRange, ScoreRow, Summary } from "../../presentation/study.js";
import { displayPath, readBytes } from "../files.js";
import { RESULTS } from "../results/kind.js";
import { SITE } from "../site/build.js";
import { inflate } from "../site/compress.js";
import { sectionFolder } from "../site/stage.js";

/** One study's results, as a result folder or a site holds them. */
export interface Snapshot {
  name: string;
  version: string;
  period: DateRange;
  /** The SHA-256 of each. */
  inputs: Record<string, string>;
  /** A site does not publish them. */
  settings?: Record<string, unknown>;
  parameters: Record<string, number>;
  /** What was laid over the study's own parameters. */
  overrides: Record<string, number>;
  /** The path of each table, by its name with the extension. */
  tables: Map<string, string>;
  scores(): ScoreRow[];
  balance(): Record<string, number>[];
  flow(): { gauge: string; time: number; simulated_m3s: number }[];
}

export interface Stored {
  kind: "results" | "site";
  studies: Snapshot[];
  /** The SHA-256 that each file had when it was written, by its path in the folder. */
  hashes: Record<string, string>;
}

const numbers = z.record(z.string(), z.number());
const hashes = z.record(z.string(), z.string());
const MANIFEST = z.object({
  version: z.string(),
  study: z.looseObject({
    name: z.string(),
    period: z.looseObject({ start: z.string(), end: z.string() }),
    parameters: numbers,
  }),
  parameter_overrides: numbers,
  inputs: hashes,
  files: hashes,
  calibration_files: hashes,
});
const SITE_MARKER = z.object({ hashes, studies: z.array(z.object({ parameter_overrides: numbers })) });

function parseFile<Result>(path: string, parse: (bytes: Uint8Array) => Result): Result {
  const bytes = readBytes(path, displayPath(path));
  try {
    return parse(bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${displayPath(path)} is cut off or damaged. Run the study again to replace it.`);
  }
}

function readJson<Shape>(path: string, schema: z.ZodType<Shape>, latestVersion?: number): Shape {
  return parseFile(path, (bytes) => {
    const json = JSON.parse(Buffer.from(bytes).toString());
    if (latestVersion && json.format_version > latestVersion)
      throw new InputError(`${displayPath(path)} was written by a later suiden. Upgrade to read it.`);
    return schema.parse(json);
  });
}

function readRows<Row>(path: string): Row[] {
  return parseFile(path, (bytes) =>
    tableFromIPC(inflate(bytes))
      .toArray()
      .map((row) => row.toJSON()),
  );
}

function isMarked(folder: string, { marker, format }: typeof SITE): boolean {
  return (
    existsSync(join(folder, marker)) && readFileSync(join(folder, marker), "utf8").slice(0, 200).includes(`"${format}"`)
  );
}

export function readStored(folder: string): Stored {
  if (isMarked(folder, RESULTS)) return readResults(folder);
  if (isMarked(folder, SITE)) return readSite(folder);
  throw new InputError(
    `${displayPath(folder)} is neither a result folder nor a site of suiden's. Name a folder that run, calibrate or build wrote.`,
  );
}

function readResults(folder: string): Stored {
  const manifest = readJson(join(folder, RESULTS.marker), MANIFEST, RESULTS.version);
  const { parameters, ...settings } = manifest.study;
  const snapshot: Snapshot = {
    name: settings.name,
    version: manifest.version,
    period: settings.period,
    inputs: manifest.inputs,
    settings,
    parameters,
    overrides: manifest.parameter_overrides,
    tables: new Map(Object.keys(manifest.files).map((name) => [name, join(folder, name)])),
    scores: () => readRows(join(folder, "scores.arrow")),
    balance: () => readRows(join(folder, "balance.arrow")),
    flow: () => readRows(join(folder, "flow.arrow")),
  };
  return { kind: "results", studies: [snapshot], hashes: { ...manifest.files, ...manifest.calibration_files } };
}

function readSite(folder: string): Stored {
  const marker = readJson(join(folder, SITE.marker), SITE_MARKER, SITE.version);
  const studies = marker.studies.map(({ parameter_overrides }, index): Snapshot => {
    const results = join("_file", sectionFolder(index), "results");
    const published = Object.keys(marker.hashes).filter((path) => join(path, "..") === results);
    // Framework puts a hash of its own before each file's extension.
    const tables = new Map(
      published.map((path) => [path.replace(/.*\/(.+)\.[\da-f]{8}(\.\w+)$/, "$1$2"), join(folder, path)]),
    );
    const summary = readJson(
      tables.get("summary.json") ?? join(folder, results, "summary.json"),
      z.custom<Summary>((json) => Array.isArray((json as Summary).inputs)),
    );
    return {
      ...summary,
      inputs: Object.fromEntries(summary.inputs.map(({ file, sha256 }) => [file, sha256])),
      overrides: parameter_overrides,
      tables,
      scores: () => summary.scores,
      balance: () => summary.balance,
      flow: () => readRows(tables.get("flow.arrows") ?? join(folder, results, "flow.arrows")),
    };
  });
  return { kind: "site", studies, hashes: marker.hashes };
}

/** What a folder held before it is replaced, read at once. Undefined if there is nothing to compare with. */
export function rememberStored(folder: string): Stored | undefined {
  try {
    if (!existsSync(folder) || readdirSync(folder).length === 0) return undefined;
    const stored = readStored(folder);
    const studies = stored.studies.map((study) => {
      const [scores, balance, flow] = [study.scores(), study.balance(), study.flow()];
      return { ...study, scores: () => scores, balance: () => balance, flow: () => flow };
    });
    return { ...stored, studies };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
