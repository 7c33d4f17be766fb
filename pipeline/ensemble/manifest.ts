import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { quote } from "../../loaders/text.js";
import {
  BASE_SCENARIO,
  OBSERVED_CLIMATE,
  OWN_PARAMETERS,
  SURFACE_SCENARIO,
} from "../../model/analysis/ensemble/result.js";
import type { Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { GOOD_SET_FILES, goodSets } from "../calibration/good-sets.js";
import { displayPath, portablePath } from "../files.js";
import { Findings } from "../findings.js";
import { type Layer, locate } from "../study/layers.js";
import { ParameterFile } from "../study/parameter-file.js";
import type { Study } from "../study/settings.js";
import { readStudy } from "../study/study.js";
import { nearestWord, validate } from "../study/validate.js";
import { type KeyPath, type Tree, YamlFile } from "../study/yaml-file.js";
import { type ManifestSettings, manifestSchema } from "./schema.js";

/** Each map begins with what changes nothing. */
export interface Manifest {
  file: YamlFile;
  studyPath: string;
  scenarios: Map<string, Layer[]>;
  climates: Map<string, Layer[]>;
  /** For each climate, the one that its members are measured from. */
  baselines: Map<string, string>;
  parameterSets: Map<string, Partial<Parameters>>;
  surface: ManifestSettings["surface"];
  /** Where the parameter sets came from. */
  setFiles: string[];
  parameterFiles: ParameterFile[];
  warnings: string[];
}

const RESERVED = { scenarios: [BASE_SCENARIO, SURFACE_SCENARIO], climates: [OBSERVED_CLIMATE] };

function placeIn(file: YamlFile, keys: KeyPath): string {
  return file.placeOf(keys) ?? placeIn(file, keys.slice(0, -1));
}

function existing(file: YamlFile, keys: readonly string[], path: string): string {
  if (existsSync(path)) return path;
  throw new InputError(
    `${placeIn(file, keys)}: ${keys.join(".")} names ${displayPath(path)}, which does not exist. Paths start at the manifest's folder.`,
  );
}

function named(file: YamlFile, keys: readonly string[], path: string): string {
  return existing(file, keys, locate(dirname(file.path), path, false)[0]);
}

/** Throws one `InputError` with every problem. What is wrong within an overlay shows once it is laid on a study. */
export async function readManifest(path: string): Promise<Manifest> {
  const file = new YamlFile(resolve(path));
  const settings = validate(manifestSchema, file.tree, (keys) => placeIn(file, keys));
  const findings = new Findings();
  const scenarios = await readOverlays(file, "scenarios", findings);
  const climates = await readOverlays(file, "climates", findings);
  const baselines = chooseBaselines(file, settings.baselines, [...climates.keys()], findings);
  const sets = await readSets(file, settings.parameter_sets, findings);
  if (findings.problems.length > 0) throw new InputError(findings.problems);
  const [studyPath] = locate(dirname(file.path), settings.study, false);
  const warnings = [...file.warnings, ...findings.warnings];
  return { file, studyPath, scenarios, climates, baselines, ...sets, surface: settings.surface, warnings };
}

export function studyOf({ file, studyPath }: Manifest, parameterFile?: string): Study {
  return readStudy(existing(file, ["study"], studyPath), parameterFile);
}

async function readOverlays(
  file: YamlFile,
  key: keyof typeof RESERVED,
  findings: Findings,
): Promise<Map<string, Layer[]>> {
  const overlays = new Map<string, Layer[]>([[RESERVED[key][0], []]]);
  for (const [name, overlay] of Object.entries((file.tree[key] ?? {}) as Tree)) {
    const at = [key, name];
    const layer = await findings.attempt((): Layer => {
      if (name.trim() === "" || RESERVED[key].includes(name))
        throw new InputError(
          `${placeIn(file, at)}: the name ${quote(name)} is blank or is one of suiden's own. Choose another.`,
        );
      return typeof overlay === "string" ? { file: new YamlFile(named(file, at, overlay)), at: [] } : { file, at };
    });
    overlays.set(name, layer ? [layer] : []);
  }
  return overlays;
}

/** The observed weather unless stated. A climate that is another's baseline is its own as well. */
function chooseBaselines(
  file: YamlFile,
  stated: Record<string, string>,
  climates: readonly string[],
  { problems }: Findings,
): Map<string, string> {
  const pairs = Object.entries(stated);
  for (const pair of pairs)
    for (const name of pair.filter((other) => !climates.includes(other)))
      problems.push(
        `${placeIn(file, ["baselines", pair[0]])}: there is no climate ${quote(name)}. Did you mean ${quote(nearestWord(name, climates))}?`,
      );
  const fallback = (name: string): string => (Object.values(stated).includes(name) ? name : OBSERVED_CLIMATE);
  return new Map([...climates.map((name): [string, string] => [name, fallback(name)]), ...pairs]);
}

async function readSets(
  file: YamlFile,
  { files, calibration, count, tolerance }: ManifestSettings["parameter_sets"],
  findings: Findings,
): Promise<Pick<Manifest, "parameterSets" | "setFiles" | "parameterFiles">> {
  const folder = dirname(file.path);
  const parameterSets: Manifest["parameterSets"] = new Map([[OWN_PARAMETERS, {}]]);
  const add = (name: string, values: Partial<Parameters>): void =>
    void parameterSets.set(parameterSets.has(name) ? `${name} (${parameterSets.size})` : name, values);
  const setFiles = [...new Set(files.flatMap((pattern) => locate(folder, pattern, true)))];
  const parameterFiles: ParameterFile[] = [];
  for (const path of setFiles)
    await findings.attempt(() =>
      parameterFiles.push(new ParameterFile(existing(file, ["parameter_sets", "files"], path))),
    );
  for (const { path, values } of parameterFiles) add(portablePath(folder, path), values);
  const keys = ["parameter_sets", "calibration"];
  if (calibration === undefined) {
    for (const key of ["count", "tolerance"].filter((other) => file.placeOf(["parameter_sets", other])))
      findings.problems.push(
        `${placeIn(file, ["parameter_sets", key])}: parameter_sets.${key} needs a calibration. Name its folder.`,
      );
    return { parameterSets, setFiles, parameterFiles };
  }
  await findings.attempt(() => {
    const fitted = named(file, keys, calibration);
    const sets = goodSets(fitted, count, tolerance);
    for (const { run, values } of sets) add(`run ${run}`, values);
    setFiles.push(...GOOD_SET_FILES.map((name) => join(fitted, name)));
    if (sets.length < count)
      findings.warn(
        `Of the ${count} parameter sets asked for, the calibration has ${sets.length} within ${tolerance} of its objective. Widen parameter_sets.tolerance, or calibrate with more runs.`,
      );
  });
  return { parameterSets, setFiles, parameterFiles };
}
