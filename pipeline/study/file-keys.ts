/** Finds the keys of a study that name files, by their types. */
import { z } from "zod";
import { file, files } from "./values.js";
import { isTree, type Tree } from "./yaml-file.js";

/** `*` stands for any key. A key that takes `several` also takes globs. In a `group`, a bare path is its `file`. */
export interface FileKey {
  keys: string[];
  takes: "one" | "several" | "group";
}

export function fileKeysOf(schema: z.core.$ZodType, keys: string[] = []): FileKey[] {
  // A described copy of a type shares its definition.
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def === file._zod.def) return [{ keys, takes: "one" }];
  if (def === files._zod.def) return [{ keys, takes: "several" }];
  const group: FileKey[] = z.globalRegistry.get(schema)?.orPath ? [{ keys, takes: "group" }] : [];
  if ("innerType" in def) return [...group, ...fileKeysOf(def.innerType, keys)];
  if (def.type === "pipe") return [def.in, def.out].flatMap((side) => fileKeysOf(side, keys));
  if (def.type === "union") return def.options.flatMap((option) => fileKeysOf(option, keys));
  if (def.type === "record") return fileKeysOf(def.valueType, [...keys, "*"]);
  if (def.type !== "object") return [];
  return Object.entries(def.shape).flatMap(([key, child]) => fileKeysOf(child, [...keys, key]));
}

/** Replaces each path in a study's tree by the paths that `change` gives. */
export function mapFiles(
  tree: Tree,
  fileKeys: readonly FileKey[],
  change: (path: string, several: boolean, keys: string[]) => string[],
): void {
  const visit = (node: unknown, [key, ...rest]: string[], keys: string[], takes: FileKey["takes"]): void => {
    if (!isTree(node)) return;
    for (const name of key === "*" ? Object.keys(node) : [key]) {
      const value = node[name];
      const here = [...keys, name];
      const paths = [value].flat();
      if (rest.length > 0) visit(value, rest, here, takes);
      else if (!paths.every((path) => typeof path === "string")) continue;
      // Spelt out, so that a study that extends this one can add to the group.
      else if (takes === "group") node[name] = { file: value };
      else if (takes === "several") node[name] = [...new Set(paths.flatMap((path) => change(path, true, here)))];
      else if (typeof value === "string") node[name] = change(value, false, here)[0];
    }
  };
  for (const { keys, takes } of fileKeys) visit(tree, keys, [], takes);
}
