/** Turns a manifest and a study into members, each with a key that holds all that its result depends on. */
import {
  type MemberName,
  OBSERVED_CLIMATE,
  OWN_PARAMETERS,
  SURFACE_SCENARIO,
} from "../../model/analysis/ensemble/result.js";
import { structureOf } from "../../model/basin/methods.js";
import { isUsed, type ParameterName, type Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { codeFingerprint, fingerprint } from "../cache/fingerprint.js";
import { listSome, mapAll } from "../findings.js";
import { Inputs } from "../prepare/inputs.js";
import type { Layer } from "../study/layers.js";
import { misfitWarnings } from "../study/parameter-file.js";
import type { Study } from "../study/settings.js";
import { overlayStudy } from "../study/study.js";
import type { KeyPath, YamlFile } from "../study/yaml-file.js";
import type { Manifest } from "./manifest.js";

/** The study under one scenario and climate, which is prepared once for all its parameter sets. */
export interface Variant extends Omit<MemberName, "member" | "baseline" | "parameter_set"> {
  study: Study;
  /** The parameters that its overlays set, and that a parameter set therefore leaves alone. */
  pinned: string[];
}

export interface Member {
  name: MemberName;
  study: Study;
  parameters: Partial<Parameters>;
  /** Of all but its parameters. */
  studyKey: string;
  key: string;
}

export interface Plan {
  study: Study;
  /** Those of one variant lie together, and the study's own parameters come first. */
  members: Member[];
  /** The SHA-256 of each file, by its path from the study's folder. */
  inputs: Map<string, string>;
  warnings: string[];
}

/** A point of the surface is an overlay that stands nowhere, so its faults are laid to the manifest's lists. */
function surfaceLayer(file: YamlFile, scenario: object): Layer {
  const placeOf = ([first, key]: KeyPath): string | undefined =>
    first === undefined || first === "scenario" ? file.placeOf(key ? ["surface", key] : ["surface"]) : undefined;
  return { file: Object.assign(Object.create(file), { tree: { scenario }, placeOf }), at: [] };
}

/** Checks every overlay against the study's keys, and that its files are there. */
export function variantsOf({ file, scenarios, climates, surface }: Manifest, study: Study): Promise<Variant[]> {
  const offSurface = { temperature_c: Number.NaN, precipitation_pct: Number.NaN };
  const crossed = [...scenarios].flatMap(([scenario, above]) =>
    [...climates].map(([climate, below]) => ({ scenario, climate, ...offSurface, layers: [...below, ...above] })),
  );
  const points = (surface?.temperature_c ?? []).flatMap((temperature_c) =>
    (surface?.precipitation_pct ?? []).map((precipitation_pct) => ({
      scenario: SURFACE_SCENARIO,
      climate: OBSERVED_CLIMATE,
      temperature_c,
      precipitation_pct,
      layers: [surfaceLayer(file, { temperature_c, precipitation_pct })],
    })),
  );
  return mapAll([...crossed, ...points], async ({ layers, ...names }) => {
    const overlaid = overlayStudy(study, layers);
    const missing = [...overlaid.study.missingFiles.values()];
    if (missing.length > 0) throw new InputError(missing);
    return { ...names, ...overlaid };
  });
}

/** Without what only names or publishes a study, so that a new title or another scenario runs nothing again. */
function simulatedPart(study: Study): Study {
  return { ...study, name: "", site: undefined, ensemble: undefined, sources: [], overrides: {} };
}

/** Sets that were fitted with another model would give a band that is too narrow, in silence. */
function idleValues({ parameterSets }: Manifest, study: Study): string[] {
  const given = new Set([...parameterSets.values()].flatMap((values) => Object.keys(values) as ParameterName[]));
  const idle = [...given].filter((name) => !isUsed(name, structureOf(study)));
  return idle.length > 0
    ? [`The parameter sets give ${listSome(idle)}, which the study's model and methods do not use.`]
    : [];
}

/** Parameter files that some member uses with other methods than they were fitted with. `prepare` tells of the study's own. */
function misfits({ parameterFiles }: Manifest, study: Study, variants: Variant[], inputs: Inputs): string[] {
  const nameOf = (path: string): string => inputs.nameOf(path);
  const told = misfitWarnings(study, structureOf(study), nameOf);
  const all = variants.flatMap(({ study: varied }) => [
    ...misfitWarnings({ ...varied, sources: [...study.sources, ...varied.sources] }, structureOf(varied), nameOf),
    ...parameterFiles.flatMap((file) => file.misfit(structureOf(varied), nameOf(file.path)) ?? []),
  ]);
  return [...new Set(all)].filter((warning) => !told.includes(warning));
}

export async function planEnsemble(manifest: Manifest, study: Study): Promise<Plan> {
  const variants = await variantsOf(manifest, study);
  const inputs = new Inputs(study, () => {});
  const sources = [...study.sources, manifest.file, ...variants.flatMap((variant) => variant.study.sources)];
  for (const path of [...sources.map((source) => source.path), ...manifest.setFiles]) inputs.identify(path);

  const sets = [...manifest.parameterSets];
  const climates = [...manifest.climates.keys()];
  // The base scenario's members come first, by climate and then by set.
  const baselineOf = (climate: string, set: number): number =>
    climates.indexOf(manifest.baselines.get(climate) as string) * sets.length + set + 1;
  const members: Member[] = [];
  for (const { study: overlaid, pinned, ...names } of variants) {
    const simulated = simulatedPart(overlaid);
    const { folder: _, missingFiles: __, parameters: own, ...settings } = simulated;
    const studyKey = fingerprint([codeFingerprint(), inputs.identifyAll(settings)]);
    for (const [set, [parameter_set, values]] of sets.entries()) {
      if (names.scenario === SURFACE_SCENARIO && parameter_set !== OWN_PARAMETERS) continue;
      const free = Object.entries(values).filter(([name]) => !pinned.includes(name));
      const parameters = { ...own, ...Object.fromEntries(free) };
      const name = { member: members.length + 1, ...names, parameter_set, baseline: baselineOf(names.climate, set) };
      members.push({ name, study: simulated, parameters, studyKey, key: fingerprint([studyKey, parameters]) });
    }
  }
  const sorted = [...inputs.hashes].sort(([a], [b]) => (a < b ? -1 : 1));
  const warnings = [
    ...manifest.warnings,
    ...idleValues(manifest, study),
    ...misfits(manifest, study, variants, inputs),
  ];
  return { study, members, inputs: new Map(sorted), warnings };
}

export function describeVariant({ scenario, climate, temperature_c, precipitation_pct }: MemberName): string {
  if (scenario === SURFACE_SCENARIO) return `the surface at ${temperature_c} °C and ${precipitation_pct} %`;
  return `scenario ${JSON.stringify(scenario)}, climate ${JSON.stringify(climate)}`;
}

export function describeMember(name: MemberName): string {
  return `Member ${name.member} (${describeVariant(name)}, parameters ${JSON.stringify(name.parameter_set)})`;
}
