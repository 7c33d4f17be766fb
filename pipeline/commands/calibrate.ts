import { join } from "node:path";
import type { CalibrationReport } from "../../presentation/calibration.js";
import { displayPath } from "../files.js";
import { OpenStudy } from "../library/study.js";
import type { CalibrateOptions } from "../library/types.js";
import { describePeriod } from "../prepare/period.js";
import { fixed, note, printResumed, printTable, printWarning, say } from "./print.js";
import { printRun } from "./run.js";

export async function calibrate(location: string, options: CalibrateOptions): Promise<void> {
  const study = new OpenStudy(location, undefined, { warn: printWarning });
  const out = options.out ?? join(study.settings.folder, "calibration");
  const { report, run } = await study.calibrate(
    { ...options, out },
    {
      onResume: printResumed,
      onPlan: ({ problem, search }) =>
        note(
          `Fitting ${problem.axes.length} parameters to ${describePeriod(problem.scored)} by ${search.method}, in ${search.runs} runs of ${problem.setup.cells.count} cells.`,
        ),
    },
  );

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
