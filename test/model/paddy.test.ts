import { expect, test } from "vitest";
import { plantedShare } from "../../model/land/paddy/crop.js";
import { overflowMm } from "../../model/land/paddy/pond.js";
import { setupOf } from "../support/basins.js";
import { district, FROM_START, PLAIN, runWorks, valley, weir } from "../support/works.js";

const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const DRY = { precipitation_mm: 0, temperature_c: 20, pet_mm: 3 };
/** One paddy cell whose weir never runs short. */
const fed = (days, settings = {}) =>
  setupOf(valley(1, [0]), days, DRY, {
    riceSeason: FROM_START,
    works: { reservoirs: [], weirs: [weir(-1, 0)], districts: [district([0])] },
    ...settings,
  });

test("overflow is the weir formula integrated in small steps", () => {
  let headM = 0.05;
  for (let second = 0; second < 86_400; second++) headM -= (1.7 * 2 * headM ** 1.5) / 1e4;
  expect(overflowMm(50, 2, 86_400)).toBeCloseTo(50 - 1000 * headM, 3);
});

test("planting follows Yoshida eq. 2.14, and harvest mirrors it", () => {
  expect([0, 1, 5, 10, 100, 101, 105, 110, 140].map((age) => plantedShare(age, 10, 100))).toEqual([
    0, 0.1, 0.5, 1, 1, 0.9, 0.5, 0, 0,
  ]);
});

test("a rain-fed paddy is planted the day after its rain reaches the puddling water, and is never irrigated", () => {
  const weather = { ...DRY, precipitation_mm: 25 };
  const run = runWorks(setupOf(valley(1, [0], "rainfed_paddy"), 8, weather, { riceSeason: FROM_START }));
  expect(run.cell("rainfed_crop_age_d", 0)).toEqual([0, 0, 0, 0, 0, 1, 2, 3]);
  expect(run.cell("rainfed_pond_mm", 0)[0]).toBeCloseTo(25 - 3 - 5, 9);
  expect(run.cell("irrigation_mm", 0)).toEqual(Array(8).fill(0));
});

test("a ponded paddy evaporates from its pond alone, at the crop's coefficient", () => {
  const run = runWorks(fed(40), { ...PLAIN, kc_rice: 1.1 });
  expect(run.cell("evapotranspiration_mm", 0).slice(30)).toEqual(near(Array(10).fill(3.3)));
  expect(run.cell("pond_evaporation_mm", 0).slice(30)).toEqual(near(Array(10).fill(3.3)));
});

test("a paddy without water draws on its soil at the fallow coefficient", () => {
  const run = runWorks(setupOf(valley(1, [0], "rainfed_paddy"), 2, DRY, { riceSeason: FROM_START }));
  expect(run.cell("evapotranspiration_mm", 0)).toEqual(near([0.9, 0.9]));
});

test("mid-season drainage empties the pond and stops the intake, and deep water raises the pond", () => {
  const paddyCalendar = [
    { first: 294, last: 303, drained: true },
    { first: 314, last: 360, managementDepthMm: 80 },
  ];
  const run = runWorks(fed(80, { paddyCalendar }));
  expect(run.cell("pond_mm", 0).slice(23, 30)).toEqual(Array(7).fill(0));
  expect(run.of("districts", "intake_m3s").slice(19, 31)).toEqual(near([0.2, ...Array(10).fill(0), 0.2]));
  expect(run.cell("planted_share", 0)[29]).toBe(1);
  for (const depthMm of run.cell("pond_mm", 0).slice(65)) expect(Math.abs(depthMm - 80)).toBeLessThanOrEqual(8.001);
});

test("a paddy in no district takes what its own stream has, and its loss returns the next day", () => {
  const setup = setupOf(valley(2, [1]), 3, DRY, { riceSeason: FROM_START });
  const run = runWorks(setup, { ...PLAIN, deep_exchange: 0 });
  const natural = runWorks(
    { ...setup, works: { reservoirs: [], weirs: [], districts: [], without: ["intake"] } },
    { ...PLAIN, deep_exchange: 0 },
  );
  const streamMm = natural.dischargeM3s[0][0] * 100;
  expect(streamMm).toBeGreaterThan(1);
  expect(run.dischargeM3s[0][0]).toBe(0);
  expect(run.cell("irrigation_mm", 1)[0]).toBeCloseTo(0.6 * streamMm, 9);
  expect(run.cell("canal_return_mm", 1).slice(0, 2)).toEqual(near([0, 0.4 * streamMm]));
});

test("a season that spans the new year keeps its crop, and is booked under the year it began", () => {
  const run = runWorks(fed(520, { riceSeason: { first: 335, last: 90 } }));
  const ages = run.cell("crop_age_d", 0);
  expect(ages[92]).toBe(ages[91] + 1);
  expect(ages[91]).toBeGreaterThan(10);
  expect(run.seasons.map(({ year, days, return_ratio }) => [year, days, Number.isNaN(return_ratio)])).toEqual([
    [2003, 122, false],
    [2004, 93, true],
  ]);
});

test("a season from 28 February does not start again on the 29th", () => {
  const run = runWorks(fed(200, { riceSeason: { first: 59, last: 70 } }), { ...PLAIN, puddling_mm: 0 });
  expect(run.cell("crop_age_d", 0).slice(149, 154)).toEqual([0, 1, 2, 3, 4]);
  expect(run.seasons.map(({ days }) => days)).toEqual([13]);
});
