/** Sorts an ensemble's members into the cases that a reader compares. */
import { BASE_SCENARIO, type MemberName, OBSERVED_CLIMATE, SURFACE_SCENARIO } from "../ensemble/result.js";
import { quantiles } from "../ensemble/statistics.js";

/** One scenario under one climate, or under all that are projections. Its members differ in the rest. */
export interface Case {
  label: string;
  members: number[];
  /** Whether another case holds its members too. */
  pooled: boolean;
}

export interface Spread {
  lowest: number;
  median: number;
  highest: number;
}

/** Over the values that are known. */
export function spreadOf(values: readonly number[]): Spread {
  const [lowest, median, highest] = quantiles(values, [0, 0.5, 1]);
  return { lowest, median, highest };
}

export function labelOf({ scenario, climate }: Pick<MemberName, "scenario" | "climate">): string {
  const parts = [scenario !== BASE_SCENARIO && scenario, climate !== OBSERVED_CLIMATE && climate];
  return parts.filter(Boolean).join(", ") || "The study as it stands";
}

/** A member that is its own baseline has no change to show. */
export function casesOf(members: readonly MemberName[]): Case[] {
  const changed = members.filter(
    ({ member, baseline, scenario }) => member !== baseline && scenario !== SURFACE_SCENARIO,
  );
  const climateOf = new Map(members.map(({ member, climate }) => [member, climate]));
  // Other climates' past is no projection, and would draw the spread toward no change.
  const pasts = new Set(
    members
      .filter(({ baseline, climate }) => climateOf.get(baseline) !== climate)
      .map(({ baseline }) => climateOf.get(baseline)),
  ).add(OBSERVED_CLIMATE);
  return [...new Set(changed.map(({ scenario }) => scenario))].flatMap((scenario) => {
    const own = changed.filter((member) => member.scenario === scenario);
    const climates = [...new Set(own.map(({ climate }) => climate))];
    const projections = climates.filter((climate) => !pasts.has(climate));
    const under = (climate: string, names: string[], pooled: boolean): Case => ({
      label: labelOf({ scenario, climate }),
      members: own.filter((member) => names.includes(member.climate)).map(({ member }) => member),
      pooled,
    });
    const pools = projections.length > 1;
    return [
      ...(pools ? [under(`all ${projections.length} climates`, projections, false)] : []),
      ...climates.map((climate) => under(climate, [climate], pools && projections.includes(climate))),
    ];
  });
}
