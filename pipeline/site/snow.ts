import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { SnowReport } from "../../presentation/snow.js";
import { positionsOf } from "../prepare/weather.js";
import { balanceTable, imagesTable, siteFitTable, snowSurveysTable } from "../results/snow.js";
import { columnsOf, type ResultTable, Stamps } from "../results/table.js";
import type { Run } from "../run.js";
import { frameDays, siteWinters } from "../snow/watch.js";
import { zoneAt } from "../snow/zones.js";
import type { Chapter } from "./chapter.js";
import { snowScores } from "./snow-scores.js";

const ABOUT = {
  page: "snow",
  title: "Snow",
  question: "How much snow lies where, and when does it melt? (Yoshida, chapter 4)",
};
/** Of the precipitation. With less, and no record of snow, the page would be empty. */
const LEAST_SNOWFALL = 0.02;
/** The page maps the latest images, and scores all. */
const MAPPED_IMAGES = 60;

export function snowChapter(run: Run): Chapter {
  const { setup, snow, snowSurveys } = run.prepared;
  const [rainMm, snowfallMm] = [run.basinMeans.rain_mm, run.basinMeans.snowfall_mm].map((steps) =>
    steps.reduce((sum, mm) => sum + mm, 0),
  );
  const isObserved = snowSurveys.length > 0 || snow.images.length > 0 || snow.correction;
  if (!isObserved && !(snowfallMm > LEAST_SNOWFALL * (rainMm + snowfallMm))) return { ...ABOUT, needs: "snowfall" };

  const [frames, images] = [frameDays(run.prepared), snow.images.slice(-MAPPED_IMAGES)];
  const report: SnowReport = {
    frames: frames.map((day) => formatDate(day)),
    images: images.map(({ date }) => formatDate(date)),
    zones: [...new Set(snow.zones.map(({ name }) => name))],
    mapped: Object.keys(setup.parameterMaps ?? {}),
    ...snowScores(run),
  };
  return {
    ...ABOUT,
    json: { snow: report },
    tables: {
      "snow-cells": {
        zone: positionsOf(setup.cells).map((position) => zoneAt(snow.zones, position)),
        ...setup.parameterMaps,
        ...Object.fromEntries(images.map(({ date, snowShare }) => [`cover ${formatDate(date)}`, snowShare])),
        ...Object.fromEntries(
          frames.map((day) => [`swe ${formatDate(day)}`, Float64Array.from(run.snowMapsMm.get(day) ?? [])]),
        ),
      },
      "snow-fit": siteFitTable(run.prepared),
      "snow-images": imagesTable(run),
      "snow-balance": balanceTable(run.prepared),
      "snow-surveys": {
        ...snowSurveysTable(run),
        zone: snowSurveys.map(({ position }) => zoneAt(snow.zones, position)),
      },
      "snow-sites": siteTable(run),
    },
  };
}

/** Each site's winters, from the first snow or observation to the last. */
function siteTable({ prepared, snow }: Run): ResultTable {
  const rows = siteWinters(prepared).flatMap(({ site, winter, observed }, index) => {
    const { snowMm, meltMm, depthM } = snow.series[index];
    let meltedMm = 0;
    const days = Array.from(snowMm, (sweMm, i) => {
      const day = winter.start + i * MINUTES_PER_DAY;
      meltedMm += meltMm[i];
      return { site, winter, day, sweMm, meltedMm, depthM: depthM[i], observed: observed.get(day) };
    });
    const counts = ({ sweMm, observed: seen }: (typeof days)[number]): boolean =>
      sweMm > 0 || (seen !== undefined && (seen.sweMm >= 0 || seen.depthM > 0));
    const first = days.findIndex(counts);
    return first < 0 ? [] : days.slice(Math.max(0, first - 1), days.findLastIndex(counts) + 2);
  });
  const { text, number } = columnsOf(rows);
  return {
    site: text((row) => row.site),
    winter: text(({ winter }) =>
      [...new Set([winter.start, winter.end - 1].map((day) => formatDate(day).slice(0, 4)))].join("-"),
    ),
    time: new Stamps(
      number((row) => row.day),
      MINUTES_PER_DAY,
    ),
    simulated_swe_mm: number((row) => row.sweMm),
    melted_mm: number((row) => row.meltedMm),
    simulated_depth_m: number((row) => row.depthM),
    observed_swe_mm: number((row) => row.observed?.sweMm),
    observed_depth_m: number((row) => row.observed?.depthM),
  };
}
