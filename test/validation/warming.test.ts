import { expect } from "vitest";
import { scenarioChapter } from "../../pipeline/ensemble/chapter.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { meltOutShifts, sekiWithWarming } from "../../validation/seki-warming.js";
import { sharedTest } from "../support/shared.js";

sharedTest("on the real Seki, warming moves the melt earlier, and the page says by how many days", async () => {
  const { json, tables } = await scenarioChapter(await prepare(sekiWithWarming()));
  const { indicator, change } = tables["scenario-changes"];
  const [melt, flow] = ["melt_half_day", "flow_half_day"].map((name) =>
    [...change].filter((_, row) => indicator[row] === name).slice(1),
  );
  expect(Math.max(...melt, ...flow)).toBeLessThan(-1);
  expect(flow[1]).toBeLessThan(flow[0] - 1);
  expect(json.scenarios.melt).toEqual(
    [2, 4].map((celsius, i) =>
      expect.stringMatching(
        `“${celsius} °C warmer”.* melted ${Math.round(-melt[i])} days earlier.* ${Math.round(-flow[i])} days earlier`,
      ),
    ),
  );
});

sharedTest("its cells melt out earlier at 2 °C, and earlier still at 4 °C", async () => {
  const [two, four] = await meltOutShifts([2, 4]);
  expect(two.days).toBeLessThan(-1);
  expect(four.days).toBeLessThan(two.days - 1);
});
