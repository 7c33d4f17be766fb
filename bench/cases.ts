/** One measurement in a process of its own: `cases.ts NAME STUDY` prints it as JSON. */

import { calibrate } from "../model/analysis/calibration/calibrate.js";
import { createFrame } from "../model/basin/compose.js";
import { simulate, warmupPeriod } from "../model/basin/simulate.js";
import { allocate, declare, type Fields } from "../model/core/part.js";
import { createRandom } from "../model/core/random.js";
import { stepCount } from "../model/core/steps.js";
import { Clock } from "../model/core/time.js";
import { COLUMN_FLUXES, COLUMN_STATE, type Column } from "../model/land/yoshida/column.js";
import { routeHillslopes } from "../model/land/yoshida/hillslopes.js";
import { createChannels } from "../model/river/channels.js";
import { LAND_USES } from "../model/terrain/cells.js";
import { planCalibration } from "../pipeline/calibration/plan.js";
import { withEvaluator } from "../pipeline/calibration/session.js";
import { hruSchema } from "../pipeline/hru/keys.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { readStudy } from "../pipeline/study/study.js";
import { printMeasurement, type Timing, timed } from "./measurement.js";
import { routeByTextbook } from "./textbook.js";

/** Ours runs on for longer, or its time would mostly be that of compiling. */
const [ROUTING_DAYS, LONG_ROUTING_DAYS] = [4000, 48_000];
const CALIBRATION_RUNS = 73;
const UNIT_THRESHOLD_KM2 = 3;
const NO_WORKS = { irrigation: undefined, reservoir_records: undefined };

const [name, folder, workers] = process.argv.slice(2);
const study = readStudy(folder);
const calibration = { start: "2001-01-01", end: "2002-12-31" };
const prepared = await prepare(
  name === "calibration"
    ? { ...study, period: { ...calibration, warmup_years: 1 }, calibration, snow: undefined }
    : name === "hru"
      ? { ...study, ...NO_WORKS, model: name, hru: hruSchema.parse({ threshold_km2: UNIT_THRESHOLD_KM2 }) }
      : name === "tank"
        ? { ...study, ...NO_WORKS, model: name }
        : study,
);
const { setup, parameters } = prepared;

function wholeModel(): Timing {
  const days = stepCount(setup) + setup.warmupYears * stepCount({ ...setup, period: warmupPeriod(setup) });
  return timed(days * setup.cells.count, () => simulate(setup, parameters).balance[0].outflow_mm);
}

/** The example's network, all forest, under seeded storms. The check is the outlet's mean flow. */
function routing(textbook: boolean): Timing {
  const landUse = allocate(LAND_USES, setup.cells.count);
  landUse.forest.fill(1);
  const frame = createFrame({ ...setup, works: undefined, cells: { ...setup.cells, landUse } }, new Clock());
  const column: Column = {
    ...frame,
    ...declare(COLUMN_STATE, COLUMN_FLUXES, frame.count),
    ...allocate(["rootCapacityMm", "throughfallMm", "pondedShare", "pondOverflowMm"], frame.count),
    ...allocate(["netInflowMm", "seepageMm", "lateralMm"], frame.count),
  };
  const river = createChannels(frame, { lateralMm: column.lateralMm, returnMm: new Float64Array(frame.count) });
  const fluxes: Fields["fluxes"] = { ...column.fluxes, ...river.fluxes };
  const processes = textbook ? [routeByTextbook(frame, fluxes)] : [routeHillslopes(column), river.route()];
  for (const process of processes) process.start?.();
  const random = createRandom(1);
  fluxes.baseflow_mm.fill(2);
  const days = textbook ? ROUTING_DAYS : LONG_ROUTING_DAYS;
  return timed(days * frame.count, () => {
    let sum = 0;
    for (let day = 0; day < days; day++) {
      fluxes.saturation_excess_mm.fill(random.uniform() < 0.5 ? Math.exp(1.5 * random.normal()) : 0);
      for (const process of processes) process.step?.(0);
      if (day < ROUTING_DAYS) sum += fluxes.discharge_m3s[frame.count - 1];
    }
    return sum / ROUTING_DAYS;
  });
}

function search(): Promise<Timing> {
  const plan = planCalibration(prepared, { runs: CALIBRATION_RUNS, method: "cma-es" }, () => {});
  return withEvaluator(
    plan.problem,
    { label: "Calibrating", runs: CALIBRATION_RUNS, workers: Number(workers) },
    async (evaluate) => {
      // The threads start, and compile the model, before the clock does.
      await evaluate(Array(3 * Number(workers)).fill(plan.problem.axes.map(() => 0.5)));
      const before = performance.now();
      const { efficiency } = await calibrate(plan.problem, plan.search, evaluate);
      return { work: CALIBRATION_RUNS, seconds: (performance.now() - before) / 1000, check: efficiency };
    },
  );
}

const routes = name === "routing" || name === "textbook";
printMeasurement(name === "calibration" ? await search() : routes ? routing(name === "textbook") : wholeModel());
