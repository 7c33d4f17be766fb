import type { GroupComparison } from "./compare.js";

/** A sentence for each variable whose scores leave out most of its days. */
export function thinScores(groups: readonly GroupComparison[]): string[] {
  return groups
    .filter(({ days, skippedDays }) => skippedDays > days)
    .map(
      ({ group, days, skippedDays }) =>
        `The scores of ${group} rest on only ${days} of ${days + skippedDays} days, since the reporting stations change so often.`,
    );
}
