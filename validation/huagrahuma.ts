/** The Huagrahuma catchment in Ecuador, as R's topmodel package ships it: 10,000 undated steps, and a DEM without a place. */

import { join } from "node:path";
import { load } from "../loaders/load.js";
import { placeBands } from "../loaders/raster-file.js";
import { score } from "../model/analysis/scores.js";
import { DEFAULT_METHODS } from "../model/basin/methods.js";
import { resolveParameters } from "../model/basin/parameters.js";
import { calendarDay, MINUTES_PER_DAY, type Period, parseDate } from "../model/core/time.js";
import { assembleSlopes, DEFAULT_LUMPING } from "../model/land/hillslope/assemble.js";
import { pixelCentre, type Raster } from "../model/terrain/geo/raster.js";
import { deriveTerrain } from "../model/terrain/terrain.js";
import type { Calibratable } from "../pipeline/calibration/plan.js";
import { readSource } from "../pipeline/files.js";
import { indexOf } from "../pipeline/storms/index-map.js";
import { readRows } from "./lumped-basin.js";

const STEP_MIN = 15;
const PER_DAY = MINUTES_PER_DAY / STEP_MIN;
const CELL_M = 400;
/** Any place and date serve, since the evapotranspiration is given and it never snows. */
const [CRS, START] = ["+proj=tmerc +lat_0=-2.7 +lon_0=-79.1 +ellps=WGS84", parseDate("2001-01-01")];
const OUTLET = { row: 15, column: 0 };
const TEMPERATURE_C = 15;

type Step = Record<"rain_m" | "pet_m" | "qobs_m" | "topmodel_q_m", number | null>;

async function readMap(path: string): Promise<Raster> {
  const loaded = await load(readSource(path), { crs: CRS, kinds: ["raster"] });
  if (loaded.kind !== "raster") throw new Error(`${path} is no raster`);
  return placeBands(loaded.raster)[0];
}

/** The whole record, its two halves, and TOPMODEL's run. The last day is filled up with dry steps that have no flow. */
export async function loadHuagrahuma(
  folder: string,
  model: "grid" | "hillslope" = "grid",
): Promise<Calibratable & { halves: Period[]; topmodelM3s: Float64Array }> {
  const dem = await readMap(join(folder, "dem.asc"));
  const outlet = pixelCentre(dem, OUTLET.row * dem.width + OUTLET.column);
  const subbasins = model === "hillslope" ? {} : undefined;
  const terrain = deriveTerrain(dem, { cell: CELL_M, subbasins, outlet, gauges: [], snapRadiusM: 0 }, () => {});
  const lumped = subbasins && assembleSlopes(terrain, DEFAULT_LUMPING);
  const [{ cells }, [point]] = [lumped ?? terrain, terrain.points];
  const cell = lumped?.channelCells[point.cell] ?? point.cell;
  const rows = readRows<Step>(join(folder, "series_15min.csv"));
  const days = Math.ceil(rows.length / PER_DAY);
  const column = (name: keyof Step, scale: number, missing: number): Float64Array =>
    Float64Array.from({ length: days * PER_DAY }, (_, step) => scale * (rows[step]?.[name] ?? missing));
  const petMm = column("pet_m", 1000, 0);
  const daily = (value: (day: number) => number) => ({
    stepMinutes: MINUTES_PER_DAY,
    values: Float64Array.from({ length: days }, (_, day) => value(day)),
  });
  const series = {
    precipitation_mm: { stepMinutes: STEP_MIN, values: column("rain_m", 1000, 0) },
    temperature_c: daily(() => TEMPERATURE_C),
    pet_mm: daily((day) => petMm.subarray(day * PER_DAY, (day + 1) * PER_DAY).reduce((sum, mm) => sum + mm)),
  };
  const [period, middle] = [
    { start: START, end: START + days * MINUTES_PER_DAY },
    START + (days >> 1) * MINUTES_PER_DAY,
  ];
  const toM3s = cells.upstreamAreaM2[cell] / (60 * STEP_MIN);
  return {
    study: {},
    setup: {
      model,
      cells,
      slopes: lumped?.slopes,
      forcing: {
        period,
        series,
        stations: [{ id: "gauge", lon: outlet[0], lat: outlet[1], elevationM: cells.elevationM[cell] }],
      },
      period,
      warmupYears: 1,
      stepMinutes: STEP_MIN,
      routingSubsteps: 1,
      methods: DEFAULT_METHODS,
      riceSeason: { first: calendarDay(4, 25), last: calendarDay(9, 10) },
      gaugeCells: [cell],
    },
    // The rain is the catchment's already.
    parameters: resolveParameters({ precipitation_gradient_per_km: 0 }),
    initialState: undefined,
    gauges: [{ id: "outlet", cell, observedM3s: column("qobs_m", toM3s, Number.NaN) }],
    halves: [
      { start: period.start, end: middle },
      { start: middle, end: period.end },
    ],
    topmodelM3s: column("topmodel_q_m", toM3s, Number.NaN),
  };
}

/** Our topographic index against that package's, where both have one and we filled no pit. */
export async function compareIndex(
  folder: string,
): Promise<{ pixels: number; correlation: number; meanDifference: number }> {
  const { index, filled } = indexOf(await readMap(join(folder, "dem.asc")));
  const reference = (await readMap(join(folder, "topidx_r_topmodel.asc"))).values;
  const compared = [...index.keys()].filter(
    (pixel) => !filled[pixel] && Number.isFinite(index[pixel] + reference[pixel]),
  );
  const { r2 } = score(
    compared.map((pixel) => index[pixel]),
    compared.map((pixel) => reference[pixel]),
  );
  const meanDifference = compared.reduce((sum, pixel) => sum + index[pixel] - reference[pixel], 0) / compared.length;
  return { pixels: compared.length, correlation: Math.sqrt(r2), meanDifference };
}
