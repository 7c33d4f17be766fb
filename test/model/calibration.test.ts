import { describe, expect, test } from "vitest";
import { resolveAxes, startingPoint, valuesAt } from "../../model/analysis/calibration/axes.js";
import { createObjective } from "../../model/analysis/calibration/objective.js";
import { trimSetup } from "../../model/analysis/calibration/problem.js";
import { SEARCHES } from "../../model/analysis/calibration/searches.js";
import { planSensitivity } from "../../model/analysis/calibration/sensitivity.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { createRandom } from "../../model/core/random.js";
import { sceUa } from "../../model/core/sce-ua.js";
import { bestOf, latinHypercube, runSearch } from "../../model/core/search.js";
import { DAY, randomCells, START, seasonalWeather, setupOf } from "../support/basins.js";
import { sharedJson, sharedTest } from "../support/shared.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const BYPASS = { soil: "bypass" };

const DUAN = {
  "Goldstein-Price": ([x, y]) =>
    (1 + (x + y + 1) ** 2 * (19 - 14 * x + 3 * x * x - 14 * y + 6 * x * y + 3 * y * y)) *
    (30 + (2 * x - 3 * y) ** 2 * (18 - 32 * x + 12 * x * x + 48 * y - 36 * x * y + 27 * y * y)),
  Rosenbrock: ([x, y]) => 100 * (y - x * x) ** 2 + (1 - x) ** 2,
  "Six-hump camelback": ([x, y]) => (4 - 2.1 * x * x + x ** 4 / 3) * x * x + x * y + (4 * y * y - 4) * y * y,
  "Rastrigin (Duan)": ([x, y]) => x * x + y * y - Math.cos(18 * x) - Math.cos(18 * y),
  Hosaki: ([x, y]) => (1 - 8 * x + 7 * x * x - (7 * x ** 3) / 3 + x ** 4 / 4) * y * y * Math.exp(-y),
  "Griewank 10-D": (x) =>
    sum(x.map((v) => v * v)) / 4000 - x.reduce((product, v, j) => product * Math.cos(v / Math.sqrt(j + 1)), 1) + 1,
  Shekel: (x, { a, c }) => -sum(a.map((row, i) => 1 / (c[i] + sum(row.map((v, j) => (x[j] - v) ** 2))))),
  "Hartman 6-D": (x, { a, p, c }) =>
    -sum(a.map((row, i) => c[i] * Math.exp(-sum(row.map((v, j) => v * (x[j] - p[i][j]) ** 2))))),
};

sharedTest("SCE-UA finds the minimum of each of Duan's functions from at least four of five seeds", async () => {
  for (const spec of sharedJson("reference/sceua_functions.json")) {
    const f = (point) =>
      DUAN[spec.name](
        point.map((x, i) => spec.bounds[i][0] + x * (spec.bounds[i][1] - spec.bounds[i][0])),
        spec,
      );
    const found = [];
    for (let seed = 1; seed <= 5; seed++) {
      // A start in the middle would give several of the answers away.
      const search = sceUa({ start: spec.bounds.map(() => 0.93), runs: 25_000, random: createRandom(seed) });
      found.push(bestOf(await runSearch(search, 25_000, (points) => points.map(f))).loss);
    }
    expect(
      found.filter((loss) => Math.abs(loss - spec.minimum) < 1e-3).length,
      `${spec.name}: ${found}`,
    ).toBeGreaterThanOrEqual(4);
  }
});

describe.each(Object.keys(SEARCHES))("%s", (method) => {
  const centre = [0.2, 0.9, 0, 0.55];
  const bowl = (point) => sum(point.map((x, i) => (i + 1) * (x - centre[i]) ** 2));
  const search = (seed, runs) =>
    runSearch(SEARCHES[method]({ start: [0.5, 0.5, 0.5, 0.5], runs, random: createRandom(seed) }), runs, (points) =>
      points.map(bowl),
    );

  test("finds a minimum that lies on a bound, without leaving the cube or its budget", async () => {
    const trials = await search(1, 1001);
    expect(trials.length).toBeLessThanOrEqual(1001);
    expect(trials.flatMap(({ point }) => point).every((x) => x >= 0 && x <= 1)).toBe(true);
    expect(bestOf(trials).loss).toBeLessThan(1e-3);
  });

  test("tries the start first, and repeats itself for the same seed only", async () => {
    expect((await search(1, 1)).map(({ point }) => point)).toEqual([[0.5, 0.5, 0.5, 0.5]]);
    expect(await search(3, 60)).toEqual(await search(3, 60));
    expect(await search(3, 60)).not.toEqual(await search(4, 60));
  });
});

test("a Latin hypercube has one point in each slice of every axis", () => {
  const points = latinHypercube(8, 3, createRandom(1));
  for (const axis of [0, 1, 2])
    expect(points.map((point) => Math.floor(8 * point[axis])).sort()).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
});

test("the sensitivity of exp(Σ a x) to each x is 100 a per cent", () => {
  const slopes = [0.5, 0, -2];
  const plan = planSensitivity(6, 3, createRandom(1));
  expect(plan.points).toHaveLength(6 * 4);
  const effects = plan.effects(plan.points.map((point) => Math.exp(sum(point.map((x, i) => slopes[i] * x)))));
  expect(effects.map(Math.round)).toEqual([50, 0, 200]);
});

test("an objective is the weighted mean of its efficiencies, on transformed flow, without the gaps", () => {
  const [observed, simulated] = [Float64Array.of(1, 4, Number.NaN, 9), Float64Array.of(1, 4, 50, 16)];
  const [nse, nseOfRoots] = [1 - 49 / (98 - 196 / 3), 1 - 1 / 2];
  expect(createObjective(observed, { nse_sqrt: 1 })(simulated)).toBeCloseTo(nseOfRoots, 12);
  expect(createObjective(observed, { nse: 1, nse_sqrt: 3 })(simulated)).toBeCloseTo((nse + 3 * nseOfRoots) / 4, 12);
  const withZero = Float64Array.of(0, 1, 5);
  expect(createObjective(withZero, { nse_log: 1, kge_inverse: 1, kge_sqrt: 1 })(withZero)).toBeCloseTo(1, 12);
});

describe("axes", () => {
  const base = resolveParameters({ root_zone_forest_mm: 400, root_zone_paddy_mm: 100, baseflow_decay_mm: 10 });

  test("a factor moves a whole group, and a ratio scale has its geometric mean in the middle", () => {
    const axes = resolveAxes(
      { "root_zone_*": { factor: [0.5, 2] }, baseflow_decay_mm: [1, 100], slow_share: false },
      base,
      BYPASS,
    );
    expect(startingPoint(axes, base)).toEqual([0.5, 0.5]);
    expect(valuesAt(axes, base, [1, 0])).toMatchObject({
      root_zone_forest_mm: 800,
      root_zone_paddy_mm: 200,
      baseflow_decay_mm: 1,
    });
  });

  test.each([
    [{ slow_share: [0, 2] }, /must lie from 0 to 1/],
    [{ "kc_*": true, kc_rice: true }, /fits kc_rice twice/],
    [{ deep_exchange: { factor: [0.5, 2] } }, /cannot move deep_exchange/],
    [{ slow_share: false }, /nothing to fit/],
  ])("%j is refused", (fits, message) => {
    expect(() => resolveAxes(fits, base, BYPASS)).toThrow(message);
  });
});

test("trimming to the cells above a gauge and the years up to the end leaves its flow unchanged", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const cells = randomCells(createRandom(seed));
    const gaugeCells = [cells.count >> 1];
    const setup = setupOf(cells, 900, seasonalWeather(seed), { gaugeCells, warmupYears: 1 });
    const trimmed = trimSetup(setup, { start: START + 100 * DAY, end: START + 500 * DAY }, gaugeCells).setup;
    expect(trimmed.cells.count).toBeLessThanOrEqual(gaugeCells[0] + 1);
    expect(simulate(trimmed, resolveParameters()).dischargeM3s[0]).toEqual(
      simulate(setup, resolveParameters()).dischargeM3s[0].slice(0, 500),
    );
  }
});
