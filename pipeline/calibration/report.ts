import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Axis, valueAlong } from "../../model/analysis/calibration/axes.js";
import type { Fitted, Sensitivity } from "../../model/analysis/calibration/calibrate.js";
import type { Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { pick } from "../../model/core/variables.js";
import type { CalibrationReport } from "../../presentation/calibration.js";
import { displayPath } from "../files.js";
import { datesOf } from "../prepare/period.js";
import { number, several, table, text, whole } from "../results/columns.js";
import type { Study } from "../study/settings.js";
import type { CalibrationPlan } from "./plan.js";

const CALIBRATION_VERSION = 1;
export const REPORT_FILE = "calibration.json";
/** Within this share of its range from a bound, a parameter counts as lying on it. */
const AT_BOUND = 0.02;

export interface StoredReport extends CalibrationReport {
  /** What each factor multiplies, so that any trial can be run again. Earlier reports lack it. */
  multiplied?: Partial<Parameters>;
}

export function reportCalibration(
  { problem, search, gaugeIds }: CalibrationPlan,
  fitted: Fitted,
  sensitivity: Sensitivity[],
): StoredReport {
  const multiplied = problem.axes.flatMap(({ by, names }) => (by === "factor" ? names : []));
  return {
    format: "suiden-calibration",
    version: CALIBRATION_VERSION,
    ...search,
    runs: fitted.trials.length,
    objective: problem.objective,
    period: datesOf(problem.scored),
    gauges: gaugeIds,
    efficiency: fitted.efficiency,
    values: fitted.values,
    multiplied: pick(problem.base, multiplied),
    axes: problem.axes.map((axis, i) => ({
      ...axis,
      start: valueAlong(axis, fitted.start[i]),
      value: valueAlong(axis, fitted.best[i]),
      startPosition: fitted.start[i],
      position: fitted.best[i],
      atBound: fitted.best[i] < AT_BOUND ? "lower" : fitted.best[i] > 1 - AT_BOUND ? "upper" : null,
    })),
    efficiencies: fitted.trials.map(({ efficiency }) => Number(efficiency.toPrecision(5))),
    sensitivity,
  };
}

export function trialColumn({ by, key }: Axis): string {
  return by === "factor" ? `${key} factor` : key;
}

/** The report beside one of the study's parameter files, if the study runs with the values that it found. */
export function findCalibration(study: Study): CalibrationReport | undefined {
  const paths = study.sources.map(({ path }) => join(dirname(path), REPORT_FILE)).filter(existsSync);
  return paths
    .map(readReport)
    .find(
      (report) =>
        report && Object.entries(report.values).every(([name, value]) => study.parameters[name as never] === value),
    );
}

export function readReport(path: string): StoredReport | undefined {
  let report: CalibrationReport | null;
  try {
    report = JSON.parse(readFileSync(path, "utf8"));
  } catch {
    throw new InputError(`${displayPath(path)} is cut off or damaged. Calibrate again, or remove the file.`);
  }
  if (report?.format !== "suiden-calibration") return undefined;
  if (report.version > CALIBRATION_VERSION)
    throw new InputError(`${displayPath(path)} was written by a later suiden. Upgrade to read it.`);
  return report;
}

interface Searched {
  axes: readonly Axis[];
  trials?: Fitted["trials"];
  sensitivity: readonly Sensitivity[];
}

export const CALIBRATION_TABLES = {
  trials: table(
    {
      meaning: "Each run of a calibration's search, with the value or factor of each parameter",
      from: ({ axes, trials }: Searched) => trials && { axes, rows: trials },
    },
    {
      run: whole((_, run) => run + 1, "Its number, from 1"),
      efficiency: number((trial) => trial.efficiency, "The objective's value. 1 is a perfect fit"),
      loss: number((trial) => trial.loss, "What the search lowers: the misfit, with the pull towards the start"),
      values: several(({ axes, rows }) =>
        Object.fromEntries(
          axes.map((axis, i) => [
            trialColumn(axis),
            Float64Array.from(rows, ({ point }) => valueAlong(axis, point[i])),
          ]),
        ),
      ),
    },
  ),
  sensitivity: table(
    { meaning: "The parameters, ranked by their effect", from: ({ sensitivity }: Searched) => sensitivity },
    {
      rank: whole((_, rank) => rank + 1, "From 1, the strongest"),
      parameter: text((row) => row.key, "A parameter, or a group of them"),
      misfit_pct: number((row) => row.misfitPct, "The mean change of the misfit over its whole range"),
      mean_flow_pct: number((row) => row.meanFlowPct, "The mean change of the mean flow over its whole range"),
    },
  ),
};
