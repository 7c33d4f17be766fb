import { z } from "zod";
import { decodeText } from "../../loaders/text.js";
import type { Structure } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS, type Parameters } from "../../model/basin/parameters.js";
import { methodsInUse } from "../../model/basin/presets.js";
import { displayPath, readSource } from "../files.js";
import { parameterValues, sharedSchema } from "./schema.js";
import { validate } from "./validate.js";
import { YamlFile } from "./yaml-file.js";

/** Version 2 added `fitted_with`. */
const PARAMETER_FILE_VERSION = 2;

const schema = parameterValues.extend({
  version: z.literal([1, PARAMETER_FILE_VERSION], "must be 1 or 2. A later version needs a later suiden").optional(),
  fitted_with: sharedSchema.pick({ model: true, methods: true }).optional(),
});

/** The model and the methods by their study keys, such as `methods.soil`. */
type Choices = Record<string, string>;

function choicesOf(structure: Structure): Choices {
  const methods = Object.entries(methodsInUse(structure)).map(([key, method]) => [`methods.${key}`, method]);
  return { model: structure.model ?? "grid", ...Object.fromEntries(methods) };
}

/** A version 1 file names its model, soil column and heat balance in a comment, and leaves out the defaults. */
function choicesInComment(path: string): Choices {
  const comment = decodeText(readSource(path)).match(/^# Fitted, with (?:model|methods\.soil): .*/m)?.[0];
  if (!comment) return {};
  const named = Array.from(comment.matchAll(/([\w.]+): (\w+)/g), ([, key, value]) => [key, value]);
  const unnamed = { heat_balance: "single_layer", own_stream: "conveyed", deep_exchange: "all" };
  const implied = Object.entries(unnamed).map(([key, method]) => [`methods.${key}`, method]);
  return { model: "grid", ...Object.fromEntries([...implied, ...named]) };
}

export class ParameterFile extends YamlFile {
  readonly values: Partial<Parameters>;
  /** Empty if the file does not say. */
  private readonly fittedWith: Choices;

  constructor(path: string) {
    super(path);
    const { version, fitted_with, ...values } = validate(
      schema,
      this.tree,
      (keys) => this.placeOf(keys) ?? displayPath(path),
    );
    this.values = values;
    if (fitted_with) this.fittedWith = choicesOf({ ...fitted_with.methods, model: fitted_with.model });
    else this.fittedWith = version === 1 ? choicesInComment(path) : {};
  }

  /** The warning for a study whose model or methods are not those of the fit. */
  misfit(structure: Structure, name: string): string | undefined {
    const used = choicesOf(structure);
    const differing = Object.keys(used).filter((key) => (this.fittedWith[key] ?? used[key]) !== used[key]);
    if (differing.length === 0) return undefined;
    const keys = differing.includes("model") ? ["model"] : differing;
    const list = (choices: Choices): string => keys.map((key) => `${key}: ${choices[key]}`).join(" and ");
    return `${name} was fitted with ${list(this.fittedWith)}, but is used with ${list(used)}. Its values may fit badly until they are calibrated again.`;
  }
}

/** A warning for each of a study's parameter files that was fitted otherwise, unless all its values are overlaid. */
export function misfitWarnings(
  { sources, parameters }: { sources: readonly YamlFile[]; parameters: Partial<Parameters> },
  structure: Structure,
  nameOf: (path: string) => string,
): string[] {
  const files = sources.filter((source) => source instanceof ParameterFile);
  const fitting = files.filter((file) => !file.misfit(structure, ""));
  const inDoubt = PARAMETER_NAMES.filter(
    (name) =>
      name in parameters && isUsed(name, structure) && !fitting.some(({ values }) => values[name] === parameters[name]),
  );
  return files
    .filter(({ values }) => inDoubt.some((name) => values[name] === parameters[name]))
    .flatMap((file) => file.misfit(structure, nameOf(file.path)) ?? []);
}

/** Every parameter in use, so that the file gives the same run whatever later defaults are. */
export function formatParameterFile(parameters: Parameters, structure: Structure, fitted: Partial<Parameters>): string {
  const { model = "grid" } = structure;
  const chosen = Object.entries(methodsInUse(structure)).map(([key, method]) => `${key}: ${method}`);
  const lines = (wasFitted: boolean): string[] =>
    PARAMETER_NAMES.filter((name) => isUsed(name, structure) && name in fitted === wasFitted).map((name) => {
      const { label, unit } = PARAMETERS[name];
      return `${name}: ${parameters[name]} # ${label}${unit && ` (${unit})`}`;
    });
  return [
    `version: ${PARAMETER_FILE_VERSION}`,
    "fitted_with: # a record, which sets nothing in a study",
    `  model: ${model}`,
    `  methods: { ${chosen.join(", ")} }`,
    "",
    "# Fitted",
    ...lines(true),
    "",
    "# Not fitted",
    ...lines(false),
    "",
  ].join("\n");
}
