import type { Place } from "../../loaders/places.js";
import type { Series } from "../../loaders/series/table.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import { addYears, MINUTES_PER_DAY, type Period, startOfDay } from "../../model/core/time.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { Findings } from "../findings.js";
import type { Study } from "../study/settings.js";
import { type AssembledForcing, assembleForcing } from "./forcing.js";
import { raiseGridPoints, withGridPoints } from "./grid-points.js";
import { identifyStations, placeAtStart } from "./identify.js";
import type { Inputs } from "./inputs.js";
import { choosePeriod, describePeriod, MAX_YEARS, scoredPeriod } from "./period.js";
import { groundHeights } from "./places.js";
import { checkUnits, reportConflicts } from "./plausible.js";
import { Records, spanOf } from "./records.js";
import { atMeanHeight, checkStationDistances, matchStations } from "./stations.js";

const SHORT_WARMUP =
  "There is no whole year of weather from period.start, so the warm-up repeats the period itself, and may pile up its snow or " +
  "storms. Add weather, name an initial_state, or set period.warmup_years to 0.";
const CORE_VARIABLES = ["precipitation_mm", "temperature_c", "tmin_c", "tmax_c"] as const;

export interface Weather {
  period?: Period;
  weather?: Records;
  /** Only if the stations have their places. */
  assembled?: AssembledForcing;
}

export function positionsOf(cells: Cells | undefined): LonLat[] {
  return cells ? Array.from(cells.lon, (lon, cell) => [lon, cells.lat[cell]]) : [];
}

export async function prepareWeather(
  study: Study,
  inputs: Inputs,
  cells: Cells | undefined,
  state: SavedState | undefined,
  findings: Findings,
): Promise<Weather> {
  const { warn } = findings;
  // Where the terrain is at fault, the outlet still keeps a large grid from being read whole.
  inputs.focusOn(cells || !study.terrain.outlet ? positionsOf(cells) : [study.terrain.outlet]);
  const own = await findings.attempt(() => inputs.places("stations", study.stations));
  const { series: read, points = [] } =
    (await findings.attempt(() => inputs.seriesWithPoints("weather", study.weather))) ?? {};
  const listed = own && read && (await findings.attempt(() => withGridPoints(own, points)));
  const period = read && (await findings.attempt(() => choosePeriod(study, read, state)));
  if (!read || !period) return {};
  warnOfScoredPeriods(study, period, findings);
  const identified = listed && (await findings.attempt(() => identifyStations(read, listed, positionsOf(cells))));
  const files = identified?.files ?? read;
  const weather = await findings.attempt(() => new Records(files, period));
  if (!weather) return { period };
  reportConflicts(weather, warn);
  checkUnits(weather, warn);

  // A national list is in no order of the user's, so its stations go by id.
  const places = identified && [
    ...listed.filter(({ catalogue }) => !catalogue),
    ...[...identified.rows]
      .filter(([, rows]) => rows[0].catalogue)
      .sort(([a], [b]) => (a < b ? -1 : 1))
      .map(([id, rows]) => placeAtStart(id, rows, period, warn)),
  ];
  // A grid's points are no gauges that could drift or be moved, so they are not checked against each other.
  const gridded = new Set(points.map(({ id }) => id));
  const measured = files.filter((series) => !series.stations.every((id) => gridded.has(id)));
  const checked = study.station_records === "checked" && (places ?? []).filter(({ id }) => !gridded.has(id)).length > 1;
  const whole = checked ? await wholeRecord(measured, weather, gridded.size === 0) : undefined;
  const heightsOf = cells && ((unknown: readonly Place[]) => groundHeights(study, inputs, unknown));
  const stations =
    places &&
    (await findings.attempt(async () => {
      const known = cells && study.terrain.bands ? atMeanHeight(places, cells, warn) : places;
      const raised = cells && heightsOf ? await raiseGridPoints(known, gridded, cells, heightsOf, warn) : known;
      return matchStations(raised, listed, weather, whole, heightsOf, warn);
    }));
  if (stations && cells) await findings.attempt(() => checkStationDistances(stations, cells, warn));
  // Coverage does not depend on positions, so it is checked even when they are at fault.
  const unplaced = [...weather.stations.keys()].map((id) => ({ id, lon: 0, lat: 0, elevationM: 0 }));
  const assembled = await findings.attempt(() =>
    assembleForcing(study, weather, stations && whole, stations?.length ? stations : unplaced, warn),
  );
  const year = { start: period.start, end: addYears(period.start, 1) };
  if (assembled && stations && !state && study.period.warmup_years > 0 && period.end < year.end) {
    // Weather that is only there to warm up is used if it is whole, and is never filled.
    const longer = await new Findings().attempt(() =>
      assembleForcing({ ...study, fill: {} }, new Records(files, year), whole, stations, () => {}),
    );
    if (longer) assembled.forcing = longer.forcing;
    else warn(SHORT_WARMUP);
  }
  return { period, weather, assembled: stations && assembled };
}

function warnOfScoredPeriods(study: Study, period: Period, { warn }: Findings): void {
  for (const key of ["calibration", "validation"] as const) {
    const scored = scoredPeriod(study[key]);
    if (scored && (scored.start < period.start || scored.end > period.end))
      warn(
        `${key} (${describePeriod(scored)}) reaches beyond the period (${describePeriod(period)}). Only the overlap is scored.`,
      );
  }
}

/** All the years in the files, if they are enough to compare stations. Faults outside the period are not this run's. */
async function wholeRecord(
  files: readonly Series[],
  weather: Records,
  sameFiles: boolean,
): Promise<Records | undefined> {
  const span = spanOf(files, CORE_VARIABLES) ?? weather.period;
  const [start, end] = [startOfDay(span.start), startOfDay(span.end + MINUTES_PER_DAY - 1)];
  if (end < addYears(start, 3) || end > addYears(start, MAX_YEARS)) return undefined;
  if (sameFiles && start === weather.period.start && end === weather.period.end) return weather;
  const core = files.map((series) => ({
    ...series,
    batches: series.batches.map((batch) => ({
      ...batch,
      columns: batch.columns.filter(({ variable }) => CORE_VARIABLES.includes(variable as never)),
    })),
  }));
  return new Findings().attempt(() => new Records(core, { start, end }));
}

export function rainGauges({ stations, series }: Forcing): { stations: Forcing["stations"]; measuresRain: boolean[] } {
  const measuresRain = stations.map(() => false);
  series.precipitation_mm?.values.forEach((mm, at) => {
    if (mm >= 0) measuresRain[at % stations.length] = true;
  });
  return { stations, measuresRain };
}
