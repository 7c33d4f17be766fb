/** `npm run validate:storms -- DIR`. */

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command, Option } from "commander";
import { calibrate } from "../model/analysis/calibration/calibrate.js";
import { score } from "../model/analysis/scores.js";
import { stepsWithin } from "../model/core/steps.js";
import { planCalibration } from "../pipeline/calibration/plan.js";
import { withEvaluator } from "../pipeline/calibration/session.js";
import { fixed, printTable, say } from "../pipeline/commands/print.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";
import { datesOf } from "../pipeline/prepare/period.js";
import { scoreRun } from "./basins.js";
import { compareIndex, loadHuagrahuma } from "./huagrahuma.js";

interface Options {
  runs?: number;
  model?: "grid" | "hillslope";
  only?: string[];
  save?: boolean;
}

await new Command("validate:storms")
  .argument("<dir>", "Huagrahuma's dem.asc, series_15min.csv and topidx_r_topmodel.asc")
  .option("--runs <n>", "simulations for each fit", Number)
  .addOption(new Option("--model <name>", "the basin model").choices(["grid", "hillslope"]))
  .addOption(new Option("--only <periods...>", "the periods to fit").choices(["whole", "first", "second"]))
  .option("--save", "store the fitted parameters for the regression test")
  .action(async (folder: string, { runs, model, only, save }: Options) => {
    const { pixels, correlation, meanDifference } = await compareIndex(folder);
    say(
      `The topographic index correlates at ${fixed(correlation, 4)} over ${pixels} pixels, and is ${fixed(meanDifference, 3)} higher on average.`,
    );
    const basin = await loadHuagrahuma(folder, model);
    const periods = { whole: basin.setup.period, first: basin.halves[0], second: basin.halves[1] };
    const rows = [
      [
        "TOPMODEL",
        ...Object.values(periods).map((period) => {
          const steps = stepsWithin(basin.setup, period);
          const { nse, kge } = score(
            basin.topmodelM3s.subarray(...steps),
            basin.gauges[0].observedM3s.subarray(...steps),
          );
          return `${fixed(nse, 3)} / ${fixed(kge, 3)}`;
        }),
      ],
    ];
    const fits: Record<string, unknown> = {};
    for (const [name, fitted] of Object.entries(periods)) {
      if (only && !only.includes(name)) continue;
      const { problem, search } = planCalibration(
        { ...basin, study: { calibration: datesOf(fitted) } },
        { runs },
        () => {},
      );
      const { values } = await withEvaluator(problem, { label: name, runs: search.runs }, (evaluate) =>
        calibrate(problem, search, evaluate),
      );
      const scores = Object.values(periods).map(scoreRun(basin, values));
      rows.push([`suiden, fitted to ${name}`, ...scores.map(({ nse, kge }) => `${fixed(nse, 3)} / ${fixed(kge, 3)}`)]);
      fits[name] = { nse: scores.map(({ nse }) => nse), parameters: values };
    }
    printTable(["NSE / KGE", "Whole record", "First half", "Second half"], rows);
    const store = model === "hillslope" ? "huagrahuma-hillslope.json" : "huagrahuma.json";
    if (save) writeFileSync(join(PACKAGE_ROOT, "validation", store), `${JSON.stringify(fits, null, 2)}\n`);
  })
  .parseAsync();
