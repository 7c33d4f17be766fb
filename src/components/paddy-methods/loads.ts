/** Sediment and nitrate. */

import { sum } from "d3";
import { SIMULATED } from "../../model/basin/simulated.js";
import { SUBSTANCES } from "../../model/core/variables.js";
import { yearsOfRun } from "../balance.js";
import { gaugeChoice, periodChoice, toggle } from "../controls.js";
import { within } from "../data.js";
import { figure, remark, tableFigure, withControls } from "../figure.js";
import { capitalised, rangeLabel, short, timeLabel } from "../format.js";
import { frameOf, logAxis } from "../hydrograph.js";
import { timePanel, trace } from "../panels.js";
import type { Day, PaddyChapter } from "./chapter.js";

type Load = Day & { gauge: string };

const KG_PER_T = 1000;

export function paddySediment({ summary, report, days }: PaddyChapter, width: number): HTMLElement {
  if (!report.hasPaddies) return remark("");
  const period = periodChoice("Paddy sediment", summary);
  return withControls([period], () => {
    const rows = within(days.module, period.value);
    const traces = [
      trace("Puddling", "puddling_load_t_ha", "var(--orange)", "area", KG_PER_T),
      trace("Overflow", "overflow_load_t_ha", "var(--blue)", "area", KG_PER_T),
      trace("Soil loss while drained", "erosion_t_ha", "var(--green)", "area", KG_PER_T),
    ];
    const [puddling, overflow] = traces.map(({ value }) => short(sum(rows, value) / KG_PER_T));
    const text = `The paddy module, ${rangeLabel(period.value)}. Puddling gives ${puddling} t/ha and overflow ${overflow} t/ha. A season in the thesis has 0.17 and 0.57 t/ha.`;
    const panel = timePanel(rows, frameOf(period.value, width), { label: "Load (kg/ha/d)", traces, height: 240 });
    return figure(panel, { title: "Sediment from the paddies", text, answers: "Sakaguchi's Fig. 3.15" }, () =>
      rows.map(({ time, puddling_load_t_ha, overflow_load_t_ha, erosion_t_ha }) => ({
        time: timeLabel(time),
        puddling_load_t_ha,
        overflow_load_t_ha,
        erosion_t_ha,
      })),
    );
  });
}

const AT_GAUGE = {
  sediment: {
    label: "Sediment load (t/d)",
    traces: [
      trace("Simulated", "sediment_t", "var(--red)"),
      trace("Observed", "observed_sediment_t", "var(--theme-foreground)", "dot"),
    ],
    answers: "Sakaguchi's Fig. 3.16",
  },
  nitrate: {
    label: "Nitrate nitrogen (kg/d)",
    traces: [trace("Simulated", "nitrate_kg", "var(--red)")],
    answers: "Sakaguchi's Fig. 3.18",
  },
};

export function loadAtGauge(
  { summary, report }: PaddyChapter,
  loads: readonly Load[],
  substance: keyof typeof AT_GAUGE,
  width: number,
): HTMLElement {
  if (!report.loadBalances[substance])
    return remark("This study does not follow nitrate. The method nitrate: experimental turns it on.");
  const { label, traces, answers } = AT_GAUGE[substance];
  const title = `${capitalised(substance)} at the gauge`;
  const [gauge, period, log] = [
    gaugeChoice(title, summary),
    periodChoice(title, summary),
    toggle(title, "Log scale", substance === "sediment"),
  ];
  return withControls([gauge, period, log], () => {
    const rows = within(
      loads.filter((row) => row.gauge === gauge.value.id),
      period.value,
    );
    const drawn = traces.filter(({ value }, i) => i === 0 || rows.some((row) => value(row) >= 0));
    const y = log.value ? logAxis(drawn.flatMap(({ value }) => rows.map(value))) : undefined;
    const panel = timePanel(rows, frameOf(period.value, width), { label, traces: drawn, height: 300, y });
    return figure(panel, { title, text: `${gauge.value.name}, ${rangeLabel(period.value)}.`, answers }, () =>
      rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
    );
  });
}

export function loadBalance({ summary, report }: PaddyChapter, substance: keyof typeof AT_GAUGE): HTMLElement {
  const years = report.loadBalances[substance];
  if (!years) return remark("");
  const { unit, suffix } = SUBSTANCES[substance];
  const terms = Object.entries(SIMULATED).flatMap(([name, spec]) =>
    spec.role === "flux" && name in years[0]
      ? { name, label: spec.label, way: spec.boundary === "in" ? "In" : "Out" }
      : [],
  );
  const rest = [
    { name: `storage_change_${suffix}`, label: "Change in storage", way: "" },
    { name: `residual_${suffix}`, label: "Residual", way: "" },
  ];
  return tableFigure(
    [...terms, ...rest],
    [
      { heading: "Term", value: ({ label }) => label },
      { heading: "Way", value: ({ way }) => way },
      {
        heading: `${unit} ${yearsOfRun(summary).words}`,
        value: ({ name }) => sum(years, (year) => year[name]) / yearsOfRun(summary).years,
        format: (value) =>
          value !== 0 && Math.abs(value) < 1e-6 ? value.toExponential(0).replaceAll("-", "−") : short(value),
      },
    ],
    { title: `The ${substance} balance`, text: "Over the whole basin and run. Each term is summed on its own." },
  );
}
