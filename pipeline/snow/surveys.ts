import { forEachObservation } from "../../loaders/series/table.js";
import { quote } from "../../loaders/text.js";
import type { Setup } from "../../model/basin/basin-model.js";
import { InputError } from "../../model/core/errors.js";
import { startOfDay } from "../../model/core/time.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { Step } from "../feature.js";
import { listSome } from "../findings.js";
import { identifyStations } from "../prepare/identify.js";
import { cellAt } from "../prepare/places.js";
import { reportConflicts } from "../prepare/plausible.js";
import { Records } from "../prepare/records.js";
import { positionsOf } from "../prepare/weather.js";
import type { SnowStudy } from "./keys.js";

export interface SnowSurvey {
  site: string;
  position: LonLat;
  cell: number;
  /** The day's first minute. */
  day: number;
  sweMm: number;
  depthM: number;
}

/** A site has its position in the survey's own columns, or in the study's stations. */
export async function readSnowSurveys(
  { study, inputs }: Step<SnowStudy>,
  { cells, period }: Setup,
): Promise<SnowSurvey[]> {
  if (!study.snow_surveys) return [];
  const { warn } = inputs;
  const centres = positionsOf(cells);
  const read = await inputs.series("snow_surveys", study.snow_surveys);
  const placed = read.every(({ hints }) => hints.every(({ lon }) => Number.isFinite(lon)));
  const stations = placed ? [] : await inputs.places("stations", study.stations);
  const surveys = new Map<string, SnowSurvey>();
  const outside = new Set<string>();
  for (const series of read) {
    const { files, rows } = identifyStations([series], stations, centres);
    const sites = series.stations.map((site, i) => {
      const { lon, lat } = Number.isFinite(series.hints[i].lon)
        ? series.hints[i]
        : (rows.get(files[0].stations[i])?.[0] ?? {});
      if (lon === undefined || lat === undefined)
        throw new InputError(
          `${series.file}: the site ${quote(site)} has no position. Add lon and lat columns, or list it among the stations.`,
        );
      const cell = cellAt(cells, [lon, lat]);
      if (cell < 0) outside.add(site);
      return { site, position: [lon, lat] as const, cell };
    });
    forEachObservation(series, ({ station, variable, stamp, value }) => {
      const day = startOfDay(stamp);
      const column = variable === "swe_mm" ? "sweMm" : variable === "snow_depth_m" ? "depthM" : undefined;
      if (!column || Number.isNaN(value) || outside.has(station) || day < period.start || day >= period.end) return;
      const survey = surveys.get(`${day} ${station}`) ?? {
        ...sites[series.stations.indexOf(station)],
        day,
        sweMm: Number.NaN,
        depthM: Number.NaN,
      };
      surveys.set(`${day} ${station}`, { ...survey, [column]: value });
    });
    reportConflicts(new Records([series], period), warn);
  }
  if (outside.size > 0) warn(`Snow surveys outside the basin are left out: ${listSome([...outside].map(quote))}.`);
  if (surveys.size === 0) warn("snow_surveys has no swe_mm or snow_depth_m inside the basin and the period.");
  return [...surveys.values()];
}
