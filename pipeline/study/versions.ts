/** A study's version is only a table of defaults, which is laid under its keys. No other code asks for the version. */
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, PARAMETER_NAMES, resolveParameters } from "../../model/basin/parameters.js";
import { methodsInUse, type Offer, offersOf } from "../../model/basin/presets.js";
import { merge } from "./layers.js";
import { LATEST_STUDY_VERSION, type StudySettings } from "./schema.js";
import type { Tree } from "./yaml-file.js";

export interface VersionDefault {
  /** Any study key, such as `routing_substeps`, `methods.soil` or `parameters.slow_share`. */
  key: string;
  value: string | number | boolean;
  /** For a key that only some studies can use. A parameter needs none, since it is given only where it is used. */
  appliesTo?(study: StudySettings): boolean;
}

/** For each version, where its defaults differ from those of version 1. A released version's rows never change. */
export type Versions = Record<StudySettings["version"], readonly VersionDefault[]>;

const offering = (offer: Offer) => (study: StudySettings) => offersOf(structureOf(study)).has(offer);

export const VERSIONS: Versions = {
  1: [],
  2: [
    { key: "irrigation.demand", value: "crop", appliesTo: (study) => structureOf(study).irrigated === true },
    {
      key: "irrigation.gis.small_dams",
      value: "leave_out",
      appliesTo: (study) => valueAt(study, "irrigation.gis.dams") !== undefined,
    },
    { key: "methods.own_stream", value: "direct", appliesTo: offering("streams") },
    { key: "methods.deep_exchange", value: "natural", appliesTo: offering("exchange") },
  ],
};

function valueAt(tree: object, key: string): unknown {
  return key.split(".").reduce<unknown>((node, name) => (node as Tree | undefined)?.[name], tree);
}

function treeOf({ key, value }: VersionDefault): Tree {
  return key.split(".").reduceRight<unknown>((inner, name) => ({ [name]: inner }), value) as Tree;
}

/** The settings of a study's keys over its version's defaults. `validate` checks a tree and fills in version 1's. */
export function withVersionDefaults(
  stated: Tree,
  validate: (tree: Tree) => StudySettings,
  versions: Versions,
): StudySettings {
  const own = validate(stated);
  const rows = versions[own.version].filter((row) => row.appliesTo?.(own) ?? true);
  if (rows.length === 0) return own;
  const settings = validate(merge(rows.map(treeOf).reduce(merge), stated));
  // An unused value would get a warning, although the user never gave it.
  for (const name of PARAMETER_NAMES)
    if (!(name in own.parameters) && !isUsed(name, structureOf(settings))) delete settings.parameters[name];
  return settings;
}

/** One line on what the latest version would change, from a study as it is and as that version would have it. */
export function describeUpgrade(study: StudySettings, latest: StudySettings, versions: Versions): string | undefined {
  if (study.version === LATEST_STUDY_VERSION) return undefined;
  const [before, after] = [study, latest].map((settings) => {
    const structure = structureOf(settings);
    const values = resolveParameters(settings.parameters, structure);
    const used = PARAMETER_NAMES.filter((name) => isUsed(name, structure));
    const methods = { ...settings.methods, ...methodsInUse(structure) };
    return { ...settings, methods, parameters: Object.fromEntries(used.map((name) => [name, values[name]])) };
  });
  const keys = new Set([...versions[LATEST_STUDY_VERSION], ...versions[study.version]].map(({ key }) => key));
  const changes = [...keys].flatMap((key) => {
    const was = valueAt(before, key);
    const now = valueAt(after, key);
    return now === undefined || now === was ? [] : [`${key}${was === undefined ? "" : ` from ${was}`} to ${now}`];
  });
  const change = changes.length > 0 ? new Intl.ListFormat("en-GB").format(changes) : "nothing in it";
  return `This study has the defaults of version ${study.version}. "version: ${LATEST_STUDY_VERSION}" would change ${change}.`;
}
