import { stringify } from "yaml";
import { z } from "zod";
import { PARAMETERS, type ParameterName, type Parameters } from "../../model/registry/parameters.js";
import { displayPath } from "../files.js";
import { parameterValues } from "./schema.js";
import { validate } from "./validate.js";
import { YamlFile } from "./yaml-file.js";

export const PARAMETER_FILE_VERSION = 1;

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

export function formatParameterFile(values: Partial<Parameters>, heading: string): string {
  const lines = Object.entries(values).map(([name, value]) => {
    const { label, unit } = PARAMETERS[name as ParameterName];
    return `${stringify({ [name]: value }).trim()} # ${label}${unit && ` (${unit})`}`;
  });
  return [`# ${heading}`, `version: ${PARAMETER_FILE_VERSION}`, ...lines, ""].join("\n");
}
