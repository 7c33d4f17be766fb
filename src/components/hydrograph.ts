import * as Plot from "@observablehq/plot";
import { extent, max } from "d3";
import type { DateRange, PointReport, Summary } from "../presentation/study.js";
import { type Control, gaugeChoice, periodChoice, toggle } from "./controls.js";
import { DAY_MS, within } from "./data.js";
import { type Caption, figure, legend, MAX_WIDTH, PLOT_STYLE, withControls } from "./figure.js";
import { rangeLabel, short, timeLabel } from "./format.js";

export interface FlowRow {
  gauge: string;
  time: number;
  simulated_m3s: number;
  observed_m3s: number;
  /** Other runs, or a capacity. */
  [other: `${string}_m3s`]: number | undefined;
}

export interface RainRow {
  time: number;
  rain_mm: number;
  snowfall_mm: number;
}

export interface FlowLine {
  column: `${string}_m3s`;
  label: string;
  colour: string;
}

export const OBSERVED_LINE: FlowLine = { column: "observed_m3s", label: "Observed", colour: "var(--theme-foreground)" };
export const SIMULATED_LINE: FlowLine = { column: "simulated_m3s", label: "Simulated", colour: "var(--red)" };

export interface HydrographOptions {
  summary: Summary;
  flow: readonly FlowRow[];
  rain: readonly RainRow[];
  width: number;
  caption: Caption;
  lines?: FlowLine[];
  /** What is shown first. */
  period?: string;
  gauge?: PointReport;
  log?: boolean;
  /** Replaces the choice of period. */
  dates?: Control<DateRange>;
}

/** Flow with rain hanging from the top, and a choice of gauge, period and scale. */
export function hydrograph({
  summary,
  flow,
  rain,
  width,
  caption,
  lines = [OBSERVED_LINE, SIMULATED_LINE],
  ...initial
}: HydrographOptions): HTMLElement {
  const controls = [
    gaugeChoice(caption.title, summary, initial.gauge),
    initial.dates ?? periodChoice(caption.title, summary, initial.period),
    toggle(caption.title, "Log scale", initial.log),
  ] as const;
  return withControls(controls, () => {
    const [gauge, dates, log] = [controls[0].value, controls[1].value, controls[2].value];
    const rows = within(
      flow.filter((row) => row.gauge === gauge.id),
      dates,
    );
    const falls = within(rain, dates);
    const text = `${gauge.name}, ${rangeLabel(dates)}. ${caption.text}`;
    return figure(
      hydrographPanels(rows, falls, lines, frameOf(dates, width), { log, stepMinutes: summary.stepMinutes }),
      { ...caption, text },
      () => rows.map((row, i) => ({ ...falls[i], ...row, time: timeLabel(row.time) })),
    );
  });
}

/** The legend, the rain and the flow. A line without values is left out. */
export function hydrographPanels(
  rows: readonly FlowRow[],
  falls: readonly RainRow[],
  lines: readonly FlowLine[],
  frame: ReturnType<typeof frameOf>,
  { log, stepMinutes }: { log: boolean; stepMinutes: number },
): Element[] {
  const drawn = lines.filter(({ column }) => rows.some((row) => Number.isFinite(row[column])));
  const key = legend([
    ...drawn.map(({ label, colour }) => ({ label, colour, sign: "line" as const })),
    { label: "Rain", colour: "var(--blue)", sign: "area" },
    ...(falls.some((row) => row.snowfall_mm > 0)
      ? [{ label: "Snow", colour: "var(--sky)", sign: "area" as const }]
      : []),
  ]);
  return [key, rainPanel(falls, frame, stepMinutes), flowPanel(rows, drawn, frame, log)];
}

/** What stacked panels over the same days share. */
export function frameOf({ start, end }: DateRange, width: number): Plot.PlotOptions & { width: number } {
  const domain = [new Date(start), new Date(Date.parse(end) + DAY_MS)];
  return {
    width: Math.min(width, MAX_WIDTH),
    marginLeft: 50,
    marginRight: 12,
    style: PLOT_STYLE,
    x: { type: "utc", domain, label: null },
  };
}

function rainPanel(rows: readonly RainRow[], frame: ReturnType<typeof frameOf>, stepMinutes: number): Element {
  const wet = rows.filter((row) => row.rain_mm + row.snowfall_mm > 0.01);
  const strokeWidth = Math.max(0.7, Math.min(12, (0.8 * frame.width) / rows.length));
  const total = (row: RainRow): number => row.rain_mm + row.snowfall_mm;
  return Plot.plot({
    ...frame,
    height: 100,
    marginBottom: 4,
    ariaLabel: "Precipitation",
    x: { ...frame.x, axis: null },
    y: {
      domain: [max(wet, total) ?? 1, 0],
      nice: true,
      ticks: 2,
      label: `Precipitation (mm/${stepMinutes === 1440 ? "d" : `${stepMinutes} min`})`,
      labelArrow: false,
    },
    marks: [
      Plot.ruleX(wet, { x: "time", y1: "snowfall_mm", y2: total, stroke: "var(--blue)", strokeWidth }),
      Plot.ruleX(wet, { x: "time", y1: 0, y2: "snowfall_mm", stroke: "var(--sky)", strokeWidth }),
      Plot.ruleY([0]),
      Plot.tip(
        wet,
        Plot.pointerX({
          x: "time",
          y: total,
          title: (row) => `${timeLabel(row.time)}\nRain ${short(row.rain_mm)} mm\nSnow ${short(row.snowfall_mm)} mm`,
        }),
      ),
    ],
  });
}

/** A logarithmic axis over the positive values, of at most five decades. */
export function logAxis(values: readonly number[]): Plot.ScaleOptions {
  const [lowest = 0.1, highest = 1] = extent(values.filter((value) => value > 0));
  return {
    type: "log",
    domain: [Math.max(0.9 * lowest, highest / 1e5), 1.1 * highest],
    clamp: true,
    ticks: 5,
    tickFormat: "~g",
  };
}

function flowPanel(
  rows: readonly FlowRow[],
  lines: readonly FlowLine[],
  frame: Plot.PlotOptions,
  log: boolean,
): Element {
  const scale = log
    ? logAxis(lines.flatMap(({ column }) => rows.map((row) => row[column] ?? Number.NaN)))
    : { zero: true, nice: true };
  const title = (row: FlowRow): string =>
    [timeLabel(row.time), ...lines.map(({ label, column }) => `${label} ${short(row[column])} m³/s`)].join("\n");
  // A line cannot show a measurement that has no neighbour.
  const lone = rows.filter(
    (row, i) => row.observed_m3s > 0 && !(rows[i - 1]?.observed_m3s >= 0) && !(rows[i + 1]?.observed_m3s >= 0),
  );
  return Plot.plot({
    ...frame,
    height: 310,
    marginTop: 26,
    ariaLabel: "Discharge",
    y: { ...scale, grid: true, label: "Discharge (m³/s)", labelArrow: false },
    marks: [
      log ? null : Plot.ruleY([0]),
      ...lines.map(({ column, colour }) =>
        Plot.lineY(rows, { x: "time", y: column, stroke: colour, strokeWidth: rows.length > 1500 ? 0.7 : 1.2 }),
      ),
      Plot.dot(lone, { x: "time", y: "observed_m3s", r: 1.8, fill: OBSERVED_LINE.colour }),
      Plot.ruleX(rows, Plot.pointerX({ x: "time", strokeOpacity: 0.3 })),
      Plot.tip(rows, Plot.pointerX({ x: "time", y: "simulated_m3s", title })),
    ],
  });
}
