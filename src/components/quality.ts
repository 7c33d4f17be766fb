import * as Plot from "@observablehq/plot";
import { flatRollup, max, mean, min, sum } from "d3";
import { FLAGS, type Flag, isWithheld, OBSERVED, type ObservedVariable } from "../model/registry/observations.js";
import type { Summary } from "../model/report.js";
import { figure, legend, PLOT_STYLE, tableFigure } from "./figure.js";
import { capitalised, counted, fixed, percent, short, timeLabel } from "./format.js";

const MAX_ROWS = 60;
/** The band within which Yoshida 4.4.2 counts a survey as matched. */
const SURVEY_BAND_MM = 200;

interface Subject {
  station: string;
  variable: ObservedVariable;
}

type FlagRun = Subject & { flag: Flag; first: string; last: string; values: number };
type Conflict = Subject & { time: string; kept: number; kept_file: string; dropped: number; dropped_file: string };

function subjectColumns({ stations, gauges }: Summary): { heading: string; value(item: Subject): string }[] {
  return [
    {
      heading: "Station",
      value: ({ station }) => [...stations, ...gauges].find(({ id }) => id === station)?.name || station,
    },
    { heading: "Variable", value: ({ variable }) => OBSERVED[variable].label },
  ];
}

function firstRows(count: number, table: string): string {
  return count > MAX_ROWS
    ? ` These are the first ${MAX_ROWS} of ${fixed(count)} rows; ${table}.csv in the results has all.`
    : "";
}

export function flagTable(summary: Summary, runs: readonly FlagRun[]): HTMLElement | string {
  if (runs.length === 0) return "No value is flagged.";
  const totals = flatRollup(
    runs,
    (own): FlagRun => ({
      ...own[0],
      first: min(own, (run) => run.first) ?? "",
      last: max(own, (run) => run.last) ?? "",
      values: sum(own, (run) => run.values),
    }),
    (run) => `${run.station}\n${run.variable}\n${run.flag}`,
  ).map(([, total]) => total);
  const label = (flag: Flag): string => capitalised(flag.replace("_", " "));
  const meanings = [...new Set(runs.map(({ flag }) => flag))].map(
    (flag) => `${label(flag)}: ${FLAGS[flag].replace(/^./, (letter) => letter.toLowerCase())}.`,
  );
  return tableFigure<FlagRun>(
    totals.slice(0, MAX_ROWS),
    [
      ...subjectColumns(summary),
      { heading: "Flag", value: ({ flag }) => label(flag) },
      { heading: "Used", value: ({ flag }) => (isWithheld(flag) ? "No" : "Yes") },
      { heading: "First", value: ({ first }) => first },
      { heading: "Last", value: ({ last }) => last },
      { heading: "Values", value: ({ values }) => values, format: (values) => fixed(values) },
    ],
    { title: "Flagged values", text: meanings.join(" ") + firstRows(totals.length, "flags") },
  );
}

export function conflictTable(summary: Summary, conflicts: readonly Conflict[]): HTMLElement | string {
  if (conflicts.length === 0) return "No two files disagree on a value.";
  return tableFigure<Conflict>(
    conflicts.slice(0, MAX_ROWS),
    [
      ...subjectColumns(summary),
      { heading: "Time", value: ({ time }) => time },
      { heading: "Kept", value: ({ kept }) => kept, format: short },
      { heading: "From", value: ({ kept_file }) => kept_file },
      { heading: "Dropped", value: ({ dropped }) => dropped, format: short },
      { heading: "Which was in", value: ({ dropped_file }) => dropped_file },
    ],
    {
      title: "Where files disagree",
      text: `A value without a flag beats a provisional one. Otherwise the later download wins, or the later file in the study.${firstRows(conflicts.length, "conflicts")}`,
    },
  );
}

interface Survey {
  site: string;
  time: number;
  observed_swe_mm: number;
  simulated_swe_mm: number;
}

export function snowSurveyChart(all: readonly Survey[], width: number): HTMLElement | string {
  const surveys = all.filter(({ observed_swe_mm }) => observed_swe_mm >= 0);
  if (surveys.length === 0) return "";
  const error = (survey: Survey): number => survey.simulated_swe_mm - survey.observed_swe_mm;
  const top =
    1.05 * Math.max(SURVEY_BAND_MM, ...surveys.flatMap((survey) => [survey.observed_swe_mm, survey.simulated_swe_mm]));
  const side = Math.min(width, 440);
  const plot = Plot.plot({
    width: side,
    height: side,
    marginLeft: 50,
    marginTop: 26,
    marginBottom: 40,
    style: PLOT_STYLE,
    ariaLabel: "Surveyed against simulated snow",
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
        fill: "var(--blue)",
        fillOpacity: 0.75,
        tip: true,
        title: (survey) =>
          `${survey.site}, ${timeLabel(survey.time)}\nSurveyed ${short(survey.observed_swe_mm)} mm\nSimulated ${short(survey.simulated_swe_mm)} mm`,
      }),
    ],
  });
  const matched = mean(surveys, (survey) => Number(Math.abs(error(survey)) <= SURVEY_BAND_MM)) ?? 0;
  const key = legend([
    { label: "Survey", colour: "var(--blue)", sign: "dot" },
    { label: `Within ${SURVEY_BAND_MM} mm`, colour: "var(--sky)", sign: "area" },
  ]);
  const text = `Each is set against its whole cell on that day. Of ${counted(surveys.length, "survey")}, ${percent(matched)} lie within ${SURVEY_BAND_MM} mm, and the mean error is ${fixed(mean(surveys, error))} mm.`;
  return figure([key, plot], { title: "Snow surveys", text, answers: "Yoshida's Figs. 4.7 to 4.12" }, () =>
    surveys.map((survey) => ({ ...survey, time: timeLabel(survey.time) })),
  );
}
