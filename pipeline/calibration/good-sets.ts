import { existsSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import type { Axis } from "../../model/analysis/calibration/axes.js";
import { spreadOut } from "../../model/analysis/ensemble/statistics.js";
import { PARAMETERS, type ParameterName, type Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { limitsOf } from "../../model/core/parameter-spec.js";
import { displayPath, readBytes } from "../files.js";
import { REPORT_FILE, readReport, type StoredReport, trialColumn } from "./report.js";

export const GOOD_SET_FILES = [REPORT_FILE, "trials.arrow"];

interface Trial {
  run: number;
  efficiency: number;
  loss: number;
  /** A value or a factor for each axis. */
  along: number[];
}

function readTrials(path: string, { axes, runs }: StoredReport): Trial[] {
  const bytes = readBytes(path, displayPath(path));
  let trials: Trial[] = [];
  try {
    trials = tableFromIPC(bytes)
      .toArray()
      .map((row) => ({
        run: row.run,
        efficiency: row.efficiency,
        loss: row.loss,
        along: axes.map((axis) => row[trialColumn(axis)]),
      }));
  } catch {
    // It is refused below, as having no trials.
  }
  if (trials.length === runs && trials.every(({ along }) => along.every(Number.isFinite))) return trials;
  throw new InputError(
    `${displayPath(path)} is damaged, or is not that of the ${REPORT_FILE} beside it. Calibrate again.`,
  );
}

function positionOf({ bounds: [low, high], log }: Axis, value: number): number {
  return log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
}

function valuesOf({ axes, values, multiplied }: StoredReport, { along }: Trial): Partial<Parameters> {
  const scaled = (name: ParameterName, axis: number): number => {
    const base = multiplied?.[name] ?? (values[name] as number) / axes[axis].value;
    const [lowest, highest] = limitsOf(PARAMETERS[name]);
    return Math.max(lowest, Math.min(highest, Number((base * along[axis]).toPrecision(6))));
  };
  return Object.fromEntries(
    axes.flatMap(({ by, names }, axis) =>
      names.map((name) => [name, by === "factor" ? scaled(name, axis) : along[axis]]),
    ),
  );
}

/**
 * The fitted set, and then others whose objective is at most `tolerance` below its own. A search ends in a huddle, so
 * the next best would all be alike; each is instead the farthest from those before it.
 */
export function goodSets(
  folder: string,
  count: number,
  tolerance: number,
): { run: number; values: Partial<Parameters> }[] {
  const [reportPath, trialsPath] = GOOD_SET_FILES.map((name) => join(folder, name));
  const report = existsSync(reportPath) ? readReport(reportPath) : undefined;
  if (!report)
    throw new InputError(
      `${displayPath(folder)} has no ${REPORT_FILE} of suiden's. Name a folder that "suiden calibrate" wrote.`,
    );
  const trials = readTrials(trialsPath, report);
  const best = trials.reduce((least, trial) => (trial.loss < least.loss ? trial : least));
  const good = trials.filter(({ efficiency }) => efficiency >= best.efficiency - tolerance);
  const points = good.map(({ along }) => along.map((value, axis) => positionOf(report.axes[axis], value)));
  return spreadOut(points, good.indexOf(best), count).map((i) => ({
    run: good[i].run,
    values: valuesOf(report, good[i]),
  }));
}
