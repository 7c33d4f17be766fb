import * as Plot from "@observablehq/plot";
import { groups } from "d3";
import { TERRACES } from "../../presentation/claims.js";
import { choice, periodChoice } from "../controls.js";
import { type Row, within } from "../data.js";
import { figure, legend, remark, scatterFrame, tableFigure, withControls } from "../figure.js";
import { capitalised, fixed, percent, short, timeLabel } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { timePanel } from "../panels.js";
import { colourOf, nameOf, type StormChapter } from "./chapter.js";

type GaugeRow = Row & { gauge: string; time: number };

export function basinTable({ report }: StormChapter): HTMLElement {
  const rows = [
    ...report.catchments,
    ...report.thesis.areas.map((row) => ({ ...row, name: `${capitalised(row.basin)} (thesis)` })),
  ];
  const share = (heading: string, name: "cultivated_km2" | "abandoned_km2" | "forest_km2") => ({
    heading: `${heading} (%)`,
    value: (row: (typeof rows)[number]) => (100 * row[name]) / row.area_km2,
    format: (value: number) => fixed(value, 1),
  });
  return tableFigure(
    rows,
    [
      { heading: "Catchment", value: ({ name }) => name },
      { heading: "Area (km²)", value: (row) => row.area_km2, format: (km2) => fixed(km2, 2) },
      share("Cultivated paddy", "cultivated_km2"),
      share("Abandoned paddy", "abandoned_km2"),
      share("Forest", "forest_km2"),
    ],
    {
      title: "The catchments",
      text: "This study's, and the thesis's three in the Higashi-Kubiki hills.",
      answers: "Yoshida's Table 6.1",
    },
  );
}

export function indexChart(chapter: StormChapter, shares: readonly GaugeRow[], width: number): HTMLElement {
  const gauges = groups(shares, (row) => row.gauge);
  const place = { x: (row: Row) => row.index_from + 0.25, y: (row: Row) => 100 * row.share };
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, 640), 280, "The topographic index"),
    x: { label: "ln(a / tan β)", labelArrow: false },
    y: { label: "Share of the catchment (%)", labelArrow: false, grid: true, zero: true, nice: true },
    marks: [
      Plot.ruleY([0]),
      ...gauges.map(([gauge, own]) => Plot.line(own, { ...place, stroke: colourOf(chapter, gauge) })),
      Plot.tip(
        shares,
        Plot.pointer({
          ...place,
          title: (row) => `${nameOf(chapter, row.gauge)}\n${percent(row.share, 1)} from ${row.index_from}`,
        }),
      ),
    ],
  });
  const key = legend(
    gauges.map(([gauge]) => ({ label: nameOf(chapter, gauge), colour: colourOf(chapter, gauge), sign: "line" })),
  );
  const text =
    "In classes of 0.5, with Quinn's multiple flow directions. Where the curves agree, terrain does not explain a difference in runoff.";
  return figure([key, plot], { title: "The topographic index", text, answers: "Yoshida's Fig. 6.11" }, () => shares);
}

export function storeCharts(chapter: StormChapter, stores: readonly GaugeRow[], width: number): HTMLElement {
  const { summary, report } = chapter;
  if (summary.model !== "grid") return remark("The tank model has neither a deficit nor ponds.");
  const period = periodChoice("stores", summary);
  return withControls([period], () => {
    const rows = within(stores, period.value);
    const days = groups(rows, (row) => row.time).map(([time, own]) => ({ time, own }));
    const traces = (name: string, suffix = "", sign: "line" | "dash" = "line") =>
      report.catchments
        .map(({ id, name: label }, gauge) => ({
          label: label + suffix,
          colour: colourOf(chapter, id),
          value: (day: (typeof days)[number]) => day.own[gauge][name],
          sign,
        }))
        .filter(({ value }) => Number.isFinite(value(days[0])));
    const frame = frameOf(period.value, width);
    const [underPaddies, ponds] = [
      traces("paddy_deficit_mm"),
      [...traces("pond_mm", ": cultivated paddies"), ...traces("abandoned_pond_mm", ": abandoned paddies", "dash")],
    ];
    const panels = [
      underPaddies.length > 0
        ? timePanel(days, frame, { label: "Ds in cells with paddies (mm)", height: 230, traces: underPaddies })
        : timePanel(days, frame, { label: "Ds (mm)", height: 230, traces: traces("deficit_mm") }),
      ponds.length > 0 ? timePanel(days, frame, { label: "Ponding depth (mm)", height: 230, traces: ponds }) : [],
    ];
    const text =
      "From the daily run. A small deficit is a high water table, and a low pond has room for the next storm.";
    return figure(panels.flat(), { title: "Deficit and ponding", text, answers: "Yoshida's Figs. 6.34 and 6.36" }, () =>
      rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
    );
  });
}

export function abandonmentChart(chapter: StormChapter, width: number): HTMLElement {
  const { abandonment, catchments } = chapter.report;
  if (abandonment.length === 0)
    return remark("This experiment needs storms, and paddies that belong to no irrigation district.");
  const paddyShare = (gauge: string): number =>
    catchments.reduce(
      (share, own) => (own.id === gauge ? (own.cultivated_km2 + own.abandoned_km2) / own.area_km2 : share),
      0,
    );
  const gauges = groups(abandonment, (row) => row.gauge).sort(([a], [b]) => paddyShare(b) - paddyShare(a));
  const gauge = choice("abandonment", "Gauge", new Map(gauges.map(([id, rows]) => [nameOf(chapter, id), rows])));
  return withControls([gauge], () => {
    const rows = gauge.value;
    const storms = groups(rows, (row) => row.start).map(([start, own], i) => ({
      own,
      colour: ["var(--blue)", "var(--orange)"][i],
      label: `${start.slice(0, 10)}: ${fixed(own[0].rain_mm)} mm after ${fixed(own[0].antecedent_mm)} mm`,
    }));
    const place = { x: "abandoned_pct", y: "peak_m3s_km2" };
    const plot = Plot.plot({
      ...scatterFrame(Math.min(width, 640), 300, "Peaks against the share abandoned"),
      x: { label: "Paddies abandoned (%)", labelArrow: false },
      y: { label: "Peak (m³/s/km²)", labelArrow: false, grid: true, zero: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        ...storms.map(({ own, colour }) => Plot.line(own, { ...place, stroke: colour, marker: "circle" })),
        Plot.tip(
          rows,
          Plot.pointer({
            ...place,
            title: (row) => `${row.abandoned_pct} % abandoned\n${short(row.peak_m3s_km2)} m³/s/km²`,
          }),
        ),
      ],
    });
    const factors = storms.map(({ own }) => fixed(own[own.length - 1].peak_m3s_km2 / own[0].peak_m3s_km2, 2));
    const text = `Abandoning every paddy multiplies the peak by ${factors[0]} after the wettest week${factors[1] ? `, and by ${factors[1]} in a like storm after a dry one` : ""}. The thesis measured a peak coefficient ${TERRACES.peakCoefficientRatio} times as high in its abandoned basin when wet.`;
    return figure(
      [legend(storms.map((storm) => ({ ...storm, sign: "line" }))), plot],
      { title: "Peaks against the share abandoned", text },
      () => rows,
    );
  });
}
