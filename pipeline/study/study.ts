import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import type { Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { displayPath, portablePath } from "../files.js";
import { findStudyFile, type Layer, mapFiles, merge, Stack } from "./layers.js";
import { readParameterFile } from "./parameter-file.js";
import { resolvedStudySchema, type StudySettings, tabulatedStudySchema } from "./schema.js";
import { validate } from "./validate.js";
import { isTree, type KeyPath, type Tree, YamlFile } from "./yaml-file.js";

export { mapFiles };

/** A study with its bases merged, its defaults filled, and every file named by its full path. */
export interface Study extends StudySettings {
  name: string;
  /** The study file's folder. */
  folder: string;
  /** The parameter values that were laid over its own. */
  overrides: Partial<Parameters>;
  /** The study files and parameter files that it was read from. */
  sources: YamlFile[];
  /** The problem with each file that it names in vain. They are reported with those of the other files. */
  missingFiles: Map<string, string>;
}

/** `location` is a study file or its folder. `parameterFile` overlays the study's own parameters. */
export function readStudy(location: string, parameterFile?: string): Study {
  const own = new Stack({ file: new YamlFile(findStudyFile(location)), at: [] });
  const given = parameterFile ? readParameterFile(resolve(parameterFile)) : undefined;
  const overrides = given?.values ?? {};
  const study = resolveStudy(merge(own.over({}), { parameters: overrides }), [own]);
  return { ...study, sources: [...study.sources, ...(given ? [given.file] : [])], overrides };
}

/** The study under some layers, each of which acts as if it extended those before. `pinned` are the parameters that they name. */
export function overlayStudy(study: Study, overlays: readonly Layer[]): { study: Study; pinned: string[] } {
  const own = new Stack({ file: study.sources[0], at: [] });
  const stacks = overlays.map((overlay) => new Stack(overlay, own));
  const tree = stacks.reduce<Tree>((under, stack) => stack.over(under), {
    ...own.over({}),
    parameters: study.parameters,
  });
  return {
    study: { ...resolveStudy(tree, [own, ...stacks].reverse()), overrides: study.overrides },
    pinned: stacks.flatMap(({ trees }) => trees.flatMap(({ parameters }) => Object.keys(parameters ?? {}))),
  };
}

/** `stacks` are from the top, and the last is the study's own. */
function resolveStudy(tree: Tree, stacks: readonly Stack[]): Omit<Study, "overrides"> {
  const own = stacks[stacks.length - 1];
  const placeOf = (keys: KeyPath): string =>
    stacks.map((stack) => stack.placeOf(keys)).find(Boolean) ?? placeOf(keys.slice(0, -1));
  const missingFiles = new Map<string, string>();
  mapFiles(structuredClone(tree), (file, _, keys) => {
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
  const tabulated = tree.model === "hru" && isTree(tree.hru) && tree.hru.subbasins !== undefined;
  let settings: StudySettings;
  try {
    settings = validate(tabulated ? tabulatedStudySchema : resolvedStudySchema, tree, placeOf);
  } catch (error) {
    throw error instanceof InputError ? new InputError([...error.problems, ...missingFiles.values()]) : error;
  }
  const folder = dirname(own.layers[0].file.path);
  const sources = [...stacks]
    .reverse()
    .flatMap(({ layers, parameterFiles }) => [...layers.map(({ file }) => file), ...parameterFiles]);
  return { ...settings, name: settings.name ?? basename(folder), folder, sources, missingFiles };
}

/** Every file that the study reads. */
export function filesOf({ sources, missingFiles: _, ...settings }: Study): string[] {
  const paths = sources.map(({ path }) => path);
  mapFiles(structuredClone(settings), (path) => {
    paths.push(path);
    return [path];
  });
  return paths;
}

/** The study's settings with paths from its folder, as the manifest records them. */
export function portableSettings({ folder, sources: _, missingFiles: __, overrides: ___, ...settings }: Study): Tree {
  const tree: Tree = structuredClone(settings);
  mapFiles(tree, (path) => [portablePath(folder, path)]);
  return tree;
}
