/** What irrigation does to the fit at Takada from May to September: `npm run validate:irrigation`. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { score } from "../model/analysis/scores.js";
import type { Parameters } from "../model/basin/parameters.js";
import { simulate } from "../model/basin/simulate.js";
import { stepsWithin } from "../model/core/steps.js";
import { formatDate } from "../model/core/time.js";
import { NO_WORKS } from "../model/works/irrigation/works.js";
import { fixed, printTable } from "../pipeline/commands/print.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";
import { scoredPeriod } from "../pipeline/prepare/period.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import type { Prepared } from "../pipeline/prepare/prepared.js";
import { readStudy } from "../pipeline/study/study.js";

const stored = JSON.parse(readFileSync(join(PACKAGE_ROOT, "validation/fitted.json"), "utf8"));
const study = readStudy(join(PACKAGE_ROOT, "validation/seki-irrigated"));
const [plain, irrigated] = await Promise.all([prepare({ ...study, irrigation: undefined }), prepare(study)]);
const unwatered: Prepared = { ...plain, setup: { ...plain.setup, works: { ...NO_WORKS, without: ["intake"] } } };

function row(label: string, { setup, parameters, gauges }: Prepared, fittedOn: string): string[] {
  const fitted: Partial<Parameters> = stored[fittedOn].parameters;
  const [simulated] = simulate(setup, { ...parameters, ...fitted }).dischargeM3s;
  const observed = gauges[0].observedM3s.map((m3s, step) =>
    /-0[5-9]-/.test(formatDate(setup.period.start + step * setup.stepMinutes)) ? m3s : Number.NaN,
  );
  const scores = [study.calibration, study.validation].flatMap((dates) => {
    const steps = stepsWithin(setup, scoredPeriod(dates) ?? setup.period);
    const { relative_error, nse } = score(simulated.subarray(...steps), observed.subarray(...steps));
    return [fixed(relative_error, 1), fixed(nse, 3)];
  });
  return [label, fittedOn, ...scores];
}

printTable(
  ["Run", "Parameters of", "Cal. error (%)", "Cal. NSE", "Val. error (%)", "Val. NSE"],
  [
    row("No intake", unwatered, "seki"),
    row("Paddies draw from their own streams", plain, "seki"),
    row("Dams, weirs and districts", irrigated, "seki"),
    row("Dams, weirs and districts", irrigated, "seki-irrigated"),
  ],
  2,
);
