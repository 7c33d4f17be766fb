import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { compareSlopes } from "../../model/analysis/slope-comparison.js";
import { lumpElements } from "../../model/land/hillslope/lumps.js";
import { runDistributed, runLumped } from "../../model/land/hillslope/storm.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { scoreRun } from "../../validation/basins.js";
import { loadHuagrahuma } from "../../validation/huagrahuma.js";
import { shared, sharedTest } from "../support/shared.js";
import { PAPER, relativeError } from "../support/slopes.js";

const sagehen = async () =>
  (await prepare({ ...readStudy(shared("basins/sagehen")), model: "hillslope" })).terrain.hillslopes;

sharedTest("on Sagehen's slopes the lumped run follows the 235 mm day, and stages narrow the gap", async () => {
  const [{ runs }] = compareSlopes(await sagehen(), PAPER, { rainsMm: [235], stages: [1, 3] }).storms;
  expect(runs[1].nse).toBeGreaterThanOrEqual(0.95);
  expect(runs[2].gapAfterPct).toBeLessThan(runs[1].gapAfterPct / 2);
});

sharedTest("on Sagehen's slopes all the runs reach one steady state", async () => {
  const [ground, rainMm] = [await sagehen(), new Float64Array(60).fill(20)];
  const distributed = runDistributed(ground, PAPER, rainMm);
  const lumped = [1, 3].map((n) => runLumped(lumpElements(ground.elements, n).slopes, ground.subbasins, PAPER, rainMm));
  for (const { flowM3s, storedM3 } of [distributed, ...lumped]) {
    expect(relativeError(flowM3s.at(-1), (20 / 3.6e6) * totalAreaM2(ground.subbasins))).toBeLessThan(1e-3);
    expect(relativeError(storedM3, distributed.storedM3)).toBeLessThan(0.005);
  }
});

sharedTest("Huagrahuma's slopes score as documented with their stored parameters", async () => {
  const fits = JSON.parse(readFileSync(new URL("../../validation/huagrahuma-hillslope.json", import.meta.url), "utf8"));
  const basin = await loadHuagrahuma(shared("sites/huagrahuma"), "hillslope");
  for (const { nse, parameters } of Object.values(fits)) {
    const scores = [basin.setup.period, ...basin.halves].map(scoreRun(basin, parameters));
    expect(scores.map((own) => own.nse)).toEqual(nse.map((value) => expect.closeTo(value, 3)));
  }
});
