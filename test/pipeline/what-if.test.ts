import { describe, expect, test } from "vitest";
import { basinProbes, follow } from "../../model/analysis/follow.js";
import { applyChange } from "../../model/analysis/what-if/change.js";
import { daysWithin, publishYears, waterYears } from "../../model/analysis/what-if/years.js";
import { finish } from "../../model/basin/simulate.js";
import { formatDate, parseDate } from "../../model/core/time.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { smallStudy, weatherCsv } from "../support/studies.js";

const FLOW = "discharge_m3s 0";
const works = ({ capacity = 2e5, ...district } = {}) => ({
  land_use: { rest: "paddy" },
  irrigation: {
    reservoirs: { dam: { at: pixel(6, 3), capacity_m3: capacity, serves: "main" } },
    weirs: { main: { at: pixel(6, 6) } },
    districts: { main: { area_ha: 300, ...district } },
  },
});
const prepared = (settings, files) => prepare(readStudy(smallStudy(settings, files)));
const outcome = (start, change) => {
  const changed = applyChange(start, change);
  return finish(follow(changed, basinProbes(changed.setup)));
};
const gap = (ours, theirs) => Math.max(...ours.map((value, i) => Math.abs(value - theirs[i])));
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** The same start, from the second water year's saved state. */
function secondYear({ setup, parameters }) {
  const { series, states } = publishYears({ setup, parameters }, [1]);
  const period = waterYears(setup)[1];
  return [{ setup: { ...setup, period }, parameters, state: states.get(1) }, daysWithin(series, setup.period, period)];
}

describe("a change gives what a study with edited files gives", () => {
  const edited = weatherCsv().replace(/,([\d.]+),(-?[\d.]+)$/gm, (_, mm, c) => `,${mm * 0.75},${+c + 2}`);
  test.for([
    ["weather", { warming_c: 2, precipitation_pct: 75 }, works(), works(), { "weather/all.csv": edited }],
    ["capacity", { capacity_pct: 50 }, works(), works({ capacity: 1e5 })],
    [
      "efficiency, over a district's own",
      { parameters: { irrigation_efficiency: 0.4 } },
      works({ efficiency: 0.8 }),
      { ...works(), parameters: { irrigation_efficiency: 0.4 } },
    ],
    ["abandonment", { abandoned_pct: 100 }, { land_use: { rest: "paddy" } }, { land_use: { rest: "abandoned_paddy" } }],
  ])("%s", async ([, change, before, after, files]) => {
    const start = await prepared(before);
    const [expected] = (await runStudy(await prepared(after, files))).simulation.dischargeM3s;
    expect(gap(outcome(start, change)[FLOW], expected)).toBeLessThan(1e-9);
    expect(gap(outcome(start, {})[FLOW], expected)).toBeGreaterThan(1e-3);
  });
});

test.for([
  ["irrigation", works()],
  ["tanks under two layers", { model: "tank", methods: { heat_balance: "two_layer" } }],
  ["floods in hourly steps", { time_step_min: 60, floods: { points: { plain: { at: "g", capacity_m3s: 1 } } } }],
])("a water year of %s repeats the published run to the last digit", async ([, settings]) => {
  const study = await prepared(settings);
  const [start, published] = secondYear(study);
  expect(outcome(start, {})).toEqual(published);
  const [steps] = (await runStudy(study)).simulation.dischargeM3s;
  const perDay = 1440 / study.setup.stepMinutes;
  expect(total(published[FLOW])).toBeCloseTo(total(steps.subarray(-365 * perDay)) / perDay, 9);
});

test("the ends of every control run from a saved state, and keep the water that stood on the paddies", async () => {
  const [start, published] = secondYear(
    await prepared({ ...works(), paddy: { season: { start: "05-01", end: "11-30" } } }),
  );
  const change = { warming_c: 6, precipitation_pct: 50, capacity_pct: 0, abandoned_pct: 100 };
  const series = outcome(start, change);
  expect(Object.values(series).every((values) => values.every(Number.isFinite))).toBe(true);
  expect([total(series.storage_m3), total(series.demand_m3s)]).toEqual([0, 0]);
  const held = (state) =>
    total(["pond_mm", "canal_mm", "returning_mm", "abandoned_pond_mm"].map((name) => total(state[name])));
  expect(held(start.state)).toBeGreaterThan(0);
  expect(held(applyChange(start, change).state)).toBeCloseTo(held(start.state), 9);
  expect(total(outcome(start, { abandoned_pct: 25 }).demand_m3s) / total(published.demand_m3s)).toBeCloseTo(0.75, 9);
  expect(() => applyChange(start, { warming_c: Number.NaN })).toThrow("Warming must be a number from -3 to 6 °C.");
});

test("water years open in October, or in April south of the equator", () => {
  const period = { start: parseDate("2000-10-01"), end: parseDate("2002-06-01") };
  const opens = (lat) => waterYears({ period, cells: { lat: [lat] } }).map(({ start }) => formatDate(start));
  expect(opens(37)).toEqual(["2000-10-01", "2001-10-01"]);
  expect(opens(-35)).toEqual(["2000-10-01", "2001-04-01", "2002-04-01"]);
});
