import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { DEFAULT_METHODS } from "../model/basin/methods.js";
import { resolveParameters } from "../model/basin/parameters.js";
import { calendarDay, MINUTES_PER_DAY } from "../model/core/time.js";
import { accumulateAreas, allocateCells, type Cells } from "../model/terrain/cells.js";
import { channelWidthM, DEFAULT_WIDTH_LAW } from "../model/terrain/channels.js";
import type { StationSeries } from "../model/weather/forcing.js";
import type { Calibratable } from "../pipeline/calibration/plan.js";
import { periodOf } from "../pipeline/prepare/period.js";
import type { DateRange } from "../presentation/study.js";

const BANDS = 5;
/** That of a 1 km cell, so that fitted values compare with those of gridded basins. */
const HILLSLOPE_LENGTH_M = 500;

/** A row of a collection's `basins.csv`. The periods are `start/end`, and the scores are the peer's. */
export interface LumpedBasin {
  id: string;
  lon: number;
  lat: number;
  area_km2: number;
  z_min: number;
  z_median: number;
  z_max: number;
  cal: string;
  val: string;
  val_nse: number;
  val_kge: number;
}

export function readRows<Row>(path: string): Row[] {
  return Papa.parse<Row>(readFileSync(path, "utf8"), {
    header: true,
    dynamicTyping: (column) => column !== "id",
    skipEmptyLines: true,
  }).data;
}

/** The height that a share of the basin lies below, with ground thinning out linearly from the median to each extreme. */
function heightAt({ z_min, z_median, z_max }: LumpedBasin, below: number): number {
  const [extreme, beyond] = below < 0.5 ? [z_min, below] : [z_max, 1 - below];
  return z_median + (extreme - z_median) * (1 - Math.sqrt(2 * beyond));
}

/** Bands of equal area, each draining into the next lower one along a river as long as Hack's law gives. */
function heightBands(basin: LumpedBasin): Cells {
  const cells = allocateCells(BANDS);
  const riverM = 1400 * basin.area_km2 ** 0.6;
  const riverSlope = (basin.z_median - basin.z_min) / riverM;
  cells.landUse.forest.fill(1);
  cells.lon.fill(basin.lon);
  cells.lat.fill(basin.lat);
  cells.areaM2.fill((basin.area_km2 * 1e6) / BANDS);
  cells.hillslopeLengthM.fill(HILLSLOPE_LENGTH_M);
  cells.hillslopeGradient.fill((basin.z_max - basin.z_min) / (1000 * Math.sqrt(basin.area_km2)));
  cells.channelLengthM.fill(riverM / BANDS);
  cells.channelSlope.fill(riverSlope);
  for (let band = 0; band < BANDS; band++) {
    cells.elevationM[band] = heightAt(basin, 1 - (band + 0.5) / BANDS);
    cells.downstream[band] = band + 1 < BANDS ? band + 1 : -1;
  }
  accumulateAreas(cells);
  cells.channelWidthM.set(cells.upstreamAreaM2.map((areaM2) => channelWidthM(areaM2, DEFAULT_WIDTH_LAW)));
  return cells;
}

/** A basin known only by its mean weather and its range of heights, as a few cells. */
export function loadLumpedBasin(folder: string, basin: LumpedBasin): Calibratable {
  const days = readRows<Record<string, number | null> & { date: string }>(join(folder, `${basin.id}.csv`));
  const column = (name: string): Float64Array => Float64Array.from(days, (day) => day[name] ?? Number.NaN);
  const daily = (name: string): StationSeries => ({ stepMinutes: MINUTES_PER_DAY, values: column(name) });
  const dates = (range: string): DateRange => ({ start: range.slice(0, 10), end: range.slice(11) });
  const period = periodOf({ start: days[0].date, end: days[days.length - 1].date });
  const cells = heightBands(basin);
  const station = {
    id: "basin_mean",
    lon: basin.lon,
    lat: basin.lat,
    elevationM: cells.elevationM.reduce((sum, z) => sum + z) / BANDS,
  };
  const series = {
    precipitation_mm: daily("precipitation_mm"),
    temperature_c: daily("temperature_c"),
    pet_mm: daily("pet_mm"),
  };
  return {
    study: { calibration: dates(basin.cal), validation: dates(basin.val) },
    setup: {
      model: "grid",
      cells,
      forcing: { period, stations: [station], series },
      period,
      warmupYears: 1,
      stepMinutes: MINUTES_PER_DAY,
      routingSubsteps: 1,
      methods: DEFAULT_METHODS,
      riceSeason: { first: calendarDay(4, 25), last: calendarDay(9, 10) },
      gaugeCells: [BANDS - 1],
    },
    parameters: resolveParameters(),
    initialState: undefined,
    gauges: [{ id: basin.id, cell: BANDS - 1, observedM3s: column("discharge_m3s") }],
  };
}
