import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { floodEvents } from "../../pipeline/floods/results.js";
import { scoreRun } from "../../validation/basins.js";
import { compareIndex, loadHuagrahuma } from "../../validation/huagrahuma.js";
import { sekiFlood } from "../../validation/seki-flood.js";
import { shared, sharedTest } from "../support/shared.js";

sharedTest(
  "a trial flood point on the Takada plain floods in July 1995, and lowers the peak at the mouth",
  async () => {
    const { run, peaksM3s } = await sekiFlood();
    expect(floodEvents(run).map(({ row }) => row.start)).toEqual(["1995-07-11"]);
    expect(peaksM3s.with).toBeLessThan(peaksM3s.without - 5);
  },
);

sharedTest("Huagrahuma scores as documented with its stored parameters, and beats TOPMODEL's 0.83", async () => {
  const fits = JSON.parse(readFileSync(new URL("../../validation/huagrahuma.json", import.meta.url), "utf8"));
  const basin = await loadHuagrahuma(shared("sites/huagrahuma"));
  for (const { nse, parameters } of Object.values(fits)) {
    const scores = [basin.setup.period, ...basin.halves].map(scoreRun(basin, parameters));
    expect(scores.map((own) => own.nse)).toEqual(nse.map((value) => expect.closeTo(value, 3)));
  }
  expect(fits.whole.nse[0]).toBeGreaterThan(0.83);
});

sharedTest("the topographic index correlates with that of R's topmodel at 0.95 or more", async () => {
  expect((await compareIndex(shared("sites/huagrahuma"))).correlation).toBeGreaterThan(0.95);
});
