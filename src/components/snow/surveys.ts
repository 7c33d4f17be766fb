import * as Plot from "@observablehq/plot";
import { greatest, groups, max, sum } from "d3";
import { SEKI_SNOW } from "../../presentation/claims.js";
import { gradientOf, matchedShare, SURVEY_BAND_MM } from "../../presentation/snow-checks.js";
import { choice } from "../controls.js";
import { figure, legend, MAX_WIDTH, remark, scatterFrame, tableFigure, withControls } from "../figure.js";
import { counted, fixed, percent, short, timeLabel } from "../format.js";
import { deepestFrame, NO_ZONE, type SnowChapter, type Survey, weighed, zoneColour } from "./chapter.js";

interface Sample {
  name: string;
  zone: string;
  elevation_m: number;
  swe_mm: number;
}

/** The surveys of a month, or the simulated cells on their deepest day. */
export function snowByHeight(chapter: SnowChapter, width: number): HTMLElement {
  const { report, cells, snowCells } = chapter;
  const months = groups(weighed(chapter), ({ time }) => timeLabel(time).slice(0, 7)).sort(([a], [b]) =>
    a.localeCompare(b),
  );
  const deepest = deepestFrame(chapter);
  const options = new Map<string, Sample[]>([
    ...months.map(([month, surveys]): [string, Sample[]] => [
      `Surveyed in ${month}`,
      surveys.map(({ site, zone, cell_elevation_m, observed_swe_mm }) => ({
        name: site,
        zone,
        elevation_m: cell_elevation_m,
        swe_mm: observed_swe_mm,
      })),
    ]),
    [
      `Simulated on ${deepest}`,
      cells.map(({ cell, elevation_m }) => ({
        name: `Cell ${cell}`,
        zone: snowCells[cell].zone,
        elevation_m,
        swe_mm: snowCells[cell][`swe ${deepest}`],
      })),
    ],
  ]);
  const richest = greatest(months, ([, surveys]) => sum(surveys, (survey) => survey.observed_swe_mm));
  const shown = choice("snow by height", "Snow", options, richest && `Surveyed in ${richest[0]}`);
  return withControls([shown], () => {
    const samples = shown.value;
    const zones = groups(samples, ({ zone }) => zone).map(([zone, own]) => ({
      own,
      name: zone || (report.zones.length > 0 ? NO_ZONE : "The basin"),
      colour: zoneColour(report, zone),
      gradient: gradientOf(own),
    }));
    const place = { x: "elevation_m", y: "swe_mm" };
    const plot = Plot.plot({
      ...scatterFrame(Math.min(width, MAX_WIDTH), 360, "Snow water against height"),
      x: { label: "Height of the cell (m)", labelArrow: false, nice: true },
      y: { label: "Snow water equivalent (mm)", labelArrow: false, grid: true, zero: true, nice: true },
      marks: [
        ...zones.map(({ own, colour }) =>
          Plot.dot(own, { ...place, fill: colour, fillOpacity: 0.7, r: samples.length > 200 ? 1.6 : 3.5 }),
        ),
        ...zones
          .filter(({ gradient }) => Number.isFinite(gradient))
          .map(({ own, colour }) => Plot.linearRegressionY(own, { ...place, stroke: colour, ci: 0, clip: true })),
        Plot.ruleY([0]),
        Plot.tip(
          samples,
          Plot.pointer({
            ...place,
            title: (one: Sample) => `${one.name}, ${fixed(one.elevation_m)} m\n${short(one.swe_mm)} mm`,
          }),
        ),
      ],
    });
    const key = legend(
      zones.map(({ name, colour, gradient }) => ({
        label: `${name}, ${fixed(gradient, 2)} mm/m`,
        colour,
        sign: "dot",
      })),
    );
    const label = [...options].find(([, own]) => own === samples)?.[0];
    const text = `${label}. The lines are least squares. The thesis's four zones gained from ${SEKI_SNOW.gradient.leastMmM} to ${SEKI_SNOW.gradient.mostMmM} mm/m in February 2006.`;
    return figure([key, plot], { title: "Snow water against height", text, answers: "Yoshida's Fig. 4.4" }, () =>
      samples.map((sample) => ({ ...sample })),
    );
  });
}

function byZone(chapter: SnowChapter): [string, Survey[]][] {
  const surveys = weighed(chapter);
  const zones = groups(surveys, ({ zone }) => zone || NO_ZONE);
  return [["All", surveys], ...(zones.length > 1 ? zones : [])];
}

export function surveyChart(chapter: SnowChapter, width: number): HTMLElement {
  const all = weighed(chapter);
  if (chapter.summary.withheld.includes("snow_surveys"))
    return remark("The surveys' values are left out of this site.");
  if (all.length === 0) return remark("This study has no snow_surveys with a water equivalent.");
  const zone = choice("snow surveys", "Zone", new Map(byZone(chapter)));
  const top =
    1.05 * Math.max(SURVEY_BAND_MM, max(all, (one) => Math.max(one.observed_swe_mm, one.simulated_swe_mm)) ?? 0);
  const side = Math.min(width, 440);
  return withControls([zone], () => {
    const surveys = zone.value;
    const plot = Plot.plot({
      ...scatterFrame(side, side, "Surveyed against simulated snow"),
      x: { domain: [0, top], label: "Surveyed water equivalent (mm)", labelArrow: false, ticks: 5 },
      y: { domain: [0, top], label: "Simulated (mm)", labelArrow: false, grid: true, ticks: 5 },
      marks: [
        Plot.areaY([0, top], {
          x: (mm) => mm,
          y1: (mm) => mm - SURVEY_BAND_MM,
          y2: (mm) => mm + SURVEY_BAND_MM,
          fill: "var(--sky)",
          fillOpacity: 0.25,
          clip: true,
        }),
        Plot.line([0, top], { x: (mm) => mm, y: (mm) => mm, strokeOpacity: 0.4 }),
        Plot.dot(surveys, {
          x: "observed_swe_mm",
          y: "simulated_swe_mm",
          fill: (survey) => zoneColour(chapter.report, survey.zone),
          fillOpacity: 0.75,
          tip: true,
          title: (survey) =>
            `${survey.site}, ${timeLabel(survey.time)}\nSurveyed ${short(survey.observed_swe_mm)} mm\nSimulated ${short(survey.simulated_swe_mm)} mm`,
        }),
      ],
    });
    const key = legend([
      ...[...new Set(surveys.map((survey) => survey.zone))].map((name) => ({
        label: name || (chapter.report.zones.length > 0 ? NO_ZONE : "Survey"),
        colour: zoneColour(chapter.report, name),
        sign: "dot" as const,
      })),
      { label: `Within ${SURVEY_BAND_MM} mm`, colour: "var(--sky)", sign: "area" },
    ]);
    const text = `Each is set against its whole cell on that day. Of ${counted(surveys.length, "survey")}, ${percent(matchedShare(surveys))} lie in the band.`;
    return figure(
      [key, plot],
      { title: "Snow surveys", text, answers: "Yoshida's Figs. 4.7, 4.8, 4.10 and 4.12" },
      () => surveys.map((survey) => ({ ...survey, time: timeLabel(survey.time) })),
    );
  });
}

export function surveyTable(chapter: SnowChapter): HTMLElement {
  if (chapter.report.surveyScores.length === 0) return remark("");
  return tableFigure(
    chapter.report.surveyScores,
    [
      { heading: "Zone", value: ({ zone = "All" }) => zone || NO_ZONE },
      { heading: "Surveys", value: (row) => row.count, format: fixed },
      { heading: `Within ${SURVEY_BAND_MM} mm (%)`, value: (row) => 100 * row.matchedShare, format: fixed },
      { heading: "Mean error (mm)", value: (row) => row.meanErrorMm, format: fixed },
    ],
    {
      title: "Surveys by zone",
      text: `The error is positive when the model has too much. No survey is fitted to. The thesis matched ${SEKI_SNOW.matchedPct.Myoko} % at Myoko, ${SEKI_SNOW.matchedPct.Ikenotaira} % at Ikenotaira and over ${SEKI_SNOW.matchedPct.Iiyama} % at Iiyama.`,
    },
  );
}
