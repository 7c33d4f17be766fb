/** Records that drive nothing and are only set beside the results: those of reservoirs, and snow surveys. */
import { forEachObservation } from "../../loaders/series/table.js";
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { MINUTES_PER_DAY, type Period, startOfDay } from "../../model/core/time.js";
import type { Cells } from "../../model/terrain/cells.js";
import { distanceM, type LonLat } from "../../model/terrain/geo/earth.js";
import type { WorksLayout } from "../../presentation/irrigation.js";
import { listSome } from "../findings.js";
import type { Study } from "../study/study.js";
import { identifyStations } from "./identify.js";
import type { Inputs } from "./inputs.js";
import { reportConflicts } from "./plausible.js";
import { Records } from "./records.js";
import { positionsOf } from "./weather.js";

export const RESERVOIR_VARIABLES = ["storage_m3", "inflow_m3s", "release_m3s"] as const;

/** Under the ids of the study's reservoirs, which the files may call by name. */
export async function readReservoirRecords(
  study: Study,
  inputs: Inputs,
  layout: WorksLayout | undefined,
  period: Period,
  warn: Warn,
): Promise<Records> {
  const reservoirs = layout?.reservoirs ?? [];
  const files = (await inputs.series("reservoir_records", study.reservoir_records ?? [])).map((series) => ({
    ...series,
    stations: series.stations.map(
      (id, i) =>
        reservoirs.find((dam) => [id, series.hints[i].name].some((text) => text === dam.id || text === dam.name))?.id ??
        id,
    ),
  }));
  const records = new Records(files, period);
  const strangers = [...records.stations].filter(([id]) => !reservoirs.some((reservoir) => reservoir.id === id));
  if (strangers.length > 0) {
    const known =
      reservoirs.length > 0
        ? `The study has ${listSome(reservoirs.map(({ id }) => quote(id)))}.`
        : "The study has none under irrigation.";
    const message = `${strangers[0][1]}: ${listSome(strangers.map(([id]) => quote(id)))} is no reservoir. ${known}`;
    if (strangers.length === records.stations.size) throw new InputError(message);
    warn(`${message} Its records are ignored.`);
  }
  for (const { id, capacityM3 } of reservoirs) {
    const fullest = records
      .resample(id, "storage_m3", MINUTES_PER_DAY)
      .reduce((most, m3) => Math.max(most, m3 || 0), 0);
    if (fullest > 0 && (fullest > 5 * capacityM3 || fullest < capacityM3 / 100))
      warn(
        `${records.stations.get(id)}: the storage of ${quote(id)} reaches ${fullest} m³, against a capacity of ${capacityM3}. Check the unit.`,
      );
    if (
      records.stations.has(id) &&
      !records.variablesOf(id).some((variable) => RESERVOIR_VARIABLES.includes(variable as never))
    )
      warn(`${records.stations.get(id)}: ${quote(id)} has none of ${RESERVOIR_VARIABLES.join(", ")} in the period.`);
  }
  reportConflicts(records, warn);
  return records;
}

export function nearestCell(cells: Cells, position: LonLat): { cell: number; awayM: number } {
  const awayM = cells.lon.map((lon, cell) => distanceM([lon, cells.lat[cell]], position));
  const cell = awayM.reduce((nearest, metres, index) => (metres < awayM[nearest] ? index : nearest), 0);
  return { cell, awayM: awayM[cell] };
}

/** The cell with the nearest centre, or -1 if that is more than a cell's side away. */
export function cellAt(cells: Cells, position: LonLat): number {
  const { cell, awayM } = nearestCell(cells, position);
  return awayM > Math.sqrt(cells.areaM2.reduce((most, m2) => Math.max(most, m2))) ? -1 : cell;
}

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
  study: Study,
  inputs: Inputs,
  cells: Cells,
  period: Period,
  warn: Warn,
): Promise<SnowSurvey[]> {
  if (!study.snow_surveys) return [];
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
