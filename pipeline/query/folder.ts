import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../model/core/errors.js";
import { ENSEMBLE } from "../ensemble/folder.js";
import { displayPath, readBytes, readJsonIfAny, sha256 } from "../files.js";
import { RESULTS } from "../results/kind.js";

export interface ResultFolder {
  synthetic: boolean;
  /** Whether its study has bands of height, and so no map. */
  banded: boolean;
  /** The files that the manifest lists. */
  names: string[];
  /** Without their extension. */
  tables: string[];
  read(name: string): Uint8Array;
}

interface Manifest {
  format?: unknown;
  format_version: number;
  synthetic?: boolean;
  study?: { terrain?: { bands?: unknown } };
  files?: Record<string, string>;
  calibration_files?: Record<string, string>;
}

function notResults(folder: string): InputError {
  const shown = displayPath(folder);
  if (!existsSync(folder)) return new InputError(`${shown} does not exist. Name a folder that "suiden run" wrote.`);
  if (existsSync(join(folder, ENSEMBLE.marker)))
    return new InputError(
      `${shown} holds an unfinished ensemble. Run "suiden ensemble" again to finish and gather it.`,
    );
  const inner = join(folder, "results");
  const isAbove = readJsonIfAny(join(inner, RESULTS.marker));
  const fix = isAbove ? `Did you mean ${displayPath(inner)}?` : 'Name a folder that "suiden run" wrote.';
  return new InputError(`${shown} is no result folder: it has no readable ${RESULTS.marker} of suiden's. ${fix}`);
}

/** Any folder of tables that a command wrote. A file is checked against the manifest as it is read. */
export function openResults(folder: string): ResultFolder {
  const manifest = readJsonIfAny<Manifest>(join(folder, RESULTS.marker));
  if (!manifest?.files || !String(manifest.format).startsWith("suiden-")) throw notResults(folder);
  if (manifest.format_version > RESULTS.version)
    throw new InputError(`${displayPath(folder)} was written by a later suiden. Upgrade to read it.`);
  const hashes = { ...manifest.files, ...manifest.calibration_files };
  // A manifest may come from anyone, and its names become paths.
  const names = Object.keys(hashes).filter((name) => /^[\w-]+\.\w+$/.test(name));
  return {
    synthetic: manifest.synthetic === true,
    banded: manifest.study?.terrain?.bands !== undefined,
    names,
    tables: names.filter((name) => name.endsWith(".arrow")).map((name) => name.slice(0, -".arrow".length)),
    read(name) {
      const path = join(folder, name);
      const bytes = existsSync(path) ? readBytes(path, displayPath(path)) : undefined;
      if (bytes && sha256(bytes) === hashes[name]) return bytes;
      const fault = bytes ? "was changed after it was written" : "is missing";
      throw new InputError(`${displayPath(path)} ${fault}. Run the study again to replace it.`);
    },
  };
}
