import { InputError } from "../../model/core/errors.js";
import { daysIn } from "../../model/core/time.js";
import { FEATURES } from "../features.js";
import { listSome } from "../findings.js";
import { OpenStudy } from "../library/study.js";
import { describePeriod } from "../prepare/period.js";
import { coverageOf } from "../prepare/records.js";
import { upgradeNotice } from "../study/study.js";
import {
  fixed,
  printFallbacks,
  printScenario,
  printTable,
  printTerrain,
  printWarning,
  SYNTHETIC_NOTICE,
  say,
} from "./print.js";

export async function check(location: string): Promise<void> {
  const opened = new OpenStudy(location, undefined, {});
  const study = opened.settings;
  const { findings, ground, period, weather, flow, prepared } = await opened.inspect();
  say(period ? `${study.name}, ${describePeriod(period)}` : study.name);
  if (study.synthetic) say(SYNTHETIC_NOTICE);
  const upgrade = upgradeNotice(study);
  if (upgrade) say(upgrade);
  printScenario(study);
  if (ground.terrain) printTerrain(ground.terrain);
  for (const feature of FEATURES) feature.printCheck?.(prepared ?? ground);
  if (period) {
    const coverage = [weather, flow].flatMap((records) => (records ? coverageOf(records) : []));
    const rows = coverage.map(({ station, variable, days, gaps }) => [
      station,
      variable,
      `${fixed(Math.floor((1000 * days) / daysIn(period)) / 10, 1).padStart(5)} %`,
      listSome(gaps.map(describePeriod), 2),
    ]);
    printTable(["Station", "Variable", "Covered", "Gaps"], rows, 4);
  }
  if (prepared) printFallbacks((prepared.climate ?? prepared).fallbacks);
  say();
  for (const warning of findings.warnings) printWarning(warning);
  if (!prepared) throw new InputError(findings.problems);
  say("The study is ready to run.");
}
