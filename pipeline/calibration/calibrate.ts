/** A whole calibration: the search, the ranking of its parameters, and a run with what it found. */
import { calibrate, rankSensitivity } from "../../model/analysis/calibration/calibrate.js";
import { structureOf } from "../../model/basin/methods.js";
import type { Warn } from "../../model/core/errors.js";
import type { CalibrationReport } from "../../presentation/calibration.js";
import { RunResult } from "../library/result.js";
import type { CalibrateOptions, Calibration } from "../library/types.js";
import type { Prepared } from "../prepare/prepared.js";
import { tableFiles, tablesOf } from "../results/columns.js";
import { runStudy } from "../run.js";
import { formatParameterFile } from "../study/parameter-file.js";
import { type CalibrationPlan, planCalibration } from "./plan.js";
import { CALIBRATION_TABLES, REPORT_FILE, reportCalibration } from "./report.js";
import { withEvaluator } from "./session.js";

/** The sensitivity ranking on the calibration page costs about this share of the search's runs. */
const SCREENING_SHARE = 0.06;

export interface Watcher {
  onPlan?(plan: CalibrationPlan): void;
  onResume?(runs: number): void;
}

export type Calibrated = RunResult & Calibration & { report: CalibrationReport };

export function calibrateStudy(
  prepared: Prepared,
  options: CalibrateOptions,
  warn: Warn,
  { onPlan, onResume }: Watcher,
): Promise<Calibrated> {
  const { out, workers } = options;
  const plan = planCalibration(prepared, options, warn);
  const { problem, search } = plan;
  const bases = Math.min(20, Math.floor((SCREENING_SHARE * search.runs) / (problem.axes.length + 1)));
  const runs = search.runs + bases * (problem.axes.length + 1);
  onPlan?.(plan);
  return withEvaluator(problem, { label: "Calibrating", runs, workers, out, onResume }, async (evaluate) => {
    const fitted = await calibrate(problem, search, evaluate);
    const sensitivity = bases > 0 ? await rankSensitivity(problem, bases, search.seed, evaluate) : [];
    const report = reportCalibration(plan, fitted, sensitivity);
    const run = await runStudy(prepared, { ...prepared.parameters, ...fitted.values });
    const searched = { axes: problem.axes, trials: fitted.trials, sensitivity };
    const files = {
      "parameters.yaml": formatParameterFile(run.parameters, structureOf(prepared.setup), fitted.values),
      [REPORT_FILE]: `${JSON.stringify(report)}\n`,
      ...tableFiles(CALIBRATION_TABLES, searched),
    };
    const result = new RunResult(run, { tables: tablesOf(CALIBRATION_TABLES, searched), files });
    // Within the session, so that its progress is kept until the results are safe.
    if (out !== undefined) await result.write(out);
    return Object.assign(result, { fitted: { ...fitted.values }, efficiency: fitted.efficiency, report });
  });
}
