/** The ensemble that a study names, for its site. */
import type { EnsembleResult } from "../../model/analysis/ensemble/result.js";
import { InputError } from "../../model/core/errors.js";
import { cached } from "../cache/cache.js";
import { Findings } from "../findings.js";
import type { Prepared } from "../prepare/prepared.js";
import { filesOf, type Study } from "../study/settings.js";
import { gather } from "./gather.js";
import { readManifest } from "./manifest.js";
import { describeMember, type Plan, planEnsemble, variantsOf } from "./plan.js";
import { forEachMember } from "./pool.js";
import type { Finished } from "./worker.js";

/** On this study, whichever the manifest names, so that a study that extends another has an ensemble of its own. */
async function planOf(study: Study): Promise<Plan> {
  if (!study.ensemble) throw new InputError(`${study.name} has no ensemble. Name a manifest under "ensemble".`);
  return planEnsemble(await readManifest(study.ensemble), study);
}

/** Each member is cached by its inputs, settings and code. Throws one `InputError` that names every failed member. */
export async function ensembleOf(study: Study): Promise<EnsembleResult> {
  const plan = await planOf(study);
  const [finished, findings] = [new Map<string, Finished>(), new Findings()];
  await forEachMember(plan, (member, simulate) =>
    findings.attempt(async () => {
      const record = await cached("members", member.key, async () => {
        const outcome = await simulate(member);
        if ("finished" in outcome) return outcome.finished;
        throw new InputError(outcome.problems.map((problem) => `${describeMember(member.name)}: ${problem}`));
      });
      finished.set(member.key, record);
    }),
  );
  if (findings.problems.length > 0) throw new InputError(findings.problems);
  return gather(plan, ({ key }) => finished.get(key) as Finished);
}

/** A site is also made from the manifest and from every file that it names. */
export async function withEnsembleInputs<Own extends Prepared>(prepared: Own): Promise<Own> {
  if (!prepared.study.ensemble) return prepared;
  const all = [...prepared.inputHashes, ...(await planOf(prepared.study)).inputs];
  return { ...prepared, inputHashes: new Map(all.sort(([a], [b]) => (a < b ? -1 : 1))) };
}

/** The same files, without reading any large one. */
export async function ensembleFilesOf(study: Study): Promise<string[]> {
  if (!study.ensemble) return [];
  const manifest = await readManifest(study.ensemble);
  const variants = await variantsOf(manifest, study);
  return [...new Set([...manifest.setFiles, ...variants.flatMap((variant) => filesOf(variant.study))])];
}
