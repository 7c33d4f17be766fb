/** Chooses what a run keeps of its snow, within limits that do not grow with the period. */
import { simulatedWinter } from "../../model/analysis/snow/fit.js";
import { wintersIn } from "../../model/analysis/snow/melt-out.js";
import { createSnowRecorder, type SnowWatch } from "../../model/analysis/snow/recorder.js";
import { MINUTES_PER_DAY, type Period } from "../../model/core/time.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { Recording } from "../feature.js";
import type { SnowPrepared, SnowRun } from "./maps.js";

const FRAME_DAYS = 7;
/** The map's frames go back from the period's end until they hold this many values, but over one to five years. */
const FRAME_VALUES = 300_000;
const FRAMES = { fewest: 53, most: 261 };
/** The latest winters with observations, at each site. */
const SITE_WINTERS = 10;

/** A survey site or a station, through a winter. */
export interface SiteWinter {
  site: string;
  position: LonLat;
  cell: number;
  winter: Period;
  /** By the day's first minute. */
  observed: Map<number, { sweMm: number; depthM: number }>;
}

/** The days of the snow page's map. */
export function frameDays({ setup: { period, cells } }: SnowPrepared): number[] {
  const count = Math.max(FRAMES.fewest, Math.min(FRAMES.most, Math.floor(FRAME_VALUES / cells.count)));
  return Array.from({ length: count }, (_, back) => period.end - (1 + back * FRAME_DAYS) * MINUTES_PER_DAY)
    .filter((day) => day >= period.start)
    .reverse();
}

export function siteWinters({ setup, snowSurveys, snow }: SnowPrepared): SiteWinter[] {
  const { period, cells } = setup;
  const surveyed = [...new Map(snowSurveys.map((survey) => [survey.site, survey])).values()].map((first) => ({
    ...first,
    days: snowSurveys.filter(({ site }) => site === first.site),
  }));
  const stations = snow.depthStations.map(({ station: { id, name = id, lon, lat }, cell, depthM }) => ({
    site: `${name} (station${name === id ? "" : ` ${id}`})`,
    position: [lon, lat] as const,
    cell,
    days: Array.from(depthM, (metres, i) => ({
      day: period.start + i * MINUTES_PER_DAY,
      sweMm: Number.NaN,
      depthM: metres,
    })).filter((one) => one.depthM >= 0),
  }));
  return [...surveyed, ...stations].flatMap(({ site, position, cell, days }) =>
    wintersIn(period, cells.lat[0])
      .map(({ start }) => {
        const winter = simulatedWinter(setup, start);
        const within = days.filter(({ day }) => day >= winter.start && day < winter.end);
        return { site, position, cell, winter, observed: new Map(within.map((one) => [one.day, one])) };
      })
      .filter(({ observed }) => observed.size > 0)
      .slice(-SITE_WINTERS),
  );
}

export function recordSnow(prepared: SnowPrepared): Recording<SnowRun> {
  const { period } = prepared.setup;
  const imaged = prepared.snow.images.map(({ date }) => date).filter((day) => day >= period.start && day < period.end);
  const watch: SnowWatch = {
    mapDays: [...new Set([...frameDays(prepared), ...imaged])],
    series: siteWinters(prepared).map(({ cell, winter }) => ({ cell, winter })),
  };
  const { record, kept } = createSnowRecorder(watch, prepared.setup.cells.count);
  const surveys = prepared.snowSurveys.map(({ cell, day }) => ({ cell, day }));
  const surveyDays = new Set(surveys.map(({ day }) => day));
  const surveyedSnowMm = new Float64Array(surveys.length);
  return {
    watched: { watch, surveys },
    onStep(model, clock) {
      record(model, clock);
      if (!surveyDays.has(clock.midnight)) return;
      for (const [i, { cell, day }] of surveys.entries())
        if (day === clock.midnight) surveyedSnowMm[i] = model.state.snow_mm[cell];
    },
    finish: () => ({
      snow: kept,
      surveyedSnowMm,
      snowMapsMm: new Map(watch.mapDays.map((day, i) => [day, kept.mapsMm[i]])),
    }),
  };
}
