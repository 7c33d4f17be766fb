import * as Plot from "@observablehq/plot";
import { groups, mean } from "d3";
import { html } from "htl";
import { durationCurve, isWholeYear, REGIME_DAYS } from "../../model/analysis/flow-regime.js";
import type { IrrigationReport } from "../../presentation/irrigation.js";
import type { PointReport } from "../../presentation/study.js";
import { gaugeChoice } from "../controls.js";
import { DAY_MS } from "../data.js";
import { figure, legend, remark, tableFigure, withControls } from "../figure.js";
import { durationFrame } from "../flow-duration.js";
import { counted, short } from "../format.js";
import {
  type FlowLine,
  type FlowRow,
  type HydrographOptions,
  hydrograph,
  OBSERVED_LINE,
  SIMULATED_LINE,
} from "../hydrograph.js";
import { metricColumns } from "../scores.js";
import { type Chapter, seasonChoice } from "./chapter.js";

export interface ExperimentRow {
  no_intake_m3s: number;
  no_return_m3s: number;
}

const WITHOUT = {
  none: "As studied",
  intake: "Without intake",
  return_flow: "Without return flow",
  reservoirs: "Without reservoirs",
};

const EXPERIMENTS = {
  intake: {
    column: "no_intake_m3s",
    title: "Flow with and without intake",
    text: "In the other run no weir or paddy takes from a river, so no reservoir releases for them.",
    answers: "Yoshida's Fig. 3.9",
  },
  return_flow: {
    column: "no_return_m3s",
    title: "Flow with and without return flow",
    text: "In the other run the districts take their water, but their overflow and conveyance losses never reach a channel.",
    answers: "Yoshida's Fig. 3.14",
  },
} as const;

function linesWithout(omission: keyof typeof WITHOUT): FlowLine[] {
  return [OBSERVED_LINE, { column: "other_m3s", label: WITHOUT[omission], colour: "var(--green)" }, SIMULATED_LINE];
}

/** It opens on a log scale, at the gauge where the experiment changes the flow by the largest share. */
export function experimentHydrograph(
  omission: keyof typeof EXPERIMENTS,
  chapter: Chapter,
  options: Pick<HydrographOptions, "flow" | "rain" | "width">,
  experiments: readonly ExperimentRow[],
): HTMLElement {
  const { column, ...caption } = EXPERIMENTS[omission];
  const flow = options.flow.map((row, i) => ({ ...row, other_m3s: experiments[i][column] }));
  const changes = chapter.summary.gauges.map(
    ({ id }) =>
      mean(flow, (row) =>
        row.gauge === id ? Math.abs(row.other_m3s - row.simulated_m3s) / (row.other_m3s + row.simulated_m3s) : null,
      ) ?? 0,
  );
  return hydrograph({
    ...options,
    summary: chapter.summary,
    flow,
    caption,
    lines: linesWithout(omission),
    gauge: chapter.summary.gauges[changes.indexOf(Math.max(...changes))],
    dates: seasonChoice(caption.title, chapter),
    log: true,
  });
}

export function seasonScoreTable({ summary, report }: Chapter): HTMLElement {
  type Item = IrrigationReport["seasonScores"][number];
  const scored = report.seasonScores.filter(
    ({ count, without }) => count > 0 && (without !== "reservoirs" || report.reservoirs.length > 0),
  );
  if (scored.length === 0) return remark("");
  return tableFigure(
    scored,
    [
      { heading: "Gauge", value: ({ gauge }) => summary.gauges.find(({ id }) => id === gauge)?.name },
      { heading: "Run", value: ({ without }) => WITHOUT[without] },
      ...metricColumns<Item>((item, metric) => item[metric], ["relative_error", "nse", "kge", "pbias"]),
    ],
    {
      title: "The fit in the rice season",
      text: "Over every season with observations. All runs have the study's parameters, which favours the first if they were calibrated. PBIAS is positive when the model is too low.",
      answers: "Yoshida 3.4.1",
    },
  );
}

/** Daily means by calendar year: of the years with whole observations, or of all whole years if there are none. */
function wholeYears(rows: readonly FlowRow[], stepMinutes: number, lines: readonly FlowLine[]): number[][][] {
  const dayOf = ({ time }: FlowRow): number => Math.floor((time - (stepMinutes < 1440 ? 1 : 0)) / DAY_MS);
  const years = groups(rows, (row) => new Date(dayOf(row) * DAY_MS).getUTCFullYear(), dayOf).map(([, days]) =>
    lines.map(({ column }) =>
      days.map(([, steps]) => steps.reduce((sum, row) => sum + (row[column] ?? Number.NaN), 0) / steps.length),
    ),
  );
  const observed = years.filter(([days]) => isWholeYear(days));
  return observed.length > 0
    ? observed
    : years.filter((year) => isWholeYear(year[1])).map(([, ...simulated]) => [[], ...simulated]);
}

export function flowRegime(
  { summary }: Chapter,
  flow: readonly FlowRow[],
  experiments: readonly ExperimentRow[],
  width: number,
): HTMLElement {
  const control = gaugeChoice("regime", summary);
  const all = linesWithout("intake");
  const draw = (gauge: PointReport): HTMLElement[] => {
    const rows = flow.flatMap((row, i) =>
      row.gauge === gauge.id ? [{ ...row, other_m3s: experiments[i].no_intake_m3s }] : [],
    );
    const years = wholeYears(rows, summary.stepMinutes, all);
    if (years.length === 0) return [html`<p>The standard flows need a whole calendar year.</p>`];
    const lines = all
      .map((line, i) => ({ ...line, curve: durationCurve(years.map((year) => year[i])) }))
      .filter(({ curve }) => Number.isFinite(curve[0]));
    const points = lines[0].curve.map((_, i) => ({
      days: i + 1,
      ...Object.fromEntries(lines.map(({ label, curve }) => [label, curve[i]])),
    }));
    const marked = Object.keys(REGIME_DAYS).map(Number);
    const plot = Plot.plot({
      ...durationFrame(
        width,
        lines.flatMap(({ curve }) => curve),
      ),
      x: {
        domain: [1, 365],
        ticks: [1, ...marked],
        grid: true,
        label: "Days a year with at least this flow",
        labelArrow: false,
      },
      marks: [
        ...lines.flatMap(({ label, colour, curve }) => [
          Plot.lineY(points, { x: "days", y: label, stroke: colour, strokeWidth: 1.6 }),
          Plot.dot(marked, { x: (days) => days, y: (days) => curve[days - 1], fill: colour }),
        ]),
        Plot.tip(
          points,
          Plot.pointerX({
            x: "days",
            y: lines[0].label,
            title: ({ days }) =>
              [`${days}-day flow`, ...lines.map(({ label, curve }) => `${label} ${short(curve[days - 1])} m³/s`)].join(
                "\n",
              ),
          }),
        ),
      ],
    });
    const text = `${gauge.name}. Each calendar year is ranked on its own, and ${counted(years.length, "whole year")} averaged.`;
    return [
      figure(
        [legend(lines.map((line) => ({ ...line, sign: "line" }))), plot],
        { title: "Flow-duration curves", text },
        () => points,
      ),
      tableFigure(
        Object.entries(REGIME_DAYS),
        [
          { heading: "Flow", value: ([days, name]) => `${name}, ${days} days` },
          ...lines.map(({ label, curve }) => ({
            heading: `${label} (m³/s)`,
            value: ([days]: [string, string]) => curve[Number(days) - 1],
            format: short,
          })),
        ],
        { title: "Japan's standard flows", text },
      ),
    ];
  };
  return withControls([control], () => html`<div>${draw(control.value)}</div>`);
}
