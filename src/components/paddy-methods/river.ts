/** The methods at the gauges, and the trials of single parameters. */
import * as Plot from "@observablehq/plot";
import { greatest } from "d3";
import { rate } from "../../model/analysis/scores.js";
import { ARATA } from "../../presentation/claims.js";
import type { Trial } from "../../presentation/paddy-methods.js";
import type { ScoreRow } from "../../presentation/study.js";
import { mainGauge } from "../controls.js";
import type { Row } from "../data.js";
import { figure, MAX_WIDTH, remark, scatterFrame, type TableColumn, tableFigure } from "../figure.js";
import { capitalised, fixed, rangeLabel, short } from "../format.js";
import { type FlowRow, type HydrographOptions, hydrograph, OBSERVED_LINE } from "../hydrograph.js";
import { scoreOf } from "../scores.js";
import { METHOD_STYLES, type PaddyChapter } from "./chapter.js";

export function methodHydrograph(
  { summary, report }: PaddyChapter,
  { flow, rain, width }: Pick<HydrographOptions, "flow" | "rain" | "width">,
  methodFlow: readonly Row[],
): HTMLElement {
  return hydrograph({
    summary,
    rain,
    width,
    flow: flow.map((row, i): FlowRow => ({ ...row, ...methodFlow[i] })),
    log: true,
    lines: [
      OBSERVED_LINE,
      ...report.methods
        .toReversed()
        .map(({ method }) => ({ column: `${method}_m3s` as const, ...METHOD_STYLES[method] })),
    ],
    caption: {
      title: "The three methods at the gauge",
      text: "All else is the same in the three runs.",
      answers: "Sakaguchi's Figs. 2.24 and 3.13",
    },
  });
}

/** Each method's fit in each period at the main gauge, beside the thesis's. */
export function ratingTable({ summary, report }: PaddyChapter, record: "flow" | "sediment"): HTMLElement {
  const scoresOf = (own: (typeof report.methods)[number]): ScoreRow[] =>
    record === "flow" ? own.scores : own.sedimentScores;
  const [first] = scoresOf(report.methods[0]);
  if (!first) return remark(`The study has no ${record} records, so there is nothing to rate.`);
  const main = mainGauge(summary);
  const gauge = scoresOf(report.methods[0]).some((row) => row.gauge === main.id) ? main.id : first.gauge;
  const periods =
    summary.calibration || summary.validation ? (["calibration", "validation"] as const) : (["all"] as const);
  const rows = report.methods.flatMap((own) =>
    periods.map((period) => {
      const [nse, pbias] = (["nse", "pbias"] as const).map(
        (metric) => scoreOf(scoresOf(own), gauge, period, metric) ?? Number.NaN,
      );
      const theirs =
        record === "flow" ? ARATA.nse[own.method] : own.method === "module" ? ARATA.sedimentNse : undefined;
      return { method: own.method, period, nse, pbias, theirs: period === "all" ? undefined : theirs?.[period] };
    }),
  );
  const name = summary.gauges.find(({ id }) => id === gauge)?.name;
  return tableFigure(
    rows,
    [
      {
        heading: "Method",
        value: ({ method }) => METHOD_STYLES[method].label + (method === report.own ? " (this study)" : ""),
      },
      { heading: "Period", value: ({ period }) => capitalised(period) },
      { heading: "NSE", value: ({ nse }) => nse, format: (value) => fixed(value, 2) },
      { heading: "PBIAS (%)", value: ({ pbias }) => pbias, format: (value) => fixed(value, 1) },
      { heading: "Rating of NSE", value: ({ nse }) => rate("nse", nse, record) },
      { heading: "Rating of PBIAS", value: ({ pbias }) => rate("pbias", pbias, record) },
      { heading: "NSE in the thesis", value: ({ theirs }) => theirs, format: (value) => fixed(value, 2) },
    ],
    {
      title: `Ratings of the ${record}`,
      text: `At ${name}, after Moriasi et al. (2007), whose limits were set for months and are harsh on days. PBIAS is positive when the model is too low. The other methods keep this study's parameters, while the thesis fitted each anew.`,
      answers: record === "flow" ? "Sakaguchi 2.7 and 3.5" : "Sakaguchi 3.8",
    },
  );
}

export function percolationTrials({ report }: PaddyChapter, width: number): HTMLElement {
  const trials = report.percolationTrials;
  if (trials.length === 0) return remark("");
  const measures = (
    [
      ["nse", "NSE"],
      ["percolationMm", "A rice season's percolation (mm)"],
    ] as const
  ).filter(([key]) => trials[0][key] !== null);
  const plots = measures.map(([key, label]) =>
    Plot.plot({
      ...scatterFrame(Math.min(width, 560, MAX_WIDTH), 200, label),
      x: { label: "Potential percolation (mm/d)", labelArrow: false, ticks: 6 },
      y: { label, labelArrow: false, grid: true, nice: true, ticks: 4 },
      marks: [
        Plot.line(trials, { x: "value", y: key, stroke: "var(--red)" }),
        Plot.dot(trials, {
          x: "value",
          y: key,
          fill: "var(--red)",
          tip: true,
          title: (trial) => `${trial.value} mm/d\n${label} ${short(trial[key])}`,
        }),
      ],
    }),
  );
  const best = trials[0].nse === null ? undefined : greatest(trials, ({ nse }) => nse);
  const peak = best
    ? `NSE at ${report.trialGauge} is highest at ${best.value} mm/d, and in the thesis at 20 mm/d.`
    : "";
  const text = `The paddy module, ${rangeLabel(report.trialDates)}. ${peak} The other parameters stay, while the thesis fitted them for each value.`;
  return figure(plots, { title: "The fit against potential percolation", text, answers: "Sakaguchi's Fig. 3.7" }, () =>
    trials.map(({ value, nse, percolationMm }) => ({
      potential_percolation_mm_d: value,
      nse,
      percolation_mm: percolationMm,
    })),
  );
}

export function airTable({ report }: PaddyChapter): HTMLElement {
  const theirs = (trial: Trial): (typeof ARATA.air)[number] => ARATA.air[report.airTrials.indexOf(trial)];
  const columns: TableColumn<Trial>[] = [
    { heading: "Topsoil conductivity", value: ({ value }) => `× ${value}` },
    { heading: "NSE", value: ({ nse }) => nse, format: (value) => fixed(value, 3) },
    { heading: "Flow (1,000 m³)", value: ({ flowM3 }) => flowM3 / 1000, format: fixed },
    { heading: "NSE in the thesis", value: (trial) => theirs(trial).nse, format: (value) => fixed(value, 3) },
    { heading: "Its flow (1,000 m³)", value: (trial) => theirs(trial).flowM3 / 1000, format: fixed },
  ];
  const text = `At ${report.trialGauge}, ${rangeLabel(report.trialDates)}.`;
  return tableFigure(report.airTrials, columns, {
    title: "Without entrapped air",
    text,
    answers: "Sakaguchi's Table 3.7",
  });
}
