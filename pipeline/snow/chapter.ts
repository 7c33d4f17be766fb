import { sum } from "../../model/core/sums.js";
import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import type { SnowReport } from "../../presentation/snow.js";
import { matchedShare, meltSeasons, surveyErrorMm } from "../../presentation/snow-checks.js";
import { datesOf } from "../prepare/period.js";
import { positionsOf } from "../prepare/weather.js";
import { days, number, table, text } from "../results/columns.js";
import { scoreWithin } from "../results/run.js";
import type { Chapter } from "../site/chapter.js";
import { SNOW_CLAIMS } from "./claims.js";
import type { SnowPrepared, SnowRun } from "./maps.js";
import { SNOW_TABLES } from "./tables.js";
import { frameDays, siteWinters } from "./watch.js";
import { zoneAt } from "./zones.js";

const ABOUT = {
  page: "snow",
  title: "Snow",
  question: "How much snow lies where, and when does it melt? (Yoshida, chapter 4)",
  claims: SNOW_CLAIMS,
};
/** Of the precipitation. With less, and no record of snow, the page would be empty. */
const LEAST_SNOWFALL = 0.02;
/** The page maps the latest images, and scores all. */
const MAPPED_IMAGES = 60;

export async function snowChapter(prepared: SnowPrepared, running: Promise<SnowRun>): Promise<Chapter> {
  const run = await running;
  const { setup, snow, snowSurveys } = prepared;
  const rainMm = sum(run.basinMeans.rain_mm);
  const snowfallMm = sum(run.basinMeans.snowfall_mm);
  const isObserved = snowSurveys.length > 0 || snow.images.length > 0 || snow.correction;
  if (!isObserved && !(snowfallMm > LEAST_SNOWFALL * (rainMm + snowfallMm))) return { ...ABOUT, needs: "snowfall" };

  const frames = frameDays(prepared);
  const images = snow.images.slice(-MAPPED_IMAGES);
  const report: SnowReport = {
    frames: frames.map((day) => formatDate(day)),
    images: images.map(({ date }) => formatDate(date)),
    zones: [...new Set(snow.zones.map(({ name }) => name))],
    mapped: Object.keys(setup.parameterMaps ?? {}),
    ...snowScores(run),
  };
  const sites = SITES.make(run);
  const surveyed = new Set(snowSurveys.map(({ site }) => site));
  const kinds = (sites.site as string[]).map((site) => (surveyed.has(site) ? "snow_surveys" : "weather"));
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
      "snow-fit": SNOW_TABLES.snow_fit.make(run),
      "snow-images": SNOW_TABLES.snow_images.make(run),
      "snow-balance": SNOW_TABLES.precipitation_balance.make(run),
      "snow-surveys": {
        ...SNOW_TABLES.snow_surveys.make(run),
        zone: snowSurveys.map(({ position }) => zoneAt(snow.zones, position)),
      },
      "snow-sites": sites,
    },
    observed: {
      "snow-surveys": { snow_depth_m: "snow_surveys", observed_swe_mm: "snow_surveys" },
      "snow-sites": { observed_swe_mm: kinds, observed_depth_m: kinds },
      // Satellite images are no kind that can be withheld.
      "snow-images": { observed_snow_share: null },
    },
  };
}

function siteDays({ prepared, snow }: SnowRun) {
  return siteWinters(prepared).flatMap(({ site, winter, observed }, index) => {
    const { snowMm, meltMm, depthM } = snow.series[index];
    let meltedMm = 0;
    const all = Array.from(snowMm, (sweMm, i) => {
      const day = winter.start + i * MINUTES_PER_DAY;
      meltedMm += meltMm[i];
      return { site, winter, day, sweMm, meltedMm, depthM: depthM[i], observed: observed.get(day) };
    });
    const counts = ({ sweMm, observed: seen }: (typeof all)[number]): boolean =>
      sweMm > 0 || (seen !== undefined && (seen.sweMm >= 0 || seen.depthM > 0));
    const first = all.findIndex(counts);
    return first < 0 ? [] : all.slice(Math.max(0, first - 1), all.findLastIndex(counts) + 2);
  });
}

const SITES = table(
  { meaning: "Each site's winters, from the first snow or observation to the last", from: siteDays },
  {
    site: text((row) => row.site),
    winter: text(({ winter }) =>
      [...new Set([winter.start, winter.end - 1].map((day) => formatDate(day).slice(0, 4)))].join("-"),
    ),
    time: days((row) => row.day),
    simulated_swe_mm: number((row) => row.sweMm),
    melted_mm: number((row) => row.meltedMm),
    simulated_depth_m: number((row) => row.depthM),
    observed_swe_mm: number((row) => row.observed?.sweMm),
    observed_depth_m: number((row) => row.observed?.depthM),
  },
);

function snowScores(run: SnowRun): Pick<SnowReport, "seasonScores" | "surveyScores"> {
  const { setup, gauges, snow, snowSurveys } = run.prepared;
  const seasons = [...meltSeasons(datesOf(setup.period), setup.cells.lat[0])];
  const surveys = snowSurveys
    .map(({ position, sweMm }, i) => ({
      zone: zoneAt(snow.zones, position),
      observed_swe_mm: sweMm,
      simulated_swe_mm: run.surveyedSnowMm[i],
    }))
    .filter(({ observed_swe_mm }) => observed_swe_mm >= 0);
  const zones = [...new Set(surveys.map(({ zone }) => zone))];
  const groups = surveys.length === 0 ? [] : [undefined, ...(zones.length > 1 ? zones : [])];
  return {
    seasonScores: gauges
      .flatMap(({ id }, gauge) =>
        seasons.map(([season, dates]) => ({ gauge: id, season, ...scoreWithin(run, gauge, dates) })),
      )
      .filter(({ count }) => count > 0),
    surveyScores: groups.map((zone) => {
      const own = surveys.filter((survey) => zone === undefined || survey.zone === zone);
      const meanErrorMm = own.reduce((sum, survey) => sum + surveyErrorMm(survey), 0) / own.length;
      return { zone, count: own.length, matchedShare: matchedShare(own), meanErrorMm };
    }),
  };
}
