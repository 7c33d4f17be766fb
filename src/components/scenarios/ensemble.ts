/** The page's data, and the choices that its figures share. */
import { INDICATORS, type Indicator, type IndicatorSpec } from "../../model/analysis/ensemble/indicators.js";
import type { MonthRow, ShortageRow, SummaryRow } from "../../model/analysis/ensemble/result.js";
import type { Case } from "../../model/analysis/scenario/cases.js";
import type { ScenarioReport } from "../../presentation/scenarios.js";
import { type Control, choice } from "../controls.js";
import { capitalised, fixed } from "../format.js";

export interface Ensemble extends ScenarioReport {
  changes: SummaryRow[];
  months: MonthRow[];
  shortages: ShortageRow[];
}

/** An indicator's change, as it is drawn. */
export interface Measure {
  indicator: Indicator;
  label: string;
  unit: string;
  of(row: SummaryRow): number;
}

const relative = (indicator: Indicator, label: string): Measure => ({
  indicator,
  label,
  unit: "%",
  of: (row) => row.change_pct,
});
const absolute = (indicator: Indicator, label: string, unit: string, scale = 1): Measure => ({
  indicator,
  label,
  unit,
  of: (row) => scale * row.change,
});

export const MEASURES = {
  snow: [relative("peak_snow_mm", "Peak snow water"), relative("snowfall_mm", "Snowfall")],
  melt: [
    absolute("melt_half_day", "Day of half the melt", "days"),
    absolute("flow_half_day", "Day of half the year's flow", "days"),
    absolute("melt_start_day", "Day of 10 % of the melt", "days"),
    absolute("melt_end_day", "Day of 90 % of the melt", "days"),
  ],
  flow: [
    relative("low_flow_7d_m3s", "Lowest 7-day flow"),
    relative("flow_355d_m3s", "355-day flow"),
    // A river that runs dry has no change in per cent.
    absolute("low_flow_7d_m3s", "Lowest 7-day discharge", "m³/s"),
    relative("mean_flow_m3s", "Mean flow"),
  ],
  storage: [absolute("lowest_storage_m3", "Lowest storage", "million m³", 1e-6)],
  shortage: [
    absolute("dry_ha_d", "Rice without water", "hectare-days"),
    absolute("shortage_pct", "Mean shortage", "% of demand"),
  ],
} satisfies Record<string, Measure[]>;

export function signed(value: number): string {
  const size = Math.abs(value);
  if (size < 0.005) return "0";
  return (value > 0 ? "+" : "") + fixed(value, size >= 10 ? 0 : size >= 1 ? 1 : 2);
}

/** Two may share a name, and a menu must still offer both. */
export function byLabel<Item>(items: readonly Item[], label: (item: Item) => string): Map<string, Item> {
  const labelled = new Map<string, Item>();
  for (const item of items)
    labelled.set(labelled.has(label(item)) ? `${label(item)} (${labelled.size + 1})` : label(item), item);
  return labelled;
}

export function nameOf({ names }: ScenarioReport, kind: IndicatorSpec["of"], id: string): string {
  return kind === "basin" ? "The basin" : (names[kind].find(([own]) => own === id)?.[1] ?? id);
}

/** Those where some member has a change. The largest comes first. */
export function placesOf({ changes }: Ensemble, { indicator, of }: Measure): string[] {
  const rows = changes.filter((row) => row.indicator === indicator && Number.isFinite(of(row)));
  return [...new Set(rows.sort((a, b) => b.baseline_mean - a.baseline_mean).map(({ place }) => place))];
}

export function placeChoice(scope: string, ensemble: Ensemble, measure: Measure): Control<string> {
  const kind = INDICATORS[measure.indicator].of;
  return choice(
    scope,
    capitalised(kind),
    byLabel(placesOf(ensemble, measure), (id) => nameOf(ensemble, kind, id)),
  );
}

/** Each of the measures at each place that has it. */
export function measuresAtPlaces(
  ensemble: Ensemble,
  measures: readonly Measure[],
): Map<string, Measure & { place: string }> {
  const placed = measures.flatMap((measure) => placesOf(ensemble, measure).map((place) => ({ ...measure, place })));
  return byLabel(placed, ({ indicator, label, place }) => {
    const kind = INDICATORS[indicator].of;
    return kind === "basin" ? label : `${label}, ${nameOf(ensemble, kind, place)}`;
  });
}

export function caseChoice(scope: string, { cases }: Ensemble): Control<Case> {
  return choice(
    scope,
    "Scenario",
    byLabel(cases, ({ label }) => label),
  );
}

/** What names a member in a download. */
export function memberColumns({ members }: ScenarioReport, member: number): Record<string, string | number> {
  const { scenario, climate, parameter_set } = members[member - 1];
  return { member, scenario, climate, parameter_set };
}
