/** Both snow models at Col de Porte: with the papers' values, and fitted to the winters after the one that is scored. */
import { join } from "node:path";
import { matchParameters, resolveAxes, startingPoint, valuesAt } from "../model/analysis/calibration/axes.js";
import { cmaEs } from "../model/analysis/calibration/cma-es.js";
import { type Scores, score } from "../model/analysis/scores.js";
import { DEFAULT_METHODS, type HeatBalance } from "../model/basin/methods.js";
import { isUsed, type Parameters, resolveParameters } from "../model/basin/parameters.js";
import { createRandom } from "../model/core/random.js";
import { bestOf, runSearch } from "../model/core/search.js";
import { concatenate } from "../pipeline/results/table.js";
import { readRows } from "./lumped-basin.js";
import { columnOf, meltOutDay, type Pack, packSimulator, type SnowRow, type Winter, wintersOf } from "./snow-site.js";

/** Later winters may be fitted to. This one and those before it are only scored. */
const TESTED_YEAR = 2006;
const FITTED = [
  "snow_threshold_c",
  "snowfall_factor",
  "ground_melt_mm_d",
  "pack_density_kgm3",
  "k_sl_mm_kd",
  "radiation_melt_factor",
  "ground_bulk_snow",
];
const RUNS = 400;

export interface SnowRecord {
  winters: Winter[];
  /** 2005-06 with measured radiation, humidity and wind. */
  measured: SnowRow[];
}

export type PackScores = Record<"swe" | "depth", Scores>;

export interface SnowScores {
  /** 2005-06, from all its weather and from precipitation and temperature alone. */
  measured: PackScores;
  sparse: PackScores;
  /** In days, positive when the simulated snow goes late. `outlasting` winters still have snow as their weather ends. */
  meltOut: Record<"winters" | "bias" | "meanAbsolute" | "outlasting", number>;
}

export function readSnowRecord(folder: string): SnowRecord {
  return {
    winters: wintersOf(readRows<SnowRow>(join(folder, "daily_1960_2017.csv"))),
    measured: readRows<SnowRow>(join(folder, "daily_2005_06.csv")),
  };
}

/** The plot's precipitation is already corrected for the gauge's catch. */
function parametersOf(values: Partial<Parameters>): Parameters {
  return resolveParameters({ catch_coefficient_sm: 0, ...values });
}

export function packOf(days: readonly SnowRow[], prefix: "obs" | "fsm"): Pack {
  return { sweMm: columnOf(days, `${prefix}_swe_mm`), depthM: columnOf(days, `${prefix}_depth_m`) };
}

export function scorePacks(simulated: readonly Pack[], observed: readonly Pack[]): PackScores {
  const of = (name: keyof Pack): Scores =>
    score(concatenate(simulated.map((pack) => pack[name])), concatenate(observed.map((pack) => pack[name])));
  return { swe: of("sweMm"), depth: of("depthM") };
}

export async function fitSnow({ winters }: SnowRecord, heat_balance: HeatBalance): Promise<Partial<Parameters>> {
  const methods = { ...DEFAULT_METHODS, heat_balance };
  const later = winters.filter(({ year }) => year > TESTED_YEAR);
  const simulators = later.map(({ days }) => packSimulator(days, methods));
  const base = parametersOf({});
  const names = FITTED.flatMap(matchParameters).filter((name) => isUsed(name, methods));
  const axes = resolveAxes(Object.fromEntries(names.map((name) => [name, true])), base, methods);
  const search = cmaEs({ start: startingPoint(axes, base), runs: RUNS, random: createRandom(1) });
  const trials = await runSearch(search, RUNS, (points) =>
    points.map((point) => {
      const parameters = parametersOf(valuesAt(axes, base, point));
      const { swe, depth } = scorePacks(
        simulators.map((simulator) => simulator(parameters)),
        later,
      );
      return 2 - swe.nse - depth.nse;
    }),
  );
  return valuesAt(axes, base, bestOf(trials).point);
}

export function scoreSnow(record: SnowRecord, heat_balance: HeatBalance, values: Partial<Parameters>): SnowScores {
  const run = (days: readonly SnowRow[]): Pack =>
    packSimulator(days, { ...DEFAULT_METHODS, heat_balance })(parametersOf(values));
  const observed = [packOf(record.measured, "obs")];
  const sparse = record.measured.map(({ date, precipitation_mm, temperature_c, tmin_c, tmax_c }) => ({
    date,
    precipitation_mm,
    temperature_c,
    tmin_c,
    tmax_c,
  }));
  const earlier = record.winters.filter(({ year }) => year <= TESTED_YEAR);
  const simulatedDays = earlier.map(({ days }) => meltOutDay(run(days).depthM));
  const errors = earlier.map(({ depthM }, i) => simulatedDays[i] - meltOutDay(depthM));
  return {
    measured: scorePacks([run(record.measured)], observed),
    sparse: scorePacks([run(sparse)], observed),
    meltOut: {
      winters: errors.length,
      bias: errors.reduce((sum, days) => sum + days, 0) / errors.length,
      meanAbsolute: errors.reduce((sum, days) => sum + Math.abs(days), 0) / errors.length,
      outlasting: earlier.filter(({ days }, i) => simulatedDays[i] === days.length).length,
    },
  };
}
