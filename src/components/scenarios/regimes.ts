/** A scenario's year, month by month, beside its baseline's. */
import * as Plot from "@observablehq/plot";
import { range } from "d3";
import { REGIMES } from "../../model/analysis/ensemble/indicators.js";
import { spreadOf } from "../../model/analysis/scenario/cases.js";
import { figure, legend, remark, scatterFrame, withControls } from "../figure.js";
import { short } from "../format.js";
import { caseChoice, type Ensemble, MEASURES, nameOf, placeChoice, placesOf } from "./ensemble.js";

const TOPICS = {
  snow: { indicator: "snow_mm", title: "Snow through the year", axis: "Snow water (mm)", scale: 1 },
  melt: { indicator: "melt_mm", title: "Melt through the year", axis: "Melt (mm a month)", scale: 1 },
  flow: { indicator: "mean_flow_m3s", title: "Flow through the year", axis: "Discharge (m³/s)", scale: 1 },
  storage: { indicator: "storage_m3", title: "Storage through the year", axis: "Storage (million m³)", scale: 1e-6 },
} as const;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const [WIDEST, HEIGHT] = [720, 260];

export function regimeChart(ensemble: Ensemble, topic: keyof typeof TOPICS, width: number): HTMLElement {
  const { indicator, title, axis, scale } = TOPICS[topic];
  const measure = MEASURES[topic][MEASURES[topic].length - 1];
  if (ensemble.cases.length === 0 || placesOf(ensemble, measure).length === 0) return remark("");
  const controls = [caseChoice(title, ensemble), placeChoice(title, ensemble, measure)] as const;
  return withControls(controls, () => {
    const [{ label, members }, place] = [controls[0].value, controls[1].value];
    const all = ensemble.months.filter((row) => row.indicator === indicator && row.place === place);
    const baselines = members.map((member) => ensemble.members[member - 1].baseline);
    const rows = range(12).map((offset) => {
      const month = (ensemble.waterYearMonth - 1 + offset) % 12;
      const [own, base] = [members, baselines].map((group) =>
        spreadOf(
          all.filter((row) => row.month === month + 1 && group.includes(row.member)).map(({ value }) => scale * value),
        ),
      );
      return {
        month: MONTHS[month],
        ...own,
        baseline_lowest: base.lowest,
        baseline_median: base.median,
        baseline_highest: base.highest,
      };
    });
    const tip = (row: (typeof rows)[number]): string =>
      `${row.month}, ${axis}\nBaseline ${short(row.baseline_median)}\nScenario ${short(row.median)} (${short(row.lowest)} to ${short(row.highest)})`;
    const plot = Plot.plot({
      ...scatterFrame(Math.min(width, WIDEST), HEIGHT, title),
      marginBottom: 28,
      x: {
        type: "point",
        domain: rows.map(({ month }) => month),
        label: null,
        padding: 0.2,
        tickFormat: (month) => (width < 480 ? month[0] : month),
      },
      y: { label: axis, labelArrow: false, grid: true, zero: true, nice: true },
      marks: [
        Plot.areaY(rows, {
          x: "month",
          y1: "baseline_lowest",
          y2: "baseline_highest",
          fill: "var(--grey)",
          fillOpacity: 0.3,
        }),
        Plot.areaY(rows, { x: "month", y1: "lowest", y2: "highest", fill: "var(--red)", fillOpacity: 0.25 }),
        Plot.lineY(rows, { x: "month", y: "baseline_median", strokeDasharray: "4 3" }),
        Plot.lineY(rows, { x: "month", y: "median", stroke: "var(--red)", strokeWidth: 2 }),
        Plot.tip(rows, Plot.pointerX({ x: "month", y: "median", title: tip })),
      ],
    });
    const key = legend([
      { label: "Baseline", colour: "var(--theme-foreground)", sign: "dash" },
      { label: "Scenario", colour: "var(--red)", sign: "line" },
    ]);
    const spread =
      members.length > 1 ? ` Lines are the medians of ${members.length} members, and shades their range.` : "";
    const text = `${nameOf(ensemble, REGIMES[indicator].of, place)}, under “${label}”, as means over the years.${spread}`;
    return figure([key, plot], { title, text }, () => rows.map((row) => ({ measure: axis, ...row })));
  });
}
