import * as Plot from "@observablehq/plot";
import { sum } from "d3";
import { OBSERVED, type ObservedVariable } from "../model/weather/observations.js";
import type { Summary } from "../presentation/study.js";
import { choice } from "./controls.js";
import { DAY_MS, daysOf } from "./data.js";
import { figure, finding, legend, PLOT_STYLE, remark, tableFigure, withControls } from "./figure.js";
import { capitalised, counted, fixed, percent, timeLabel } from "./format.js";
import { frameOf } from "./hydrograph.js";

interface Series {
  station: string;
  variable: ObservedVariable;
  days: number;
}

export interface Gap extends Series {
  first: number;
  last: number;
}

const LONGEST_GAPS = 200;

function nameOf({ stations, gauges }: Summary, { station, variable }: Series): string {
  const places = variable === "discharge_m3s" || variable === "stage_m" ? gauges : stations;
  return places.find(({ id }) => id === station)?.name ?? station;
}

export function dataFinding(summary: Summary, coverage: readonly Series[]): HTMLElement {
  const describe = (variable: ObservedVariable, what: string, place: string): string | false => {
    const series = coverage.filter((row) => row.variable === variable);
    const share = sum(series, (row) => row.days) / series.length / daysOf(summary.period);
    return (
      series.length > 0 &&
      `${what} comes from ${counted(series.length, place)}, with values on ${percent(Math.floor(1000 * share) / 1000, 1)} of the days.`
    );
  };
  const estimated = [...new Set(summary.fallbacks.map(({ variable }) => OBSERVED[variable].label.toLowerCase()))];
  return finding(
    describe("precipitation_mm", "Precipitation", "station"),
    describe("temperature_c", "Temperature", "station") || describe("tmin_c", "Temperature", "station"),
    describe("discharge_m3s", "Discharge", "gauge"),
    estimated.length > 0
      ? `Fallbacks stand in for ${new Intl.ListFormat("en-GB").format(estimated)}.`
      : "No fallback was needed.",
  );
}

export function coverageChart(
  summary: Summary,
  coverage: readonly Series[],
  gaps: readonly Gap[],
  width: number,
): HTMLElement {
  const variables = [...new Set(coverage.map(({ variable }) => variable))];
  const control = choice(
    "coverage",
    "Variable",
    new Map([
      ["All", variables],
      ...variables.map((variable) => [OBSERVED[variable].label, [variable]] as [string, ObservedVariable[]]),
    ]),
    coverage.length > 16 ? OBSERVED.precipitation_mm.label : "All",
  );
  return withControls([control], () => {
    const rows = coverage.filter(({ variable }) => control.value.includes(variable));
    const rowOf = (series: Series): number =>
      rows.findIndex(({ station, variable }) => station === series.station && variable === series.variable);
    const label = (row: Series): string =>
      control.value.length > 1
        ? `${nameOf(summary, row)}: ${OBSERVED[row.variable].label.toLowerCase()}`
        : nameOf(summary, row);
    const missing = gaps.filter((gap) => rowOf(gap) >= 0);
    const marginLeft = Math.min(0.42 * width, 14 + 6.6 * Math.max(...rows.map((row) => label(row).length)));
    const plot = Plot.plot({
      ...frameOf(summary.period, width),
      marginLeft,
      marginRight: 56,
      marginTop: 4,
      height: 40 + 20 * rows.length,
      style: PLOT_STYLE,
      ariaLabel: "Coverage of each record",
      y: { type: "band", domain: [...rows.keys()], padding: 0.3 },
      marks: [
        Plot.axisY({
          tickFormat: (row: number) => label(rows[row]),
          tickSize: 0,
          label: null,
          lineWidth: (marginLeft - 8) / 12,
          textOverflow: "ellipsis-middle",
        }),
        Plot.barX(rows, {
          x1: Date.parse(summary.period.start),
          x2: Date.parse(summary.period.end) + DAY_MS,
          y: rowOf,
          fill: "var(--blue)",
        }),
        Plot.barX(missing, {
          x1: "first",
          x2: (gap) => gap.last + DAY_MS,
          y: rowOf,
          fill: "var(--orange)",
          inset: 0,
          insetRight: -0.3,
          tip: true,
          title: (gap) =>
            `${label(gap)}\n${timeLabel(gap.first)} to ${timeLabel(gap.last)}\n${counted(gap.days, "day")} missing`,
        }),
        Plot.text(rows, {
          y: rowOf,
          frameAnchor: "right",
          textAnchor: "start",
          dx: 6,
          text: (row) => percent(Math.floor((1000 * row.days) / daysOf(summary.period)) / 1000, 1),
        }),
      ],
    });
    const key = legend([
      { label: "Measured", colour: "var(--blue)", sign: "area" },
      { label: "Missing", colour: "var(--orange)", sign: "area" },
    ]);
    const text =
      "The days that each record covers, and their share of the run. Where a station is missing, the next nearest takes its place.";
    return figure([key, plot], { title: "Coverage", text }, () => rows.map((row) => ({ ...row })));
  });
}

export function gapTable(summary: Summary, gaps: readonly Gap[]): HTMLElement {
  if (gaps.length === 0) return remark("No record has a gap.");
  const text =
    gaps.length > LONGEST_GAPS
      ? `The ${LONGEST_GAPS} longest of ${fixed(gaps.length)}.`
      : `All ${fixed(gaps.length)}, longest first.`;
  return tableFigure(
    gaps.toSorted((a, b) => b.days - a.days).slice(0, LONGEST_GAPS),
    [
      { heading: "Station", value: (gap) => nameOf(summary, gap) },
      { heading: "Variable", value: (gap) => OBSERVED[gap.variable].label },
      { heading: "First day", value: (gap) => timeLabel(gap.first) },
      { heading: "Last day", value: (gap) => timeLabel(gap.last) },
      { heading: "Days", value: (gap) => gap.days, format: (days) => fixed(days) },
    ],
    { title: "Gaps", text },
  );
}

export function fallbackTable({ fallbacks, period }: Summary): HTMLElement {
  if (fallbacks.length === 0) return remark("Every variable was measured on every day.");
  return tableFigure(
    fallbacks,
    [
      { heading: "Not measured", value: ({ variable }) => OBSERVED[variable].label },
      { heading: "Used instead", value: ({ method }) => capitalised(method) },
      { heading: "Days", value: ({ days }) => days, format: (days) => fixed(days) },
    ],
    {
      title: "Fallbacks",
      text: `What stood in when no station had a variable, out of ${counted(daysOf(period), "day")}.`,
    },
  );
}
