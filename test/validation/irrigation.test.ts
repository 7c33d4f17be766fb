import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { openStudy } from "../../pipeline/library/index.js";
import { median } from "../../validation/basins.js";
import { scoreReservoirs } from "../../validation/reservoirs.js";
import { sacramentoShape, scoreTowers } from "../../validation/rice-towers.js";
import { shared, sharedTest } from "../support/shared.js";
import { scratch, write } from "../support/studies.js";

const rowsOf = (result, name) =>
  result
    .table(name)
    .toArray()
    .map((row) => row.toJSON());
const total = (rows, name) => rows.reduce((sum, row) => sum + row[name], 0);
const runSeki = async (keys = {}) =>
  (await openStudy(shared("studies/seki-district.yaml"), { version: 2, ...keys }, { warn() {} })).run();

sharedTest("on the Seki, the drought of 1994 asks for more than 1993, and nothing is asked after harvest", async () => {
  const result = await runSeki();
  const [wet, dry] = rowsOf(result, "district_seasons");
  expect(dry.demand_m3).toBeGreaterThan(1.1 * wet.demand_m3);
  const empty = rowsOf(result, "districts").filter(
    (row) => new Date(row.time).getUTCMonth() >= 7 && row.planted_share === 0,
  );
  expect(empty.length).toBeGreaterThan(30);
  expect(total(empty, "demand_m3s")).toBe(0);
});

sharedTest("on the Seki, warming raises the demand when evaporation is computed", async () => {
  const computed = readFileSync(shared("basins/seki/weather.csv"), "utf8").replace(/,[^,\n]*$/gm, "");
  const weather = join(write(scratch(), { "weather.csv": computed }), "weather.csv");
  const demandOf = async (keys) => total(rowsOf(await runSeki({ weather, ...keys }), "district_seasons"), "demand_m3");
  expect(await demandOf({ scenario: { temperature_c: 2 } })).toBeGreaterThan(1.01 * (await demandOf({})));
});

const runWithVastWorks = (damKeys = {}) =>
  runSeki({
    irrigation: {
      reservoirs: { sasagamine: { capacity_m3: 1e9, area_km2: 65, upper_m3: null, ...damKeys } },
      weirs: { itakura: { capacity_m3s: null } },
    },
  });

sharedTest("on the Seki, an unlimited dam and weir leave no shortage", async () => {
  const seasons = rowsOf(await runWithVastWorks({ release_season: null }), "district_seasons");
  expect([seasons.length, total(seasons, "shortage_m3"), total(seasons, "dry_ha_d")]).toEqual([4, 0, 0]);
});

sharedTest("on the Seki, a vast dam that releases from June leaves a shortage only before June", async () => {
  const days = rowsOf(await runWithVastWorks(), "districts");
  const fromJune = days.filter((row) => new Date(row.time).getUTCMonth() >= 5);
  expect(total(fromJune, "demand_m3s")).toBeGreaterThan(0);
  expect(total(fromJune, "shortage_m3s")).toBe(0);
});

sharedTest("one learnt rule beats the day's mean release at nine reservoirs", async () => {
  const results = await scoreReservoirs(shared("dams"));
  expect(results.filter(({ release, releaseByMean }) => release > releaseByMean)).toHaveLength(9);
  for (const name of ["release", "storage"])
    expect(median(results.map((result) => result[name]))).toBeGreaterThan(0.62);
});

sharedTest(
  "with its own dates, Mase's evapotranspiration is within 10 %, and the season has Sacramento's shape",
  async () => {
    const mase = (await scoreTowers(shared("paddies"))).find(({ site, ownDates }) => site === "JP-Mse" && ownDates);
    expect(Math.abs(mase.ours.biasPct)).toBeLessThan(10);
    for (const { observed, simulated } of await sacramentoShape(shared("paddies")))
      expect(Math.abs(simulated - observed)).toBeLessThan(6);
  },
);
