import type { Indicator } from "../../model/analysis/ensemble/indicators.js";
import { type EnsembleResult, OWN_PARAMETERS, SURFACE_SCENARIO } from "../../model/analysis/ensemble/result.js";
import { fixed, printTable, say } from "../commands/print.js";

const SHOWN: [heading: string, indicator: Indicator, column: "change" | "change_pct"][] = [
  ["Precipitation (%)", "precipitation_mm", "change_pct"],
  ["Outflow (%)", "outflow_mm", "change_pct"],
  ["Peak snow (%)", "peak_snow_mm", "change_pct"],
  ["Half melt (d)", "melt_half_day", "change"],
  ["90 % of melt (d)", "melt_end_day", "change"],
];

export function printEnsemble({ members, summary, synthetic }: EnsembleResult): void {
  const rows = new Map(summary.map((row) => [`${row.member} ${row.indicator}`, row]));
  const shown = members.filter(
    ({ member, baseline, parameter_set }) => parameter_set === OWN_PARAMETERS && member !== baseline,
  );
  printTable(
    ["Scenario", "Climate", ...SHOWN.map(([heading]) => heading)],
    shown.map(({ member, scenario, climate, temperature_c, precipitation_pct }) => [
      scenario === SURFACE_SCENARIO ? `${temperature_c} °C, ${precipitation_pct} %` : scenario,
      climate,
      ...SHOWN.map(([, indicator, column]) => fixed(rows.get(`${member} ${indicator}`)?.[column], 1)),
    ]),
    2,
  );
  if (shown.length > 0) say("Each is the change from its baseline, with the study's own parameters.");
  if (synthetic) say("The input is synthetic: these changes are those of no real basin.");
}
