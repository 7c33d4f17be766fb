import * as Plot from "@observablehq/plot";
import { quantile, range } from "d3";
import { OBJECTIVES, type ObjectiveName } from "../model/analysis/calibration/objective.js";
import type { CalibrationReport } from "../presentation/calibration.js";
import type { Summary } from "../presentation/study.js";
import { mainGauge } from "./controls.js";
import { figure, finding, legend, MAX_WIDTH, PLOT_STYLE, remark, tableFigure } from "./figure.js";
import { counted, fixed, percent, rangeLabel, short, withUnit } from "./format.js";
import { scoreOf } from "./scores.js";

const METHOD_NAMES = { "cma-es": "CMA-ES", "sce-ua": "SCE-UA", dds: "DDS" };
const list = (words: string[]): string => new Intl.ListFormat("en-GB").format(words);

export function describeSearch({
  method,
  runs,
  seed,
  axes,
  objective,
  period,
  priorWeight,
}: CalibrationReport): string {
  const terms = Object.entries(objective) as [ObjectiveName, number][];
  const total = terms.reduce((sum, [, weight]) => sum + weight, 0);
  const mix = list(
    terms.map(([name, weight]) =>
      terms.length > 1 ? `${percent(weight / total)} ${OBJECTIVES[name].label}` : OBJECTIVES[name].label,
    ),
  );
  const prior =
    priorWeight > 0
      ? `The weight of the pull toward the starting values was ${priorWeight}.`
      : "Nothing pulled the parameters toward their starting values.";
  return `${METHOD_NAMES[method]} fitted ${counted(axes.length, "parameter")} to ${rangeLabel(period)}, in ${counted(runs, "run")} from seed ${seed}. The objective was ${mix}. ${prior}`;
}

export function calibrationFinding(summary: Summary, report: CalibrationReport): HTMLElement {
  const { id, name } = mainGauge(summary);
  const pair = (period: string): string | false => {
    const [nse, kge] = (["nse", "kge"] as const).map((metric) => scoreOf(summary.scores, id, period, metric));
    return nse !== undefined && `NSE ${fixed(nse, 2)} and KGE ${fixed(kge, 2)} over the ${period} period`;
  };
  const periods = [pair("calibration"), pair("validation")].filter(Boolean);
  const bound = report.axes.filter(({ atBound }) => atBound).map(({ label }) => `“${label}”`);
  return finding(
    `The search took the objective from ${fixed(report.efficiencies[0], 2)} to ${fixed(report.efficiency, 2)}.`,
    periods.length > 0 && `At ${name} the fit scores ${periods.join(", and ")}.`,
    report.sensitivity.length > 0 &&
      `It depends most on ${list(report.sensitivity.slice(0, 3).map(({ label }) => `“${label}”`))}.`,
    bound.length > 0
      ? `${list(bound)} ended at a bound, which may hide a fault in the data or the model.`
      : "No parameter ended at a bound.",
  );
}

/** A chart with a labelled row for each parameter. */
function rowFrame(labels: string[], width: number): Plot.PlotOptions & { marks: Plot.Markish[] } {
  const marginLeft = Math.min(205, 0.45 * width);
  return {
    width: Math.min(width, 720),
    height: 50 + 24 * labels.length,
    marginLeft,
    marginTop: 6,
    marginBottom: 40,
    style: PLOT_STYLE,
    y: { domain: labels },
    marks: [Plot.axisY({ tickSize: 0, label: null, lineWidth: (marginLeft - 10) / 12, textOverflow: "ellipsis" })],
  };
}

export function sensitivityChart({ sensitivity }: Pick<CalibrationReport, "sensitivity">, width: number): HTMLElement {
  if (sensitivity.length === 0)
    return remark('There were too few runs to spare any for a ranking. "suiden sensitivity" makes one.');
  const frame = rowFrame(
    sensitivity.map(({ label }) => label),
    width,
  );
  const title = ({ label, misfitPct, meanFlowPct }: (typeof sensitivity)[number]): string =>
    `${label}\nMisfit ${short(misfitPct)} %\nMean flow ${short(meanFlowPct)} %`;
  const plot = Plot.plot({
    ...frame,
    ariaLabel: "Sensitivity ranking",
    x: { grid: true, nice: true, label: "Change over the parameter's range (%)", labelArrow: false },
    marks: [
      ...frame.marks,
      Plot.barX(sensitivity, { y: "label", x: "misfitPct", fill: "var(--blue)", title, tip: true }),
      Plot.dot(sensitivity, {
        y: "label",
        x: "meanFlowPct",
        fill: "var(--orange)",
        stroke: "var(--theme-background)",
        r: 4,
      }),
    ],
  });
  const key = legend([
    { label: "Misfit (1 − objective)", colour: "var(--blue)", sign: "area" },
    { label: "Mean flow", colour: "var(--orange)", sign: "dot" },
  ]);
  const text =
    "Latin-hypercube one-at-a-time effects, averaged over a few points of the whole space. Neighbours in the ranking can swap with more points.";
  return figure([key, plot], { title: "Sensitivity", text, answers: "the ranking in Sakaguchi 2.6" }, () =>
    sensitivity.map((row) => ({ ...row })),
  );
}

export function convergenceChart({ efficiencies }: CalibrationReport, width: number): HTMLElement {
  let best = Number.NEGATIVE_INFINITY;
  const runs = efficiencies.map((objective, i) => {
    best = Math.max(best, objective);
    return { run: i + 1, objective, best };
  });
  const floor = Math.min(efficiencies[0], quantile(efficiencies, 0.05) ?? 0) - 0.01;
  const stride = Math.ceil(runs.length / 4000);
  const plot = Plot.plot({
    width: Math.min(width, MAX_WIDTH),
    height: 290,
    marginLeft: 50,
    marginTop: 26,
    marginBottom: 40,
    style: PLOT_STYLE,
    ariaLabel: "Convergence of the search",
    x: { label: "Run", labelArrow: false },
    y: { domain: [floor, best], nice: true, grid: true, label: "Objective", labelArrow: false },
    marks: [
      Plot.dot(
        runs.filter((run, i) => run.objective >= floor && i % stride === 0),
        { x: "run", y: "objective", r: 1.3, fill: "var(--grey)", fillOpacity: 0.7 },
      ),
      Plot.lineY(runs, { x: "run", y: "best", stroke: "var(--red)", curve: "step-after", strokeWidth: 2 }),
      Plot.tip(
        runs,
        Plot.pointerX({
          x: "run",
          y: "best",
          title: (run) => `Run ${run.run}\nObjective ${fixed(run.objective, 3)}\nBest so far ${fixed(run.best, 3)}`,
        }),
      ),
    ],
  });
  const key = legend([
    { label: "Each run", colour: "var(--grey)", sign: "dot" },
    { label: "Best so far", colour: "var(--red)", sign: "line" },
  ]);
  const text =
    "A line that still climbs at its end means that more runs would help. The worst runs lie below the frame.";
  return figure([key, plot], { title: "Convergence", text }, () => runs);
}

export function boundsChart({ axes }: CalibrationReport, width: number): HTMLElement {
  const frame = rowFrame(
    axes.map(({ label }) => label),
    width,
  );
  const title = (axis: (typeof axes)[number]): string =>
    `${withUnit(axis)}\nFitted ${short(axis.value)}, from ${short(axis.start)}\nBounds ${short(axis.bounds[0])} to ${short(axis.bounds[1])}`;
  const plot = Plot.plot({
    ...frame,
    marginRight: 56,
    ariaLabel: "Fitted parameters within their bounds",
    x: {
      domain: [0, 1],
      inset: 8,
      ticks: range(2),
      tickFormat: (end: number) => (end ? "Upper bound" : "Lower bound"),
      label: null,
    },
    marks: [
      ...frame.marks,
      Plot.ruleY(axes, { y: "label", x1: 0, x2: 1, strokeOpacity: 0.15, strokeWidth: 4 }),
      Plot.dot(axes, { y: "label", x: "startPosition", stroke: "var(--grey)", r: 4 }),
      Plot.dot(
        axes.filter(({ atBound }) => !atBound),
        { y: "label", x: "position", fill: "var(--blue)", r: 5 },
      ),
      Plot.dot(
        axes.filter(({ atBound }) => atBound),
        { y: "label", x: "position", fill: "var(--red)", symbol: "diamond2", r: 6 },
      ),
      Plot.text(axes, {
        y: "label",
        frameAnchor: "right",
        textAnchor: "start",
        dx: 6,
        text: ({ value }) => short(value),
      }),
      Plot.tip(axes, Plot.pointerY({ y: "label", x: "position", title })),
    ],
  });
  const key = legend([
    { label: "Start", colour: "var(--grey)", sign: "ring" },
    { label: "Fitted", colour: "var(--blue)", sign: "dot" },
    { label: "Fitted, at a bound", colour: "var(--red)", sign: "diamond" },
  ]);
  const caption = {
    title: "Parameters within their bounds",
    text: "Each is placed on the scale that was searched, linear or logarithmic, with its fitted value at the right.",
  };
  return figure([key, plot], caption, () =>
    axes.map(({ key, start, value, bounds, atBound }) => ({
      parameter: key,
      start,
      fitted: value,
      lowest: bounds[0],
      highest: bounds[1],
      at_bound: atBound,
    })),
  );
}

export function axisTable({ axes }: CalibrationReport): HTMLElement {
  return tableFigure(
    axes,
    [
      { heading: "Parameter", value: (axis) => withUnit(axis) },
      { heading: "Start", value: ({ start }) => start, format: short },
      { heading: "Fitted", value: ({ value }) => value, format: short },
      { heading: "Lowest", value: ({ bounds }) => bounds[0], format: short },
      { heading: "Highest", value: ({ bounds }) => bounds[1], format: short },
      { heading: "At a bound", value: ({ atBound }) => atBound ?? "" },
    ],
    { title: "Fitted values", text: "A factor multiplies the value of every land use." },
  );
}
