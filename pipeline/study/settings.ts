import type { z } from "zod";
import type { Parameters } from "../../model/basin/parameters.js";
import { portablePath } from "../files.js";
import { type FileKey, mapFiles } from "./file-keys.js";
import type { StudySettings } from "./schema.js";
import type { Tree, YamlFile } from "./yaml-file.js";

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
  fileKeys: readonly FileKey[];
}

/** A study as the feature with these keys sees it. */
export type StudyWith<Keys extends z.ZodRawShape> = Study & z.output<z.ZodObject<Keys>>;

/** A copy of a study's keys alone, with each path as `change` gives it. */
function settingsOf(study: Study, change: (path: string) => string): Tree {
  const { folder: _, overrides: __, sources: ___, missingFiles: ____, fileKeys, ...settings } = study;
  const tree: Tree = structuredClone(settings);
  mapFiles(tree, fileKeys, (path) => [change(path)]);
  return tree;
}

/** Every file that the study reads. */
export function filesOf(study: Study): string[] {
  const paths = study.sources.map(({ path }) => path);
  settingsOf(study, (path) => {
    paths.push(path);
    return path;
  });
  return paths;
}

/** The study's settings with paths from its folder, as the manifest records them. */
export function portableSettings(study: Study): Tree {
  return settingsOf(study, (path) => portablePath(study.folder, path));
}
