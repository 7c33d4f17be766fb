/** The lumped runs against the distributed one. */
import * as Plot from "@observablehq/plot";
import {
  type ComparedStorm,
  DAIDO,
  type HydrographRow,
  hydrographRows,
  runLabel,
  type SlopeReport,
} from "../../model/analysis/slope-comparison.js";
import type { Summary } from "../../presentation/study.js";
import { choice, toggle } from "../controls.js";
import { figure, finding, legend, MAX_WIDTH, scatterFrame, tableFigure, withControls } from "../figure.js";
import { counted, fixed, short } from "../format.js";

const COLOURS = ["currentColor", "var(--red)", "var(--sky)", "var(--green)", "var(--pink)"];

export function slopeFinding({ storms }: SlopeReport): HTMLElement {
  const [largest, smallest] = [storms[0], storms[storms.length - 1]];
  const [distributed, lumped, staged] = largest.runs;
  return finding(
    `In a storm of ${largest.rainMm} mm, one curve for each sub-basin matches the distributed run at NSE ${fixed(lumped.nse, 3)}, and the distributed run solves ${fixed(distributed.solves / lumped.solves)} times as many equations.`,
    `With ${runLabel(staged.stages)} NSE is ${fixed(staged.nse, 3)}, and the gap after the rain goes from ${fixed(lumped.gapAfterPct, 1)} to ${fixed(staged.gapAfterPct, 1)}\u00a0% of the peak.`,
    `In a storm of ${smallest.rainMm} mm the two score ${fixed(smallest.runs[1].nse, 2)} and ${fixed(smallest.runs[2].nse, 2)}.`,
  );
}

export function describeSlopes(summary: Summary, { areaKm2, elements, subbasins }: SlopeReport): string {
  const isPart = areaKm2 < 0.999 * summary.areaKm2;
  const place = isPart
    ? `one catchment of ${short(areaKm2)} km², out of the basin's ${short(summary.areaKm2)}`
    : "the whole basin";
  return `This page covers ${place}: ${counted(elements, "element")} in ${counted(subbasins.length, "sub-basin")}.`;
}

function drawStorm(storm: ComparedStorm, log: boolean, width: number): HTMLElement {
  const rows = hydrographRows({ storms: [storm] });
  const labels = storm.runs.map(({ stages }) => runLabel(stages));
  const rowsOf = (label: string): HydrographRow[] => rows.filter(({ run }) => run === label);
  const x = { domain: [0, storm.hourlyMm.length], ticks: [0, 12, 24, 36, 48, 60, 72], labelArrow: false };
  const rain = Plot.plot({
    ...scatterFrame(width, 90, "Rain"),
    marginBottom: 14,
    x: { ...x, axis: null },
    y: { label: "Rain (mm/h)", labelArrow: false, reverse: true, ticks: 2, nice: true },
    marks: [
      Plot.rectY(rowsOf(labels[0]), { x1: ({ hour }) => hour - 1, x2: "hour", y: "rain_mm", fill: "var(--blue)" }),
    ],
  });
  const title = ({ hour, rain_mm }: HydrographRow): string =>
    [
      `Hour ${hour}, rain ${short(rain_mm)} mm`,
      ...storm.runs.map(({ flowM3s }, run) => `${labels[run]} ${short(flowM3s[hour - 1])} m³/s`),
    ].join("\n");
  const at = { x: "hour", y: "discharge_m3s" };
  const flow = Plot.plot({
    ...scatterFrame(width, 280, "Discharge"),
    x: { ...x, label: "Hours from the start of the rain" },
    y: { label: "Discharge (m³/s)", labelArrow: false, grid: true, ...(log ? { type: "log" } : { zero: true }) },
    marks: [
      ...labels.map((label, run) =>
        Plot.line(rowsOf(label), { ...at, stroke: COLOURS[run], strokeWidth: run === 0 ? 3 : 1.5 }),
      ),
      Plot.tip(rowsOf(labels[0]), Plot.pointerX({ ...at, title })),
    ],
  });
  const key = legend(labels.map((label, run) => ({ label, colour: COLOURS[run], sign: "line" })));
  const text = `${storm.rainMm} mm in a day, at the outlet. The paper's storms were measured, while this one is a triangle.`;
  const caption = { title: "Lumped, staged and distributed flow", text, answers: "Ichikawa's Figs. 4 and 5" };
  return figure([key, rain, flow], caption, () => rows);
}

export function stormChart({ storms }: SlopeReport, width: number): HTMLElement {
  const storm = choice("hillslopes", "Storm", new Map(storms.map((own) => [`${own.rainMm} mm`, own])));
  const log = toggle("hillslopes", "Log scale");
  return withControls([storm, log], () => drawStorm(storm.value, log.value, Math.min(width, MAX_WIDTH)));
}

export function gapTable({ storms }: SlopeReport): HTMLElement {
  const rows = storms.flatMap(({ rainMm, runs: [distributed, ...others] }) =>
    others.map((run) => ({ ...run, rainMm, peakPct: 100 * (run.peakM3s / distributed.peakM3s - 1) })),
  );
  const tenths = (value: number): string => fixed(value, 1);
  return tableFigure(
    rows,
    [
      { heading: "Storm", value: ({ rainMm }) => `${rainMm}\u00a0mm` },
      { heading: "Run", value: ({ stages }) => runLabel(stages) },
      { heading: "NSE", value: ({ nse }) => nse, format: (nse) => fixed(nse, 3) },
      { heading: "Peak error (%)", value: ({ peakPct }) => peakPct, format: tenths },
      { heading: "Gap in the rain (%)", value: ({ gapDuringPct }) => gapDuringPct, format: tenths },
      { heading: "Gap after it (%)", value: ({ gapAfterPct }) => gapAfterPct, format: tenths },
    ],
    {
      title: "Against the distributed run",
      text: "A gap is the root mean square over the day of rain, or the next day, as a share of the distributed peak.",
    },
  );
}

export function workTable({ storms: [{ runs }] }: SlopeReport): HTMLElement {
  return tableFigure(
    runs,
    [
      { heading: "Run", value: ({ stages }) => runLabel(stages) },
      { heading: "Stores", value: ({ stores }) => stores, format: fixed },
      { heading: "Equations solved", value: ({ solves }) => solves, format: fixed },
      { heading: "Times fewer", value: ({ solves }) => runs[0].solves / solves, format: fixed },
    ],
    {
      title: "The work of one storm",
      text: `Each store is solved once in each step, channels included, and each point of a curve once. A point costs more than a step, so less time is saved than this. The paper's lumped run was ${DAIDO.speedUp} times as fast.`,
      answers: "Ichikawa 4.1",
    },
  );
}
