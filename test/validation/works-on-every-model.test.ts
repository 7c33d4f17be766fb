import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect } from "vitest";
import { openStudy } from "../../pipeline/library/index.js";
import { shared, sharedTest } from "../support/shared.js";
import { scratch } from "../support/studies.js";

const column = (result, table, name) => [...result.table(table).getChild(name)];

describe.each(["grid", "tank", "hillslope", "hru"])("the Seki's dam, weir and district with model: %s", (model) => {
  sharedTest("take water, close the balance, and restart exactly in the drought of 1994", async () => {
    const run = async (keys) =>
      (await openStudy(shared("studies/seki-district.yaml"), { model, ...keys }, { warn() {} })).run();
    const folder = scratch();
    const whole = await run({});
    await whole.write(join(folder, "whole"));
    expect(Math.max(...column(whole, "weirs", "intake_m3s"))).toBeGreaterThan(5);
    expect(Math.max(...column(whole, "reservoirs", "irrigation_m3s"))).toBeGreaterThan(0);
    expect(Math.max(...column(whole, "balance", "residual_mm").map(Math.abs))).toBeLessThan(1e-9);
    expect(whole.warnings.join()).not.toContain("runs without");

    const first = await run({ period: { end: "1994-07-20" } });
    await first.write(join(folder, "first"));
    const second = await run({ period: { start: "1994-07-21" }, initial_state: join(folder, "first/state.json") });
    await second.write(join(folder, "second"));
    const flowOf = (result) => column(result, "flow", "simulated_m3s");
    expect([...flowOf(first), ...flowOf(second)]).toEqual(flowOf(whole));
    const stateOf = (name) => JSON.parse(readFileSync(join(folder, name, "state.json"), "utf8")).values;
    expect(stateOf("second")).toEqual(stateOf("whole"));
  });
});
