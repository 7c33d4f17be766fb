import { METRICS } from "../../model/analysis/scores.js";
import { type ListedParameter, PARAMETERS } from "../../model/basin/parameters.js";
import { SIMULATED } from "../../model/basin/simulated.js";
import { CONDITIONS } from "../../model/core/parameter-spec.js";
import { FALLBACK_RULES } from "../../model/weather/fallbacks.js";
import { FLAGS, OBSERVED } from "../../model/weather/observations.js";
import { DECLARED, describeColumn } from "../query/describe.js";
import { studySchema } from "../study/format.js";
import { type JsonSchema, toJsonSchema } from "../study/validate.js";

const GENERATED = "<!-- Written from the registries by `npm run docs`. -->";

function table(headings: string[], rows: unknown[][]): string {
  return [headings, headings.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.map((cell) => String(cell ?? "").replaceAll("|", "\\|")).join(" | ")} |`)
    .join("\n");
}

function code(text: unknown): string {
  return `\`${text}\``;
}

function keyRows(schema: JsonSchema, prefix = "", needed = true): unknown[][] {
  return Object.entries(schema.properties ?? {}).flatMap(([key, child]) => {
    const required = needed && (schema.required ?? []).includes(key);
    if (child.properties && !child.table) return keyRows(child, `${prefix}${key}.`, required);
    if (child.items?.properties) return keyRows(child.items, `${prefix}${key}[].`);
    const entry = child.additionalProperties;
    if (typeof entry === "object" && entry.items?.properties) return keyRows(entry.items, `${prefix}${key}.ID[].`);
    if (typeof entry === "object" && entry.properties && !child.table) return keyRows(entry, `${prefix}${key}.ID.`);
    const choices = child.enum && child.enum.length > 1 ? `: ${child.enum.map(code).join(", ")}` : "";
    const fallback = child.default === undefined || child.table ? "" : code(child.default);
    return [[code(prefix + key), required ? "required" : fallback, `${child.description}${choices}`]];
  });
}

function keysPage(): string {
  return `# Study keys\n\n${GENERATED}\n\nEvery key of a [study file](study.md).\n\n${table(["Key", "Default", "Meaning"], keyRows(toJsonSchema(studySchema)))}\n`;
}

function conditionsOf(spec: ListedParameter): string {
  const conditions = CONDITIONS.flatMap((key) => (spec[key] ? [code(`${key}: ${spec[key]}`)] : []));
  const models = spec.model ? [spec.model] : spec.models;
  if (models) conditions.unshift(models.map((model) => code(`model: ${model}`)).join(" or "));
  return conditions.length > 0 ? ` Only with ${conditions.join(" and ")}.` : "";
}

function parametersPage(): string {
  const rows = Object.entries(PARAMETERS).map(([name, spec]) => [
    code(name),
    spec.unit,
    (spec.published ?? spec.tank ?? spec.default) === spec.default
      ? spec.default
      : `${spec.default} (${spec.published ?? spec.tank})`,
    `${spec.bounds.map((bound) => Number(bound.toPrecision(3))).join(" to ")}${spec.log ? ", log" : ""}`,
    `${spec.description}${conditionsOf(spec)}`,
    spec.source,
  ]);
  const intro =
    "Set these under `parameters` in a study. A default in brackets holds with `methods.soil: published`, or for the channels with `model: tank`. The bounds are where " +
    "[calibration](../guides/calibration.md) searches; a study may give any value that the equations can take. [Validation](../evidence/validation.md#defaults) says where the defaults come from.";
  return `# Parameters\n\n${GENERATED}\n\n${intro}\n\n${table(["Name", "Unit", "Default", "Bounds", "Meaning", "Source"], rows)}\n`;
}

function variablesPage(): string {
  const observed = Object.entries(OBSERVED).map(([name, spec]) => [
    code(name),
    spec.label,
    spec.combine,
    `${spec.possible.join(" to ")} ${spec.unit}`,
  ]);
  const simulated = Object.entries(SIMULATED)
    .filter(([, { role }]) => role !== "memory")
    .map(([name, spec]) => [
      code(name),
      spec.role === "flux" && spec.boundary ? `flux, ${spec.boundary}` : spec.role,
      `${spec.label}. ${spec.description}`,
    ]);
  const sections = [
    `# Variables\n\n${GENERATED}`,
    "## Observed\n\nThe columns of a [series](formats.md#your-own-tables). A value outside its range counts as missing, with a warning.",
    table(["Column", "Meaning", "Hours become days by", "Range"], observed),
    "## Flags\n\nThe first three mark values that are used. The others count as missing.",
    table(
      ["Flag", "Meaning"],
      Object.entries(FLAGS)
        .slice(1)
        .map(([flag, meaning]) => [code(flag), meaning]),
    ),
    "## Fallbacks\n\nPrecipitation and a temperature are required. On a day when no station has another variable, the first rule for it that can be applied stands in.",
    table(
      ["Missing", "Used instead"],
      FALLBACK_RULES.map(({ variable, method }) => [code(variable), method]),
    ),
    "## Simulated\n\nThe columns of the `basin` and `cells` [tables](commands.md#the-result-folder). Depths are over the whole cell. A flux marked in or out is a term of the balance. A run has only the variables of its own model, methods and works.",
    table(["Column", "Role", "Meaning"], simulated),
    "## Scores\n\nSteps without an observation are skipped.",
    table(
      ["Metric", "Unit", "Meaning"],
      Object.entries(METRICS).map(([name, { unit, description }]) => [code(name), unit, description]),
    ),
  ];
  return `${sections.join("\n\n")}\n`;
}

function tablesPage(): string {
  const intro =
    "The tables of a [result folder](commands.md#the-result-folder), a calibration and an ensemble. Each is an Arrow file, and is written only if the study has what it shows. " +
    "`basin`, `cells`, `paddies` and the balances also have [simulated variables](variables.md#simulated), and the tables of observations have [observed ones](variables.md#observed). " +
    "`suiden query DIR` lists the columns of one folder.";
  const sections = Object.entries(DECLARED).map(([name, { meaning, meanings, arrowOnly }]) => {
    const rows = Object.keys(meanings).map((column) => [code(column), ...Object.values(describeColumn(name, column))]);
    return `## ${name}\n\n${meaning}.${arrowOnly ? "" : " It is also written as CSV."}\n\n${table(["Column", "Unit", "Meaning"], rows)}`;
  });
  return `# Result tables\n\n${GENERATED}\n\n${intro}\n\n${sections.join("\n\n")}\n`;
}

function allowBarePaths(_: string, schema: JsonSchema & { orPath?: boolean }): unknown {
  if (!schema?.orPath) return schema;
  const { orPath: __, description, ...settings } = schema;
  return { description, anyOf: [settings.properties?.file, settings] };
}

/** The docs that come from the registries, by their path in the project. */
export function referencePages(): Record<string, string> {
  return {
    "docs/reference/keys.md": keysPage(),
    "docs/reference/parameters.md": parametersPage(),
    "docs/reference/variables.md": variablesPage(),
    "docs/reference/tables.md": tablesPage(),
    "docs/study.schema.json": `${JSON.stringify(toJsonSchema(studySchema), allowBarePaths, 2)}\n`,
  };
}
