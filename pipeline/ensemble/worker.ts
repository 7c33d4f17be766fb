import { type MemberRecord, recordMember } from "../../model/analysis/ensemble/record.js";
import { structureOf } from "../../model/basin/methods.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { prepare } from "../prepare/prepare.js";
import type { Prepared } from "../prepare/prepared.js";
import type { Member, Plan } from "./plan.js";

export interface Finished extends MemberRecord {
  warnings: string[];
}

export type Outcome = { finished: Finished } | { problems: readonly string[] };

/** A thread keeps the study that it last prepared, since the next member most often differs only in its parameters. */
export default function createRunner(inputs: Plan["inputs"]): (member: Member) => Promise<Outcome> {
  let last: { studyKey: string; prepared: Prepared } | undefined;

  async function preparedFor({ study, studyKey, parameters: values }: Member): Promise<Prepared> {
    if (last?.studyKey === studyKey) {
      const { prepared } = last;
      const parameters = resolveParameters(values, structureOf(prepared.study));
      const sameMaps = [...prepared.held.keys()].every((name) => parameters[name] === prepared.parameters[name]);
      if (sameMaps) return { ...prepared, parameters };
    }
    last = undefined;
    const prepared = await prepare({ ...study, parameters: values });
    // The member would be kept under the key of files that it was not made from.
    const changed = [...prepared.inputHashes].find(([path, hash]) => (inputs.get(path) ?? hash) !== hash);
    if (changed) throw new InputError(`${changed[0]} changed while the ensemble ran. Run it again.`);
    last = { studyKey, prepared };
    return prepared;
  }

  return async (member) => {
    try {
      const { setup, parameters, initialState, gauges, warnings } = await preparedFor(member);
      const record = recordMember({ setup, parameters, initialState, gaugeIds: gauges.map(({ id }) => id) });
      return { finished: { ...record, warnings } };
    } catch (error) {
      return { problems: error instanceof InputError ? error.problems : [String((error as Error).stack ?? error)] };
    }
  };
}
