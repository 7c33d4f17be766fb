import { expect } from "vitest";
import { scoreRadiation } from "../../validation/score-radiation.js";
import { shared, sharedTest } from "../support/shared.js";

sharedTest("radiation from sunshine matches Tokyo's pyranometer as documented", async () => {
  const scores = await scoreRadiation(shared("formats/jma-download/daily_tokyo_all-elements_2013-2014.csv"), 35.69);
  expect(Object.values(scores).map(({ count, nse }) => [count, nse])).toEqual(
    [0.96, 0.916, 0.496].map((nse) => [364, expect.closeTo(nse, 3)]),
  );
});
