/** The thesis's storms beside the study's, analysed alike. */

import * as Plot from "@observablehq/plot";
import { groups } from "d3";
import { html } from "htl";
import { retentionEnvelope, retentionMm } from "../../model/analysis/events/analyse.js";
import { peakCoefficient } from "../../model/analysis/events/peak.js";
import { basinFigures, largestRatioGap, TEST_BASINS } from "../../model/analysis/events/published.js";
import { TERRACES } from "../../presentation/claims.js";
import { choice } from "../controls.js";
import { type Caption, figure, legend, scatterFrame, tableFigure, withControls } from "../figure.js";
import { capitalised, fixed, short } from "../format.js";
import { pairedMapWidth } from "../map.js";
import { BASIN_COLOURS, colourOf, nameOf, type StormChapter } from "./chapter.js";

type Dot = Record<"basin" | "storm", string> &
  Record<"antecedent_mm" | "rain_mm" | "runoff_ratio_pct" | "retention_mm", number> & {
    colour: string;
    separation?: string;
  };

function thesisDots({ report }: StormChapter): Dot[] {
  return report.thesis.storms.map(({ storm, basin, antecedent_mm, rain_mm, runoff_ratio_pct }) => ({
    basin: capitalised(basin),
    storm: `Storm ${storm}`,
    colour: BASIN_COLOURS[TEST_BASINS.indexOf(basin)],
    antecedent_mm,
    rain_mm,
    runoff_ratio_pct,
    retention_mm: retentionMm(rain_mm, runoff_ratio_pct),
  }));
}

function studyDots(chapter: StormChapter, source: "observed" | "simulated"): Dot[] {
  return chapter.storms
    .filter((storm) => Number.isFinite(storm[`${source}_direct_mm`]))
    .map((storm) => ({
      basin: nameOf(chapter, storm.gauge),
      storm: storm.start.slice(0, 10),
      colour: colourOf(chapter, storm.gauge),
      separation: storm.separation,
      antecedent_mm: storm.antecedent_mm,
      rain_mm: storm.rain_mm,
      runoff_ratio_pct: storm[`${source}_runoff_ratio_pct`],
      retention_mm: storm[`${source}_retention_mm`],
    }));
}

interface Axes {
  x: ["antecedent_mm" | "rain_mm", string];
  y: ["runoff_ratio_pct" | "retention_mm", string];
}

function dotChart(
  dots: readonly Dot[],
  all: readonly Dot[],
  { x, y }: Axes,
  width: number,
  caption: Caption,
): HTMLElement {
  const basins = groups(dots, (dot) => dot.basin);
  const upTo = (name: Axes["x" | "y"][0]): number[] => [
    0,
    Math.max(1, ...all.map((dot) => dot[name]).filter(Number.isFinite)),
  ];
  const envelopes = y[0] === "retention_mm" ? basins : [];
  const plot = Plot.plot({
    ...scatterFrame(width, 320, caption.title),
    x: { label: x[1], labelArrow: false, domain: upTo(x[0]), nice: true, ticks: 5 },
    y: { label: y[1], labelArrow: false, domain: upTo(y[0]), nice: true, grid: true },
    marks: [
      Plot.ruleY([0]),
      ...envelopes.map(([, own]) =>
        Plot.line(retentionEnvelope(own.map((dot) => [dot.rain_mm, dot.retention_mm])), {
          stroke: own[0].colour,
          strokeWidth: 1.2,
        }),
      ),
      ...basins.map(([, own]) =>
        Plot.dot(own, {
          x: x[0],
          y: y[0],
          fill: own[0].colour,
          fillOpacity: (dot: Dot) => (dot.separation === "horizontal" ? 0 : 0.8),
          stroke: own[0].colour,
          strokeWidth: 1,
          r: 3.5,
          clip: true,
        }),
      ),
      Plot.tip(
        dots,
        Plot.pointer({
          x: x[0],
          y: y[0],
          title: (dot: Dot) =>
            `${dot.basin}, ${dot.storm}\nRain ${short(dot.rain_mm)} mm, after ${short(dot.antecedent_mm)} mm\n${short(dot.runoff_ratio_pct)} % runs off, and ${short(dot.retention_mm)} mm stays${dot.separation ? `, by the ${dot.separation} method` : ""}`,
        }),
      ),
    ],
  });
  const key = legend(basins.map(([label, [{ colour }]]) => ({ label, colour, sign: "dot" })));
  return html`<div style=${{ width: `${width}px` }}>${figure([key, plot], caption, () => dots.map(({ colour: _, ...dot }) => dot))}</div>`;
}

function separationNote(dots: readonly Dot[]): string {
  const level = dots.filter(({ separation }) => separation === "horizontal").length;
  if (level === 0) return "";
  const caution =
    level < dots.length
      ? " That gives more runoff than the recession method, so compare basins by dots of one kind."
      : "";
  return `Open dots, ${level} of ${dots.length}, lack a clear recession in the observed or the simulated flow, and are separated horizontally.${caution}`;
}

function besideThesis(chapter: StormChapter, axes: Axes, width: number, caption: Caption): HTMLElement {
  const sources = (["observed", "simulated"] as const).map((source): [string, Dot[]] => [
    capitalised(source),
    studyDots(chapter, source),
  ]);
  const known = sources.filter(([, dots]) => dots.length > 0);
  const flow = choice(caption.title, "This study's flow", new Map(known.length > 0 ? known : sources.slice(1)));
  return withControls([flow], () => {
    const [theirs, ours] = [thesisDots(chapter), flow.value];
    const chart = (dots: Dot[], own: Caption): HTMLElement =>
      dotChart(dots, [...theirs, ...ours], axes, pairedMapWidth(width), own);
    const source = sources.find(([, dots]) => dots === ours)?.[0].toLowerCase();
    return html`<div class="side-by-side">
      ${chart(theirs, { ...caption, title: `${caption.title}, in the thesis`, text: `Its measured storms, from Table 6.2. ${caption.text}` })}
      ${chart(ours, { title: `${caption.title}, in this study`, text: `From the ${source} flow, on the same scales. ${separationNote(ours)}` })}
    </div>`;
  });
}

export function runoffRatioCharts(chapter: StormChapter, width: number): HTMLElement {
  const { storm, points } = largestRatioGap(chapter.report.thesis);
  return besideThesis(
    chapter,
    { x: ["antecedent_mm", "Rain in the week before (mm)"], y: ["runoff_ratio_pct", "Direct runoff ratio (%)"] },
    width,
    {
      title: "Runoff ratio",
      text: `The abandoned basin leads the cultivated one by up to ${fixed(points, 1)} points, in storm ${storm}.`,
      answers: "Yoshida's Fig. 6.13",
    },
  );
}

export function retentionCharts(chapter: StormChapter, width: number): HTMLElement {
  return besideThesis(
    chapter,
    { x: ["rain_mm", "The storm's rain (mm)"], y: ["retention_mm", "Retention (mm)"] },
    width,
    {
      title: "Retention",
      text: "Each line is the lowest that bends one way and has no storm above it.",
      answers: "Yoshida's Fig. 6.14",
    },
  );
}

export function thesisFigureTable({ report: { thesis } }: StormChapter): HTMLElement {
  const rows = TEST_BASINS.map((basin) => ({ basin, ...basinFigures(thesis, basin) }));
  const tenths = (value: number): string => fixed(value, 1);
  return tableFigure(
    rows,
    [
      { heading: "Basin", value: ({ basin }) => capitalised(basin) },
      { heading: "Storms", value: (row) => row.storms, format: fixed },
      { heading: "Greatest retention (mm)", value: (row) => row.greatestRetentionMm, format: fixed },
      { heading: "In the text", value: (row) => TERRACES.retentionMm[row.basin], format: fixed },
      { heading: "Mean error (%)", value: (row) => row.errorPct, format: tenths },
      { heading: "In the text ", value: (row) => TERRACES.errorPct[row.basin], format: tenths },
      { heading: "Large storms (%)", value: (row) => row.largeErrorPct, format: tenths },
    ],
    {
      title: "The thesis's figures, recomputed",
      text: "The text's envelopes pass below some storms. The errors are those of its own 10-minute runs, and a large storm peaks at 0.5 mm in 10 minutes or more.",
      answers: "Yoshida's Tables 6.2 and 6.4",
    },
  );
}

export function thesisPeakTable({ report: { thesis } }: StormChapter): HTMLElement {
  return tableFigure(
    thesis.peaks,
    [
      { heading: "Storm", value: (row) => String(row.storm) },
      { heading: "Basin", value: ({ basin }) => capitalised(basin) },
      { heading: "Tp (min)", value: (row) => row.concentration_min, format: fixed },
      { heading: "R (mm/h)", value: (row) => row.mean_rain_mm_h, format: (mm) => fixed(mm, 1) },
      { heading: "Qp (m³/s/km²)", value: (row) => row.peak_m3s_km2, format: (m3s) => fixed(m3s, 2) },
      {
        heading: "fp",
        value: (row) => peakCoefficient(row.peak_m3s_km2, row.mean_rain_mm_h),
        format: (share) => fixed(share, 3),
      },
      { heading: "As printed", value: (row) => row.peak_coefficient, format: (share) => fixed(share, 2) },
    ],
    {
      title: "The thesis's peak coefficients, recomputed",
      text: "From its R and Qp, by eqs. 6.1 and 6.2.",
      answers: "Yoshida's Table 6.3",
    },
  );
}
