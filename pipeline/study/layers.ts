import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { InputError } from "../../model/core/errors.js";
import { displayPath } from "../files.js";
import { mapFiles } from "./file-keys.js";
import { FILE_KEYS } from "./format.js";
import { ParameterFile } from "./parameter-file.js";
import { isTree, type KeyPath, type Tree, valueAt, YamlFile } from "./yaml-file.js";

/** A study's keys, which are a whole file or lie under some keys of one. */
export interface Layer {
  file: YamlFile;
  at: readonly string[];
}

/** The trees of a layer and of those that it extends, and the files that they came from. */
export class Stack {
  /** Both from the top. */
  readonly layers: Layer[] = [];
  readonly trees: Tree[] = [];
  readonly parameterFiles: YamlFile[] = [];

  /** It ends above any layer of `beneath`, which would otherwise undo what lies between the two. */
  constructor(top: Layer, beneath?: Stack) {
    for (let layer: Layer | undefined = top; layer && !beneath?.holds(layer); ) {
      if (this.holds(layer))
        throw new InputError(
          `${displayPath(layer.file.path)} extends itself, directly or through another study. Remove one "extends".`,
        );
      layer = this.add(layer);
    }
  }

  over(base: Tree): Tree {
    return this.trees.reduceRight(merge, base);
  }

  placeOf(keys: KeyPath): string | undefined {
    return this.layers.map(({ file, at }) => file.placeOf([...at, ...keys])).find(Boolean);
  }

  private holds({ file, at }: Layer): boolean {
    const path = realpathSync(file.path);
    return this.layers.some((own) => own.at.length === at.length && realpathSync(own.file.path) === path);
  }

  /** Returns the layer that this one extends. */
  private add(layer: Layer): Layer | undefined {
    const { file, at } = layer;
    const folder = dirname(file.path);
    const { extends: base, ...tree } = structuredClone(at.reduce((node, key) => node[key] as Tree, file.tree));
    if (base != null && typeof base !== "string")
      throw new InputError(`${file.placeOf([...at, "extends"])}: extends must be one study's path.`);
    if (typeof tree.parameters === "string") {
      const read = new ParameterFile(resolve(folder, tree.parameters));
      this.parameterFiles.push(read);
      tree.parameters = read.values;
    }
    mapFiles(tree, FILE_KEYS, (pattern, several) => locate(folder, pattern, several));
    this.layers.push(layer);
    this.trees.push(tree);
    return base ? { file: new YamlFile(findStudyFile(resolve(folder, base))), at: [] } : undefined;
  }
}

/** A program's keys, as if they stood in the study's file, so that their paths start at its folder. */
export function givenKeys(study: YamlFile, keys: Tree): Layer {
  const tree = { keys };
  const placeOf = (path: KeyPath): string | undefined =>
    path.length > 1 && valueAt(tree, path.map(String)) !== undefined ? "The keys given" : undefined;
  return { file: Object.assign(Object.create(study), { tree, placeOf, warnings: [] }), at: ["keys"] };
}

export function findStudyFile(location: string): string {
  const path = resolve(location);
  if (!existsSync(path))
    throw new InputError(`${displayPath(path)}: there is no such study. Name a study file or its folder.`);
  if (!statSync(path).isDirectory()) return path;
  const file = ["study.yaml", "study.yml"].map((name) => join(path, name)).find(existsSync);
  if (!file) throw new InputError(`${displayPath(path)} has no study.yaml. Start one with "suiden init".`);
  return file;
}

/** A glob that matches nothing stays as it is, and is then reported like any missing file. */
export function locate(folder: string, pattern: string, several: boolean): string[] {
  const slashed = pattern.replaceAll("\\", "/");
  const literal = resolve(folder, slashed);
  if (!several || existsSync(literal) || !isDynamicPattern(slashed)) return [literal];
  const matches = globSync(slashed, { cwd: folder, absolute: true }).map((match) => resolve(match));
  // Numbers sort by value, so that normals_2 comes before normals_10.
  const sortKey = (file: string): string => file.replace(/\d+/g, (digits) => digits.padStart(12, "0"));
  return matches.length > 0 ? matches.sort((a, b) => (sortKey(a) < sortKey(b) ? -1 : 1)) : [literal];
}

/** Groups of keys merge, anything else is replaced, and null removes a key. */
export function merge(base: Tree, overlay: Tree): Tree {
  const merged = new Map(Object.entries(base));
  for (const [key, value] of Object.entries(overlay)) {
    const under = merged.get(key);
    if (value === null) merged.delete(key);
    else merged.set(key, isTree(value) ? merge(isTree(under) ? under : {}, value) : value);
  }
  return Object.fromEntries(merged);
}
