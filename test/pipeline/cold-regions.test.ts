import { expect, test } from "vitest";
import { coldRegionsChapter } from "../../pipeline/cold-regions/chapter.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { flowCsv, problemsOf, smallStudy, warningsOf, write } from "../support/studies.js";

const prepared = (...args) => prepare(readStudy(smallStudy(...args)));
const cold = { model: "tank", methods: { heat_balance: "two_layer" } };

test("snowfall by depth is refused without that record", async () => {
  expect(await problemsOf(smallStudy({ methods: { snowfall: "depth" } }))).toMatch(/needs snowfall_cm/);
});

test("a parameter of another model is warned of", async () => {
  expect(warningsOf(await prepared({ ...cold, parameters: { k_sl_mm_kd: 3 } }))).toEqual([
    expect.stringMatching(/do not use k_sl_mm_kd/),
  ]);
});

test("the tank model's channels follow Usutani eq. 21", async () => {
  const { channelWidthM, upstreamAreaM2 } = (await prepared(cold)).setup.cells;
  expect(channelWidthM.at(-1)).toBeCloseTo(3.476 * (upstreamAreaM2.at(-1) / 1e6) ** 0.435, 6);
});

test("a continued run is the unbroken one, and a state of another structure is refused", async () => {
  const first = await runStudy(await prepared({ ...cold, period: { end: "2004-02-10" } }));
  const files = { "state.json": JSON.stringify(first.state) };
  const [whole, rest] = await Promise.all(
    [prepared(cold), prepared({ ...cold, initial_state: "state.json" }, files)].map(async (study) =>
      runStudy(await study),
    ),
  );
  const [flow] = rest.simulation.dischargeM3s;
  expect(first.basinMeans.snow_mm.at(-1)).toBeGreaterThan(0);
  expect(flow).toEqual(whole.simulation.dischargeM3s[0].slice(-flow.length));
  for (const other of [{ model: "tank" }, { methods: cold.methods }])
    expect(await problemsOf(smallStudy({ ...other, initial_state: "state.json" }, files))).toMatch(
      /saved with methods.heat_balance|of the tank model/,
    );
});

test("the water balance's evapotranspiration is what falls and does not pass the gauge, in gauged years", async () => {
  const study = smallStudy(cold);
  write(study, { "flow.csv": flowCsv((day) => (day < 366 ? 0.2 : "")) });
  const basin = await prepare(readStudy(study));
  const [{ years, runoff_mm, balance_et_mm, area_km2 }] = (await coldRegionsChapter(basin)).json["cold-regions"]
    .catchments;
  const { rain_mm, snowfall_mm } = (await runStudy(basin)).basinMeans;
  const fallenMm = rain_mm.slice(0, 366).reduce((sum, mm, day) => sum + mm + snowfall_mm[day], 0);
  expect(years).toBe(1);
  expect(runoff_mm).toBeCloseTo((0.2 * 86.4 * 366) / area_km2, 6);
  expect(balance_et_mm).toBeCloseTo(fallenMm - runoff_mm, 6);
});
