import { greatest, sum } from "d3";
import type { SnowReport } from "../../presentation/snow.js";
import { SURVEY_BAND_MM } from "../../presentation/snow-checks.js";
import type { Row } from "../data.js";
import { finding } from "../figure.js";
import { counted, fixed, percent, short } from "../format.js";
import type { MapOptions } from "../map.js";

export type TimedRow = Row & { time: number };

export interface Survey extends Record<"time" | "cell_elevation_m" | "observed_swe_mm" | "simulated_swe_mm", number> {
  site: string;
  zone: string;
}

/** What the snow page's figures share. */
export interface SnowChapter extends Pick<MapOptions, "summary" | "shapes" | "cells"> {
  report: SnowReport;
  /** For each cell: its zone, its mapped parameters, and `swe DATE` and `cover DATE` for the report's dates. */
  snowCells: readonly (Row & { zone: string })[];
  basin: readonly TimedRow[];
  surveys: readonly Survey[];
}

export const NO_ZONE = "Elsewhere";
const ZONE_COLOURS = ["blue", "orange", "green", "pink", "red", "sky"].map((name) => `var(--${name})`);

export function zoneColour({ zones }: SnowReport, zone: string): string {
  if (zones.length === 0) return ZONE_COLOURS[0];
  return zone ? ZONE_COLOURS[zones.indexOf(zone) % ZONE_COLOURS.length] : "var(--grey)";
}

export function weighed({ surveys }: SnowChapter): Survey[] {
  return surveys.filter(({ observed_swe_mm }) => observed_swe_mm >= 0);
}

/** The basin's mean on one of the report's `frames`. */
export function meanSweMm({ cells, snowCells }: SnowChapter, date: string): number {
  return (
    sum(cells, (cell) => cell.area_km2 * snowCells[cell.cell][`swe ${date}`]) / sum(cells, (cell) => cell.area_km2)
  );
}

export function deepestFrame(chapter: SnowChapter): string {
  return greatest(chapter.report.frames, (date) => meanSweMm(chapter, date)) ?? chapter.report.frames[0];
}

export function snowFinding(chapter: SnowChapter): HTMLElement {
  const { basin, report, snowCells } = chapter;
  const snowShare = sum(basin, (row) => row.snowfall_mm) / sum(basin, (row) => row.snowfall_mm + row.rain_mm);
  const deepest = greatest(basin, (row) => row.snow_mm) ?? basin[0];
  const month = new Date(deepest.time).toLocaleString("en-GB", { month: "long", year: "numeric", timeZone: "UTC" });
  const kSl = snowCells.map((cell) => cell.k_sl_mm_kd).sort((a, b) => a - b);
  const [surveys] = report.surveyScores;
  return finding(
    `Snow makes ${percent(snowShare)} of the precipitation. The basin held the most in ${month}, ${fixed(deepest.snow_mm)} mm on average.`,
    report.mapped.includes("k_sl_mm_kd") &&
      `The melt coefficient runs from ${short(kSl[0])} to ${short(kSl.at(-1))} mm/(K d).`,
    surveys &&
      `Of ${counted(surveys.count, "survey")}, ${percent(surveys.matchedShare)} are matched within ${SURVEY_BAND_MM} mm.`,
  );
}
