import { closest, distance } from "fastest-levenshtein";
import { z } from "zod";
import { InputError } from "../../model/core/errors.js";
import type { KeyPath } from "./yaml-file.js";

export interface JsonSchema {
  type?: string;
  properties?: Record<string, JsonSchema>;
  additionalProperties?: JsonSchema | boolean;
  required?: string[];
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  enum?: unknown[];
  default?: unknown;
  description?: string;
  /** Its keys are a list of names, which the docs give elsewhere. */
  table?: boolean;
}

export function toJsonSchema(schema: z.ZodType): JsonSchema {
  return z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }) as JsonSchema;
}

/** Checks a tree, and words each fault with the place that `placeOf` finds for its key. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  tree: unknown,
  placeOf: (keys: KeyPath) => string,
): z.output<Schema> {
  const result = schema.safeParse(tree, { error: plainWords });
  if (result.success) return result.data;
  const known = toJsonSchema(schema);
  const problems = result.error.issues.flatMap((issue) => {
    if (issue.code === "unrecognized_keys") {
      return issue.keys.map((key) => `${placeOf([...issue.path, key])}: ${unknownKey(known, issue.path, key)}`);
    }
    const value = issue.path.reduce<unknown>(
      // One item may stand for a list of one.
      (node, key) =>
        key === 0 && !Array.isArray(node) ? node : (node as Record<PropertyKey, unknown> | undefined)?.[key],
      tree,
    );
    const fault = value === undefined ? "is missing. Add it" : issue.message;
    const given =
      value === undefined || typeof value === "object" || fault.includes(". ") ? "" : `, not ${JSON.stringify(value)}`;
    return [`${placeOf(issue.path)}: ${issue.path.join(".") || "the study"} ${fault}${given}.`];
  });
  throw new InputError(problems);
}

const KINDS: Record<string, string> = {
  object: "a group of keys",
  array: "a list in [ ]",
  int: "a whole number",
  boolean: "true or false",
  string: "text",
};

function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === "invalid_type") return `must be ${KINDS[issue.expected] ?? `a ${issue.expected}`}`;
  if (issue.code === "invalid_value")
    return `must be ${issue.values.map((value) => JSON.stringify(value)).join(" or ")}`;
  if (issue.code === "too_small")
    return issue.origin === "number"
      ? `must be ${issue.inclusive ? "at least" : "above"} ${issue.minimum}`
      : "must not be empty";
  if (issue.code === "too_big") return `must be at most ${issue.maximum}`;
  return undefined;
}

function childOf(schema: JsonSchema | undefined, key: PropertyKey): JsonSchema | undefined {
  const forms = [schema, ...(schema?.anyOf ?? [])];
  return forms
    .map((form) =>
      typeof key === "number" ? form?.items : (form?.properties?.[String(key)] ?? form?.additionalProperties),
    )
    .find((child) => typeof child === "object");
}

function keysOf(schema: JsonSchema | undefined): string[] {
  return [schema, ...(schema?.anyOf ?? [])].flatMap((form) => Object.keys(form?.properties ?? {}));
}

function unknownKey(root: JsonSchema, path: KeyPath, key: string): string {
  const siblings = keysOf(path.reduce(childOf, root));
  const opening = `there is no key ${JSON.stringify([...path, key].join("."))}.`;
  const home = keysOf(root).find((group) => keysOf(childOf(root, group)).includes(key));
  const nearest = nearestWord(key, siblings);
  if (distance(key, nearest) > 2 && keysOf(root).includes(key))
    return `${opening} It belongs at the top level: remove its indent.`;
  if (distance(key, nearest) > 2 && home) return `${opening} It belongs under "${home}".`;
  return `${opening} Did you mean "${nearest}"?`;
}

/** A word that only lacks its ending, such as a unit, is nearer than its spelling says. */
export function nearestWord(word: string, known: readonly string[]): string {
  const lower = word.toLowerCase();
  return known.find((candidate) => candidate.startsWith(`${lower}_`)) ?? closest(lower, known);
}
