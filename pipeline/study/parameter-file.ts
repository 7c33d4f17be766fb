import { z } from "zod";
import type { Structure } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, PARAMETERS, type Parameters } from "../../model/basin/parameters.js";
import { displayPath } from "../files.js";
import { parameterValues } from "./schema.js";
import { validate } from "./validate.js";
import { YamlFile } from "./yaml-file.js";

const PARAMETER_FILE_VERSION = 1;

const schema = parameterValues.extend({
  version: z
    .literal(PARAMETER_FILE_VERSION, `must be ${PARAMETER_FILE_VERSION}. A later version needs a later suiden`)
    .optional(),
});

export function readParameterFile(path: string): { values: Partial<Parameters>; file: YamlFile } {
  const file = new YamlFile(path);
  const { version: _, ...values } = validate(schema, file.tree, (keys) => file.placeOf(keys) ?? displayPath(path));
  return { values, file };
}

function describeStructure({ model, soil, heat_balance }: Structure): string {
  const column = model && model !== "grid" ? `model: ${model}` : `methods.soil: ${soil}`;
  return heat_balance === "two_layer" ? `${column} and methods.heat_balance: two_layer` : column;
}

/** Every parameter in use, so that the file gives the same run whatever later defaults are. */
export function formatParameterFile(parameters: Parameters, methods: Structure, fitted: Partial<Parameters>): string {
  const lines = (wasFitted: boolean): string[] =>
    PARAMETER_NAMES.filter((name) => isUsed(name, methods) && name in fitted === wasFitted).map((name) => {
      const { label, unit } = PARAMETERS[name];
      return `${name}: ${parameters[name]} # ${label}${unit && ` (${unit})`}`;
    });
  return [
    `version: ${PARAMETER_FILE_VERSION}`,
    "",
    `# Fitted, with ${describeStructure(methods)}`,
    ...lines(true),
    "",
    "# Not fitted",
    ...lines(false),
    "",
  ].join("\n");
}
