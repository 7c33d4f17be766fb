/** The paddies' own water under each method. */
import * as Plot from "@observablehq/plot";
import { max } from "d3";
import { FAIR_DAYS, HEAVY_RAIN_MM, type PaddyFindings, type PaddyMethod } from "../../model/analysis/paddy-findings.js";
import { NOTABLE_MM } from "../../model/land/hru/recorder.js";
import { ARATA } from "../../presentation/claims.js";
import type { DateRange } from "../../presentation/study.js";
import { type Control, choice, periodChoice } from "../controls.js";
import { within, yearsOf } from "../data.js";
import { figure, legend, MAX_WIDTH, remark, scatterFrame, tableFigure, withControls } from "../figure.js";
import { fixed, percent, rangeLabel, short, timeLabel } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { timePanel, trace } from "../panels.js";
import { type Day, findingsFor, METHOD_STYLES, NO_PADDIES, type PaddyChapter } from "./chapter.js";

const METHODS = Object.keys(METHOD_STYLES) as PaddyMethod[];

const dated = (rows: readonly Day[]): Record<string, string | number>[] =>
  rows.map((row) => ({ ...row, time: timeLabel(row.time) }));

function methodChoice(scope: string): Control<PaddyMethod> {
  return choice(scope, "Method", new Map(METHODS.map((method) => [METHOD_STYLES[method].label, method])));
}

export function percolationPanels({ summary, report, days }: PaddyChapter, width: number): HTMLElement {
  if (!report.hasPaddies) return remark(NO_PADDIES);
  const period = periodChoice("Percolation", summary);
  return withControls([period], () => {
    const shown = METHODS.map((method) => within(days[method], period.value));
    const highest = max(shown.flat(), (day) => day.infiltration_mm) || 1;
    const panels = METHODS.flatMap((method, i) =>
      timePanel(shown[i], frameOf(period.value, width), {
        label: "Percolation (mm/d)",
        height: 165,
        y: { domain: [0, highest], nice: true, ticks: 3 },
        traces: [
          trace(METHOD_STYLES[method].label, "infiltration_mm", METHOD_STYLES[method].colour, "area"),
          trace("Below the soil", "percolation_mm", "var(--theme-foreground)"),
        ],
      }),
    );
    const text = `${rangeLabel(period.value)}, as means over the paddies, which blur the bursts of single units. The area is what passes from the pond into the soil. The curve number has no pond, so its area is what leaves the soil, downward and sideways.`;
    return figure(
      panels,
      { title: "Percolation under each method", text, answers: "Sakaguchi's Figs. 2.25, 2.26 and 3.10" },
      () => METHODS.flatMap((method, i) => dated(shown[i]).map((row) => ({ method, ...row }))),
    );
  });
}

export function paddyWater({ summary, report, days }: PaddyChapter, width: number): HTMLElement {
  if (!report.hasPaddies) return remark("");
  const [method, period] = [methodChoice("Paddy water"), periodChoice("Paddy water", summary)];
  return withControls([method, period], () => {
    const rows = within(days[method.value], period.value);
    const panels = [
      {
        label: "Water in (mm/d)",
        traces: [
          trace("Irrigation", "irrigation_mm", "var(--green)", "area"),
          trace("Rain", "rain_mm", "var(--blue)", "area"),
        ],
      },
      { label: "Pond (mm)", traces: [trace("At the day's end", "pond_mm", "var(--sky)", "area")], height: 140 },
      {
        label: "Surface runoff (mm/d)",
        traces: [trace("Overflow and runoff", "runoff_mm", "var(--red)", "area")],
        height: 150,
      },
      {
        label: "Slow losses (mm/d)",
        traces: [
          trace("Evapotranspiration", "evapotranspiration_mm", "var(--orange)"),
          trace("Baseflow", "baseflow_mm", "var(--blue)"),
        ],
      },
    ].flatMap((panel) => timePanel(rows, frameOf(period.value, width), panel));
    const text = `${METHOD_STYLES[method.value].label}, ${rangeLabel(period.value)}.`;
    return figure(panels, { title: "A paddy's water", text, answers: "Sakaguchi's Fig. 3.10" }, () => dated(rows));
  });
}

export function seasonTable({ report }: PaddyChapter): HTMLElement {
  if (!report.hasPaddies) return remark("");
  const rows: (Partial<PaddyFindings> & { label: string })[] = [
    ...report.methods.map(({ method, findings }) => ({ label: METHOD_STYLES[method].label, ...findings })),
    { label: "Paddy module (thesis)", ...ARATA.season },
    { label: "Curve number (thesis)", percolationMm: ARATA.curveNumberPercolationMm },
  ];
  const depths = {
    rainMm: "Rain",
    irrigationMm: "Irrigation",
    percolationMm: "Percolation",
    evapotranspirationMm: "ET",
    runoffMm: "Runoff",
  } as const;
  const shares = {
    percolatingShare: "Ponded days with percolation (%)",
    fairPercolatingShare: "Fair ones (%)",
  } as const;
  type Item = (typeof rows)[number];
  return tableFigure(
    rows,
    [
      { heading: "Method", value: ({ label }) => label },
      ...Object.entries(depths).map(([key, name]) => ({
        heading: `${name} (mm)`,
        value: (row: Item) => row[key as keyof typeof depths],
        format: fixed,
      })),
      ...Object.entries(shares).map(([key, heading]) => ({
        heading,
        value: (row: Item) => 100 * (row[key as keyof typeof shares] ?? Number.NaN),
        format: fixed,
      })),
    ],
    {
      title: "A rice season",
      text: `From puddling to the harvest. A unit's day counts with ${NOTABLE_MM} mm or more, and is fair after ${FAIR_DAYS} days without rain. Transpiration draws on water that has percolated from the pond, so the two overlap, here as in the thesis.`,
      answers: "Sakaguchi's Table 3.2",
    },
  );
}

export function runoffResponse({ summary, report, days }: PaddyChapter, width: number): HTMLElement {
  if (!report.hasPaddies) return remark("");
  const method = methodChoice("Runoff response");
  const states = [
    { label: "Drained", colour: "var(--orange)" },
    { label: "Ponded", colour: "var(--blue)" },
  ];
  return withControls([method], () => {
    const { ponded, drained, light, heavy } = findingsFor(report, method.value).runoffRatio;
    const theirs = ARATA.runoffRatio;
    const ratios = `Of the rain, ${percent(ponded ?? Number.NaN)} runs off ponded paddies and ${percent(drained ?? Number.NaN)} drained ones; the thesis's module has ${percent(theirs.ponded)} and ${percent(theirs.drained)}. On ponded days below and above ${HEAVY_RAIN_MM} mm it is ${percent(light ?? Number.NaN)} and ${percent(heavy ?? Number.NaN)}, against ${percent(theirs.light)} and ${percent(theirs.heavy)}.`;
    if (summary.withheld.includes("weather")) return remark(ratios);
    const wet = days[method.value].filter((day) => day.rain_mm >= NOTABLE_MM);
    const highest = max(wet, (day) => Math.max(day.rain_mm, day.runoff_mm)) ?? 1;
    const axis = { domain: [0, highest], nice: true, grid: true, labelArrow: false } as const;
    const side = Math.min(width, 520, MAX_WIDTH);
    const plot = Plot.plot({
      ...scatterFrame(side, 0.85 * side, "Runoff against rain"),
      x: { ...axis, label: "Rain (mm/d)" },
      y: { ...axis, label: "Surface runoff (mm/d)" },
      marks: [
        Plot.line(
          [
            [0, 0],
            [highest, highest],
          ],
          { stroke: "var(--grey)", strokeDasharray: "4 3" },
        ),
        Plot.dot(wet, {
          x: "rain_mm",
          y: "runoff_mm",
          r: 3,
          fillOpacity: 0.7,
          fill: (day) => states[Number(day.ponded_share > 0.5)].colour,
          title: (day) => `${timeLabel(day.time)}\nRain ${short(day.rain_mm)} mm\nRunoff ${short(day.runoff_mm)} mm`,
          tip: true,
        }),
      ],
    });
    const key = legend([
      ...states.map((state) => ({ ...state, sign: "dot" as const })),
      { label: "All the rain", colour: "var(--grey)", sign: "dash" },
    ]);
    return figure(
      [key, plot],
      { title: "Runoff, ponded and drained", text: ratios, answers: "Sakaguchi's Fig. 3.11" },
      () => dated(wet),
    );
  });
}

export function spreadPanels({ report }: PaddyChapter, spread: readonly Day[], width: number): HTMLElement {
  if (!report.hasPaddies) return remark("");
  const years = yearsOf(report.trialDates);
  const year = choice<DateRange>("Spread", "Year", years, [...years.keys()].at(-1));
  const { days, depthMm, isOwn } = report.spread;
  return withControls([year], () => {
    const rows = within(spread, year.value);
    const panels = [
      ["Pond (mm)", "pond_mm"],
      ["Surface runoff (mm/d)", "runoff_mm"],
    ].flatMap(([label, name]) =>
      timePanel(rows, frameOf(year.value, width), {
        label,
        traces: [trace("All alike", `alike_${name}`, "var(--grey)"), trace("Spread", `spread_${name}`, "var(--red)")],
      }),
    );
    const text = `Standard deviations of ${short(days)} days and ${short(depthMm)} mm, ${isOwn ? "as this study has them" : "as a trial: this study works all its paddies alike"}.`;
    return figure(panels, { title: "Work spread over days and fields", text }, () => dated(rows));
  });
}
