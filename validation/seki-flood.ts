import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Setup } from "../model/basin/basin-model.js";
import { simulate } from "../model/basin/simulate.js";
import { stepsWithin } from "../model/core/steps.js";
import { valueRange } from "../model/terrain/geo/raster.js";
import type { WholeRun } from "../pipeline/features.js";
import { PACKAGE_ROOT } from "../pipeline/package.js";
import { periodOf } from "../pipeline/prepare/period.js";
import { prepare } from "../pipeline/prepare/prepare.js";
import { runStudy } from "../pipeline/run.js";
import { readStudy } from "../pipeline/study/study.js";

/** The trial flood point, under the parameters that were fitted to the Seki without it. */
export async function sekiFlood(): Promise<{ run: WholeRun; peaksM3s: Record<"without" | "with", number> }> {
  const { parameters } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "validation/fitted.json"), "utf8")).seki;
  const prepared = await prepare({ ...readStudy(join(PACKAGE_ROOT, "validation/seki-flood.yaml")), parameters });
  const atMouth = { ...prepared.setup, gaugeCells: [prepared.setup.cells.downstream.indexOf(-1)] };
  const july = stepsWithin(atMouth, periodOf({ start: "1995-07-01", end: "1995-07-31" }));
  const peakM3s = (setup: Setup): number =>
    valueRange(simulate(setup, prepared.parameters).dischargeM3s[0].subarray(...july))[1];
  return {
    run: await runStudy(prepared),
    peaksM3s: { without: peakM3s({ ...atMouth, pools: undefined }), with: peakM3s(atMouth) },
  };
}
