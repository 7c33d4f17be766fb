/** What was run. */
import { html } from "htl";
import { SURFACE_SCENARIO } from "../../model/analysis/ensemble/result.js";
import { labelOf } from "../../model/analysis/scenario/cases.js";
import type { ScenarioReport } from "../../presentation/scenarios.js";
import { facts, finding, remark, tableFigure } from "../figure.js";
import { fixed } from "../format.js";

export function memberFacts({ members }: ScenarioReport): HTMLElement {
  const crossed = members.filter(({ scenario }) => scenario !== SURFACE_SCENARIO);
  const kinds = (key: "scenario" | "climate" | "parameter_set"): number =>
    new Set(crossed.map((member) => member[key])).size;
  return facts([
    ["Runs", fixed(members.length)],
    ["Scenarios", fixed(kinds("scenario") - 1)],
    ["Climates", fixed(kinds("climate"))],
    ["Parameter sets", fixed(kinds("parameter_set"))],
  ]);
}

export function meltFinding({ melt }: ScenarioReport): HTMLElement {
  return melt.length > 0 ? html`<div>${melt.map((sentence) => finding(sentence))}</div>` : remark("");
}

export function caseTable({ members, cases }: ScenarioReport): HTMLElement {
  if (cases.length === 0) return remark("");
  const distinct = (own: readonly number[], describe: (member: (typeof members)[number]) => string): string =>
    [...new Set(own.map((member) => describe(members[member - 1])))].join("; ");
  return tableFigure(
    cases,
    [
      { heading: "Scenario", value: ({ label }) => label },
      { heading: "Members", value: (own) => own.members.length, format: fixed },
      {
        heading: "Years",
        value: (own) => distinct(own.members, ({ start, end }) => `${start.slice(0, 4)}–${end.slice(0, 4)}`),
      },
      { heading: "Baseline", value: (own) => distinct(own.members, ({ baseline }) => labelOf(members[baseline - 1])) },
    ],
    { title: "What is compared", text: "Each member is measured from the baseline that has its own parameters." },
  );
}

export function memberWarnings({ warnings }: ScenarioReport): HTMLElement {
  if (warnings.length === 0) return remark("");
  return html`<div><p>The runs gave these warnings.</p><ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></div>`;
}
