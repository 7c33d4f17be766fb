import { bandsOf, compareMembers } from "../../model/analysis/ensemble/compare.js";
import { type EnsembleResult, OWN_PARAMETERS, SURFACE_SCENARIO } from "../../model/analysis/ensemble/result.js";
import { datesOf } from "../prepare/period.js";
import { describeVariant, type Member, type Plan } from "./plan.js";
import type { Finished } from "./worker.js";

function byVariant(members: readonly Member[]): Member[][] {
  const groups: Member[][] = [];
  for (const member of members) {
    if (member.name.parameter_set === OWN_PARAMETERS) groups.push([]);
    groups[groups.length - 1].push(member);
  }
  return groups;
}

/** Only one variant's members are loaded at a time. */
export function gather(plan: Plan, load: (member: Member) => Finished): EnsembleResult {
  const base = load(plan.members[0]);
  const rows: Pick<EnsembleResult, "members" | "years" | "months" | "bands"> = {
    members: [],
    years: [],
    months: [],
    bands: [],
  };
  const [warnings, heard] = [[...plan.warnings], new Set(base.warnings)];
  for (const group of byVariant(plan.members)) {
    const records = group.map(load);
    for (const [i, { name }] of group.entries()) {
      const { period, years, months } = records[i];
      rows.members.push({ ...name, ...datesOf(period) });
      for (const row of years) rows.years.push({ member: name.member, ...row });
      for (const row of months) rows.months.push({ member: name.member, ...row });
    }
    // The other sets' warnings are those of whichever set their thread prepared the study with.
    const [[{ name }], [own, ...sets]] = [group, records];
    const hasYears = own.years.some(({ indicator }) => indicator === "outflow_mm");
    for (const message of [...own.warnings, ...(hasYears ? [] : [noYears(own)])].filter((text) => !heard.has(text))) {
      heard.add(message);
      warnings.push(`In ${describeVariant(name)}: ${message}`);
    }
    if (name.scenario !== SURFACE_SCENARIO) rows.bands.push(...bandsOf(name, own, sets));
  }
  return {
    synthetic: plan.members.some(({ study }) => study.synthetic),
    waterYearMonth: base.waterYearMonth,
    ...rows,
    ...compareMembers(rows.members, rows.years),
    warnings,
  };
}

function noYears({ waterYearMonth }: Finished): string {
  return `The period holds no whole water year from 1 ${waterYearMonth === 4 ? "April" : "October"}, so it has no yearly indicators.`;
}
