/** The changed run beside the published one. */
import { max, mean, min, sum } from "d3";
import { html } from "htl";
import { type DailySeries, gaugeSeries } from "../../model/analysis/follow.js";
import type { DateRange, Summary } from "../../presentation/study.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import { gaugeChoice, toggle } from "../controls.js";
import { DAY_MS } from "../data.js";
import { figure, tableFigure, withControls } from "../figure.js";
import { rangeLabel, short, timeLabel } from "../format.js";
import { frameOf, logAxis } from "../hydrograph.js";
import { timePanel } from "../panels.js";

export interface Outcome {
  dates: DateRange;
  published: DailySeries;
  changed: DailySeries;
}

interface Measure {
  label: string;
  of(series: DailySeries): number | undefined;
}

const DAYS_PER_YEAR = 365.25;

function measuresOf(report: WhatIfReport, flow: string, days: number): Measure[] {
  const [storage, shortage]: Measure[][] = [
    [{ label: "Lowest storage (million m³)", of: (run) => min(run.storage_m3, (m3) => m3 / 1e6) }],
    [
      { label: "Demand (mean m³/s)", of: (run) => mean(run.demand_m3s) },
      { label: "Shortage (% of the demand)", of: (run) => (100 * sum(run.shortage_m3s)) / sum(run.demand_m3s) },
      { label: "Rice without water (hectare-days)", of: (run) => sum(run.dry_ha) },
    ],
  ];
  return [
    { label: "Mean flow (m³/s)", of: (run) => mean(run[flow]) },
    { label: "Highest daily flow (m³/s)", of: (run) => max(run[flow]) },
    { label: "Lowest daily flow (m³/s)", of: (run) => min(run[flow]) },
    days < 365
      ? { label: `Evapotranspiration (mm in ${days} days)`, of: (run) => sum(run.evapotranspiration_mm) }
      : {
          label: "Evapotranspiration (mm/year)",
          of: (run) => mean(run.evapotranspiration_mm, (mm) => mm * DAYS_PER_YEAR),
        },
    { label: "Most snow water (mm)", of: (run) => max(run.snow_mm) },
    ...(report.reservoirs > 0 ? storage : []),
    ...(report.districts > 0 ? shortage : []),
  ];
}

/** A browser's arithmetic differs from Node's in the last digits, which is no change. */
function difference(published = Number.NaN, changed = Number.NaN): number {
  return Math.abs(changed - published) <= 1e-9 * Math.abs(published) ? 0 : changed - published;
}

function measureTable({ published, changed }: Outcome, measures: Measure[], text: string): HTMLElement {
  return tableFigure(
    measures,
    [
      { heading: "Measure", value: ({ label }) => label },
      { heading: "Published", value: ({ of }) => of(published), format: short },
      { heading: "Changed", value: ({ of }) => of(changed), format: short },
      {
        heading: "Difference",
        value: ({ of }) => difference(of(published), of(changed)),
        format: (value) => `${value > 0 ? "+" : ""}${short(value)}`,
      },
    ],
    { title: "What changes", text },
  );
}

export function outcomeFigures(summary: Summary, report: WhatIfReport, outcome: Outcome, width: number): HTMLElement {
  const { dates, published, changed } = outcome;
  const days = Array.from(published.snow_mm, (_, day) => ({ day, time: Date.parse(dates.start) + day * DAY_MS }));
  const controls = [gaugeChoice("what if", summary), toggle("what if", "Log scale")] as const;
  return withControls(controls, () => {
    const gauge = controls[0].value;
    const flow = gaugeSeries(summary.gauges.indexOf(gauge));
    const hasSnow = published.snow_mm.some(Boolean) || changed.snow_mm.some(Boolean);
    const shown = [
      { name: flow, column: "discharge_m3s", label: "Discharge (m³/s)", height: 250 },
      hasSnow && { name: "snow_mm", label: "Snow water (mm)" },
      report.reservoirs > 0 && { name: "storage_m3", label: "Reservoir storage (million m³)", scale: 1e-6 },
      report.districts > 0 && { name: "shortage_m3s", label: "Irrigation shortage (m³/s)" },
    ].filter((panel) => panel !== false);
    const panels = shown.flatMap(({ name, label, height, scale = 1 }, index) =>
      timePanel(days, frameOf(dates, width), {
        label,
        height,
        y: name === flow && controls[1].value ? logAxis([...published[flow], ...changed[flow]]) : undefined,
        traces: [
          { label: "Changed", colour: "var(--red)", value: ({ day }) => scale * changed[name][day] },
          {
            label: "Published",
            colour: "var(--theme-foreground)",
            sign: "dash",
            value: ({ day }) => scale * published[name][day],
          },
        ],
      }).slice(index === 0 ? 0 : 1),
    );
    const text = `Flow at ${gauge.name}, ${rangeLabel(dates)}. Snow is the basin's mean; storage and shortage are its totals.`;
    const records = (): Record<string, string | number>[] =>
      days.map(({ day, time }) => ({
        time: timeLabel(time),
        ...Object.fromEntries(
          shown.flatMap(({ name, column = name }) => [
            [`published_${column}`, published[name][day]],
            [`changed_${column}`, changed[name][day]],
          ]),
        ),
      }));
    return html`<div>${figure(panels, { title: "Day by day", text }, records)}${measureTable(outcome, measuresOf(report, flow, days.length), text)}</div>`;
  });
}
