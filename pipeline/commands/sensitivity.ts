import { join } from "node:path";
import { rankSensitivity } from "../../model/analysis/calibration/calibrate.js";
import { planCalibration } from "../calibration/plan.js";
import { CALIBRATION_TABLES } from "../calibration/report.js";
import { withEvaluator } from "../calibration/session.js";
import { displayPath } from "../files.js";
import { prepare } from "../prepare/prepare.js";
import { tableFiles } from "../results/columns.js";
import { checkPublishable, type FolderKind, publishFiles } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import { originOf } from "../results/write.js";
import { refuseScenario } from "../scenario/changes.js";
import { readStudy } from "../study/study.js";
import { fixed, printResumed, printTable, printWarning, SYNTHETIC_NOTICE, say } from "./print.js";

const SENSITIVITY: FolderKind = { ...RESULTS, format: "suiden-sensitivity", contents: "sensitivity results" };

interface Options {
  out?: string;
  parameters?: string;
  points: number;
  all?: boolean;
  seed?: number;
  workers?: number;
}

export async function sensitivity(location: string, options: Options): Promise<void> {
  const study = readStudy(location, options.parameters);
  refuseScenario(study, "sensitivity");
  const out = options.out ?? join(study.folder, "sensitivity");
  const prepared = await prepare(study, printWarning);
  await checkPublishable(out, SENSITIVITY);
  const { problem, search } = planCalibration(prepared, options, printWarning, options.all ? { "*": true } : undefined);
  const session = {
    label: "Ranking",
    runs: options.points * (problem.axes.length + 1),
    workers: options.workers,
    out,
    onResume: printResumed,
  };
  const ranking = await withEvaluator(problem, session, async (evaluate) => {
    const ranked = await rankSensitivity(problem, options.points, search.seed, evaluate);
    const files = tableFiles(CALIBRATION_TABLES, { axes: problem.axes, sensitivity: ranked });
    await publishFiles(out, SENSITIVITY, files, originOf(prepared, { points: options.points, seed: search.seed }));
    return ranked;
  });

  say(`${study.name}: the mean change of each output, in % over a parameter's whole range`);
  printTable(
    ["Parameter", "Misfit", "Mean flow"],
    ranking.map(({ key, misfitPct, meanFlowPct }) => [key, fixed(misfitPct, 1), fixed(meanFlowPct, 1)]),
  );
  if (study.synthetic) say(SYNTHETIC_NOTICE);
  say(`\nResults are in ${displayPath(out)}`);
}
