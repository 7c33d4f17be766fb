import { join } from "node:path";
import { calibrate as fit, rankSensitivity, type SearchPlan } from "../../model/analysis/calibration/calibrate.js";
import { structureOf } from "../../model/basin/methods.js";
import type { CalibrationReport } from "../../presentation/calibration.js";
import { planCalibration } from "../calibration/plan.js";
import { CALIBRATION_TABLES, REPORT_FILE, reportCalibration } from "../calibration/report.js";
import { withEvaluator } from "../calibration/session.js";
import { displayPath } from "../files.js";
import { describePeriod } from "../prepare/period.js";
import { prepare } from "../prepare/prepare.js";
import { tableFiles } from "../results/columns.js";
import { checkPublishable } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import { writeResults } from "../results/write.js";
import { runStudy } from "../run.js";
import { refuseScenario } from "../scenario/changes.js";
import { formatParameterFile } from "../study/parameter-file.js";
import { readStudy } from "../study/study.js";
import { fixed, note, printResumed, printTable, printWarning, say } from "./print.js";
import { printRun } from "./run.js";

/** The sensitivity ranking on the calibration page costs about this share of the search's runs. */
const SCREENING_SHARE = 0.06;

export async function calibrate(
  location: string,
  options: Partial<SearchPlan> & { out?: string; parameters?: string; workers?: number },
): Promise<void> {
  const study = readStudy(location, options.parameters);
  refuseScenario(study, "calibrate");
  const out = options.out ?? join(study.folder, "calibration");
  const prepared = await prepare(study, printWarning);
  await checkPublishable(out, RESULTS);
  const plan = planCalibration(prepared, options, printWarning);
  const { problem, search } = plan;
  const bases = Math.min(20, Math.floor((SCREENING_SHARE * search.runs) / (problem.axes.length + 1)));
  note(
    `Fitting ${problem.axes.length} parameters to ${describePeriod(problem.scored)} by ${search.method}, in ${search.runs} runs of ${problem.setup.cells.count} cells.`,
  );

  const session = {
    label: "Calibrating",
    runs: search.runs + bases * (problem.axes.length + 1),
    workers: options.workers,
    out,
    onResume: printResumed,
  };
  // The results are written inside the session, so that its progress is kept until they are safe.
  const { report, run } = await withEvaluator(problem, session, async (evaluate) => {
    const fitted = await fit(problem, search, evaluate);
    const sensitivity = bases > 0 ? await rankSensitivity(problem, bases, search.seed, evaluate) : [];
    const report = reportCalibration(plan, fitted, sensitivity);
    const run = await runStudy(prepared, { ...prepared.parameters, ...fitted.values });
    await writeResults(out, run, {
      "parameters.yaml": formatParameterFile(run.parameters, structureOf(prepared.setup), fitted.values),
      [REPORT_FILE]: `${JSON.stringify(report)}\n`,
      ...tableFiles(CALIBRATION_TABLES, { axes: problem.axes, trials: fitted.trials, sensitivity }),
    });
    return { report, run };
  });

  say(`${study.name}: the objective reached ${fixed(report.efficiency, 3)}`);
  printAxes(report);
  printRun(run);
  say(
    `\nResults are in ${displayPath(out)}. To keep using them, name ${displayPath(join(out, "parameters.yaml"))} under "parameters" in the study.`,
  );
}

function printAxes({ axes }: CalibrationReport): void {
  const short = (value: number): string => String(Number(value.toPrecision(3)));
  printTable(
    ["Parameter", "Start", "Fitted", "Lowest", "Highest", ""],
    axes.map(({ key, by, start, value, bounds, atBound }) => [
      by === "factor" ? `${key} ×` : key,
      ...[start, value, ...bounds].map(short),
      atBound ? `at its ${atBound} bound` : "",
    ]),
  );
}
