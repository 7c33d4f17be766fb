import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import type { WholeStudy } from "../features.js";
import { displayPath } from "../files.js";
import { mapFiles } from "./file-keys.js";
import { FILE_KEYS, resolvedStudySchema } from "./format.js";
import { findStudyFile, givenKeys, type Layer, merge, Stack } from "./layers.js";
import { ParameterFile } from "./parameter-file.js";
import { LATEST_STUDY_VERSION, type StudySettings } from "./schema.js";
import type { Study } from "./settings.js";
import { problemsOfTerrain } from "./terrain-rules.js";
import { validate } from "./validate.js";
import { describeUpgrade, VERSIONS, type Versions, withVersionDefaults } from "./versions.js";
import { type KeyPath, type Tree, YamlFile } from "./yaml-file.js";

/** `location` is a study file or its folder. `keys` are laid over it, and `parameters`, or their file, over those. */
export function readStudy(
  location: string,
  parameters?: string | Partial<Parameters>,
  versions = VERSIONS,
  keys?: Tree,
): WholeStudy {
  const file = new YamlFile(findStudyFile(location));
  const own = new Stack({ file, at: [] });
  const stacks = keys ? [new Stack(givenKeys(file, keys), own), own] : [own];
  const given = typeof parameters === "string" ? [new ParameterFile(resolve(parameters))] : [];
  const overrides = typeof parameters === "string" ? given[0].values : (parameters ?? {});
  const stated = stacks.reduceRight<Tree>((under, stack) => stack.over(under), {});
  const study = resolveStudy(merge(stated, { parameters: overrides }), stacks, versions);
  return { ...study, sources: [...study.sources, ...given], overrides };
}

/** The study under some layers, each of which acts as if it extended those before. `pinned` are the parameters that they name. */
export function overlayStudy(
  study: Study,
  overlays: readonly Layer[],
  versions = VERSIONS,
): { study: Study; pinned: string[] } {
  const { own, stated } = statedKeys(study);
  const stacks = overlays.map((overlay) => new Stack(overlay, own));
  const tree = stacks.reduce<Tree>((under, stack) => stack.over(under), stated);
  return {
    study: { ...resolveStudy(tree, [own, ...stacks].reverse(), versions), overrides: study.overrides },
    pinned: stacks.flatMap(({ trees }) => trees.flatMap(({ parameters }) => Object.keys(parameters ?? {}))),
  };
}

/** What the latest version would change for an older study, in one line. */
export function upgradeNotice(study: Study, versions = VERSIONS): string | undefined {
  const { own, stated } = statedKeys(study);
  return describeUpgrade(study, resolveStudy({ ...stated, version: LATEST_STUDY_VERSION }, [own], versions), versions);
}

/** A study's keys without any default, so that another version can be laid over them. */
function statedKeys({ sources, overrides }: Study): { own: Stack; stated: Tree } {
  const own = new Stack({ file: sources[0], at: [] });
  return { own, stated: merge(own.over({}), { parameters: overrides }) };
}

/** `stacks` are from the top, and the last is the study's own. */
function resolveStudy(tree: Tree, stacks: readonly Stack[], versions: Versions): Omit<Study, "overrides"> {
  const own = stacks[stacks.length - 1];
  const placeOf = (keys: KeyPath): string =>
    stacks.map((stack) => stack.placeOf(keys)).find(Boolean) ?? placeOf(keys.slice(0, -1));
  const missingFiles = new Map<string, string>();
  mapFiles(structuredClone(tree), FILE_KEYS, (file, _, keys) => {
    if (existsSync(file)) return [file];
    const origin =
      placeOf(keys) === own.placeOf(keys) || stacks.length === 1
        ? "the study's folder"
        : "the folder of the file that names them";
    missingFiles.set(
      file,
      `${placeOf(keys)}: ${keys.join(".")} names ${displayPath(file)}, but there is no such file. Paths start at ${origin}.`,
    );
    return [file];
  });
  const problems = problemsOfTerrain(tree, placeOf);
  let settings: StudySettings;
  try {
    settings = withVersionDefaults(
      tree,
      (keys) => validate(resolvedStudySchema, keys, placeOf) as StudySettings,
      versions,
    );
  } catch (error) {
    throw error instanceof InputError
      ? new InputError([...error.problems, ...problems, ...missingFiles.values()])
      : error;
  }
  if (problems.length > 0) throw new InputError([...problems, ...missingFiles.values()]);
  const folder = dirname(own.layers[0].file.path);
  const sources = [...stacks]
    .reverse()
    .flatMap(({ layers, parameterFiles }) => [...layers.map(({ file }) => file), ...parameterFiles]);
  return { ...settings, name: settings.name ?? basename(folder), folder, sources, missingFiles, fileKeys: FILE_KEYS };
}
