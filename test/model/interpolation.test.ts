import { describe, expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { createRandom } from "../../model/core/random.js";
import { compareMethods, leftOutWeights } from "../../model/weather/interpolation/compare.js";
import { inverseDistance } from "../../model/weather/interpolation/distance.js";
import { kriging } from "../../model/weather/interpolation/kriging.js";
import { KrigingSystem, pairStations } from "../../model/weather/interpolation/kriging-system.js";
import { regression } from "../../model/weather/interpolation/regression.js";
import { createSpread } from "../../model/weather/interpolation/spread.js";
import { fitVariogram, sampleVariogram } from "../../model/weather/interpolation/variogram.js";
import { chain, setupOf } from "../support/basins.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";

const site = (eastKm, northKm = 0, elevationM = 0) => ({ eastKm, northKm, elevationM });
const dot = (weights, values) => weights.reduce((sum, weight, i) => sum + weight * values[i], 0);
const near = (values) => values.map((value) => expect.closeTo(value, 7));
const LINE = { nugget: 0, slopePerKm: 2 };

/** The weights of all the stations for any place, and the estimate's variance. */
function solveKriging(stations, variogram) {
  const pairs = pairStations(stations, variogram);
  const system = new KrigingSystem(pairs, [...stations.keys()]);
  return (target) => {
    const toTarget = system.toTarget(target);
    const weights = system.solve(toTarget.slice());
    const multiplier = toTarget[0] - dot(weights, pairs.between[0]);
    return { weights, variance: dot(weights, toTarget) + multiplier };
  };
}

describe("gstat's meuse", () => {
  const read = (name) => readCsv(shared(`reference/meuse_${name}.csv`));
  const siteOf = ({ x, y }) => site(x / 1000, y / 1000);
  const VARIOGRAMS = { lin: { nugget: 0.1, slopePerKm: 0.5 }, sph: { nugget: 0.05, sill: 0.59, rangeKm: 0.897 } };
  const worstError = (points, variogram, targets, prefix) => {
    const [solve, zinc] = [solveKriging(points.map(siteOf), variogram), points.map((point) => point.log_zinc)];
    const errors = targets.flatMap((row) => {
      const { weights, variance } = solve(siteOf(row));
      return [dot(weights, zinc) - row[`${prefix}_pred`], variance - row[`${prefix}_var`]];
    });
    expect(errors.length).toBeGreaterThan(0);
    return Math.max(...errors.map(Math.abs));
  };

  for (const [name, variogram] of Object.entries(VARIOGRAMS)) {
    sharedTest(`${name}: predictions and variances agree on the grid, and with points left out`, () => {
      const points = read("kriging_loo");
      expect(worstError(points, variogram, read("kriging_grid"), name)).toBeLessThan(1e-6);
      for (const left of points.filter((_, i) => i % 10 === 0)) {
        const others = points.filter((point) => point !== left);
        expect(worstError(others, variogram, [left], `${name}_loo`)).toBeLessThan(1e-6);
      }
      const zinc = points.map((point) => point.log_zinc);
      for (const [i, weights] of leftOutWeights(kriging(variogram), points.map(siteOf)).entries())
        expect(Math.abs(dot(weights, zinc) - points[i][`${name}_loo_pred`])).toBeLessThan(1e-6);
    });
  }

  sharedTest("the sample variogram agrees", () => {
    const points = read("points");
    const span = (axis) => Math.max(...points.map((at) => at[axis])) - Math.min(...points.map((at) => at[axis]));
    // gstat's default cutoff.
    const cutoffKm = (0.33333 * Math.hypot(span("x"), span("y"))) / 1000;
    const values = Float64Array.from(points, (point) => point.log_zinc);
    const lags = sampleVariogram(points.map(siteOf), values, cutoffKm);
    expect(lags.map((lag) => [lag.pairs, 1000 * lag.distanceKm, lag.semivariance])).toEqual(
      read("sample_variogram").map(({ np, dist, gamma }) => near([np, dist, gamma])),
    );
  });
});

describe("kriging", () => {
  test("on a line, a linear variogram joins the two neighbours, with a Brownian bridge's variance", () => {
    const { weights, variance } = solveKriging([site(0), site(10), site(14), site(30)], LINE)(site(11));
    expect([...weights, variance]).toEqual(near([0, 0.75, 0.25, 0, (2 * 2 * 1 * 3) / 4]));
  });

  test("a pure nugget gives the mean of the stations within the radius, or of the nearest three", () => {
    const stations = [0, 1, 2, 3, 50].map((km) => site(km));
    const weigh = kriging({ nugget: 1, slopePerKm: 0 }, 10)(stations);
    expect([...weigh(site(1.5))]).toEqual(near([0.25, 0.25, 0.25, 0.25, 0]));
    expect([...weigh(site(45))]).toEqual(near([0, 0, 1 / 3, 1 / 3, 1 / 3]));
  });

  test("two stations at one place share one weight, and a lone station has it all", () => {
    const weights = kriging(LINE)([site(0), site(0), site(10)])(site(5));
    expect([...weights]).toEqual([0.25, 0.25, 0.5].map((weight) => expect.closeTo(weight, 5)));
    expect([...kriging(LINE)([site(0)])(site(5))]).toEqual(near([1]));
  });

  test("with a nugget, a place on two stations is like one beside them", () => {
    const weigh = kriging({ nugget: 5, slopePerKm: 1 })([site(0), site(0), site(10), site(0, 12)]);
    expect([...weigh(site(0))]).toEqual(near([...weigh(site(1e-9))]));
  });

  test("a fit recovers either shape, and has no negative term", () => {
    const lags = (gamma) => [5, 10, 20, 30, 50].map((km) => ({ pairs: 9, distanceKm: km, semivariance: gamma(km) }));
    const fit = (shape, gamma) => Object.values(fitVariogram(lags(gamma), shape));
    expect(fit("linear", (km) => 0.4045 + 0.0228 * km)).toEqual(near([0.4045, 0.0228]));
    expect(fit("spherical", (km) => 1 + 3 * (km < 25 ? 0.06 * km - km ** 3 / 31_250 : 1))).toEqual(near([1, 3, 25]));
    expect(fit("linear", (km) => 100 - km)).toEqual(near([77, 0]));
    expect(fit("linear", (km) => km - 4)[0]).toBe(0);
  });
});

describe.each([
  [LINE, Infinity],
  [LINE, 45],
  [{ nugget: 1, sill: 4, rangeKm: 40 }, Infinity],
  [{ nugget: 1, sill: 4, rangeKm: 40 }, 20],
])("kriging by %j within %f km, with two stations at one place", (variogram, radiusKm) => {
  const random = createRandom(11);
  const scattered = (count) =>
    Array.from({ length: count }, () => site(100 * random.uniform(), 100 * random.uniform()));
  const stations = [site(50, 50), site(50, 50), ...scattered(28)];
  const weigher = kriging(variogram, radiusKm);
  const plain = (own) => weigher(own);
  const worst = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

  test("gives the same values by downdating as by solving each set anew", () => {
    const targets = [stations[0], stations[5], ...scattered(40)];
    const spreads = [weigher, plain].map((own) => createSpread(own, stations, targets, [-Infinity, Infinity]));
    const [quick, anew] = spreads.map(() => new Float64Array(targets.length));
    for (let day = 0; day < 40; day++) {
      const absent = (i) => (i < 2 ? (day >> i) % 2 : i > 2 && random.uniform() < (day / 40) ** 2);
      const values = Float64Array.from(stations, (_, i) => (absent(i) ? Number.NaN : random.uniform()));
      spreads[0](values, quick);
      spreads[1](values, anew);
      expect(worst(quick, anew)).toBeLessThan(1e-6);
    }
  });

  test("gives the same weights by one inverse as by leaving each station out", () => {
    const [quick, anew] = [weigher, plain].map((own) => leftOutWeights(own, stations).flatMap((row) => [...row]));
    expect(worst(quick, anew)).toBeLessThan(1e-6);
  });
});

test.each([
  ["regression", regression],
  ["distance", inverseDistance(1)],
  ["squared distance", inverseDistance(2)],
])("%s gives the same values directly as by its weights, whoever reports", (_, weigher) => {
  const random = createRandom(5);
  const scattered = (count, topM) =>
    Array.from({ length: count }, () => site(100 * random.uniform(), 100 * random.uniform(), topM * random.uniform()));
  const stations = scattered(12, 500);
  const targets = [stations[1], ...scattered(20, 2000)];
  const spreads = [weigher, (own) => weigher(own)].map((own) => createSpread(own, stations, targets, [0, Infinity]));
  const [direct, weighed] = spreads.map(() => new Float64Array(targets.length));
  for (let day = 0; day < 30; day++) {
    const values = Float64Array.from(stations, (_, i) =>
      i > 0 && random.uniform() < day / 30 ? Number.NaN : random.uniform(),
    );
    spreads[0](values, direct);
    spreads[1](values, weighed);
    for (const [i, value] of direct.entries()) expect(value).toBeCloseTo(weighed[i], 9);
  }
});

describe("regression", () => {
  const corners = [-1, 1].flatMap((x) => [-1, 1].flatMap((y) => [-1, 1].map((z) => [x, y, z])));
  const box = corners.map(([x, y, z]) => site(10 * x, 20 * y, 300 + 200 * z));
  const plane = ({ eastKm, northKm, elevationM }) => 30 - 0.2 * eastKm + 0.1 * northKm + 0.012 * elevationM;

  test("is the least-squares plane plus its residuals by 1/d", () => {
    // At a box's corners xy is orthogonal to the plane's terms, so these are the residuals exactly.
    const residuals = corners.map(([x, y]) => 3 * x * y);
    const values = box.map((station, i) => plane(station) + residuals[i]);
    const target = site(4, 7, 850);
    const closeness = box.map(({ eastKm, northKm }) => 1 / Math.hypot(eastKm - 4, northKm - 7));
    const expected = plane(target) + dot(closeness, residuals) / closeness.reduce((a, b) => a + b);
    expect(dot(regression(box)(target), values)).toBeCloseTo(expected, 9);
  });

  test("carries its trend one span of the stations' heights above them, and no further", () => {
    expect(dot(regression(box)(site(0, 0, 3000)), box.map(plane))).toBeCloseTo(plane(site(0, 0, 900)), 9);
  });

  test("fits no trend where the stations do not spread, or are too few", () => {
    const row = [0, 5, 9, 14, 20, 31].map((km, i) => site(km, 0.01 * (i % 2), 10));
    const values = row.map(({ eastKm }, i) => eastKm + (i % 2));
    expect(Math.abs(dot(regression(row)(site(12, 30, 2000)), values) - 12.5)).toBeLessThan(0.5);
    expect(regression(box.slice(3))(site(1, 2, 900))).toEqual(inverseDistance(1)(box.slice(3))(site(1, 2)));
  });
});

test("weights are solved once for each set of reporting stations", () => {
  let solved = 0;
  const counting = (stations) => {
    solved++;
    return kriging(LINE)(stations);
  };
  const spread = createSpread(counting, [site(0), site(10), site(20)], [site(5), site(15)], [0, Infinity]);
  const atTargets = new Float64Array(2);
  for (let day = 0; day < 20; day++) {
    spread(Float64Array.of(0, day % 2 ? Number.NaN : 8, 4), atTargets);
    expect([...atTargets]).toEqual(near(day % 2 ? [1, 3] : [4, 6]));
  }
  expect(solved).toBe(2);
});

describe("in the model", () => {
  const random = createRandom(4);
  const stations = Array.from({ length: 9 }, (_, i) => ({
    id: `s${i}`,
    lon: 138 + 0.5 * random.uniform(),
    lat: 37 + 0.5 * random.uniform(),
    elevationM: 200 + 600 * random.uniform(),
  }));
  const byHeight = (rule) => (day, station) => rule(stations[station].elevationM, day);
  const cells = () => chain(3, { lon: 138.2, lat: 37.3, elevationM: [0, 500, 1000] });
  const fluxesOf = (setup) => {
    const days = [];
    simulate(setup, resolveParameters(), { onStep: ({ fluxes }) => days.push(structuredClone(fluxes)) });
    return days;
  };

  test("regression follows each day's own trend with height, and is never negative", () => {
    const weather = { precipitation_mm: byHeight((m, day) => (day ? 9 - m / 100 : m / 20 - 5)), temperature_c: 20 };
    const interpolation = { precipitation: { method: "regression" } };
    const days = fluxesOf(setupOf(cells(), 2, weather, { stations, interpolation }));
    expect(days.map((day) => [...day.precipitation_mm])).toEqual([near([0, 20, 45]), near([9, 4, 0])]);
  });

  test("kriging takes temperature by way of sea level, even where the stations never differ there", () => {
    const weather = { precipitation_mm: 0, temperature_c: byHeight((m) => 5 - 0.0065 * m) };
    const [day] = fluxesOf(
      setupOf(cells(), 1, weather, { stations, interpolation: { temperature: { method: "kriging" } } }),
    );
    expect([...day.temperature_c]).toEqual(near([5, 1.75, -1.5]));
  });

  test.each(["kriging", "regression"])(
    "%s gives every cell the total of a rain band that crosses all gauges",
    (method) => {
      const settings = { stations, stepMinutes: 60, interpolation: { precipitation: { method } } };
      const setup = setupOf(cells(), 1, { temperature_c: 20 }, settings);
      const values = Float64Array.from({ length: 24 * 9 }, (_, at) => (Math.floor(at / 9) === 2 * (at % 9) ? 12 : 0));
      // A gauge that missed an hour has no total for the day.
      values[23 * 9] = Number.NaN;
      setup.forcing.series.precipitation_mm = { stepMinutes: 60, values };
      setup.forcing.normals = { atStations: Array(12).fill(Array(9).fill(1)), atCells: Array(12).fill([1, 1, 1]) };
      const hours = fluxesOf(setup).map((hour) => hour.precipitation_mm);
      expect([0, 1, 2].map((cell) => hours.reduce((sum, mm) => sum + mm[cell], 0))).toEqual(near([12, 12, 12]));
      expect([...hours[1]]).toEqual([0, 0, 0]);
    },
  );

  test("a variogram comes from the years, and the variable of its group, that have stations", () => {
    const weather = {
      humidity_pct: (_, station) => (station === 0 ? 70 : Number.NaN),
      humidity_min_pct: (day, station) => (day < 1900 ? Number.NaN : 40 + station),
    };
    const [group] = compareMethods(setupOf(cells(), 1910, weather, { stations }), resolveParameters()).groups;
    expect(group).toMatchObject({ variable: "humidity_min_pct", days: 10, skippedDays: 0 });
    expect(group.lags.reduce((sum, { pairs }) => sum + pairs, 0)).toBe(10 * 36);
  });

  const noisy = (days, interpolation) => {
    const noise = createRandom(7);
    const value = (_, station) => (station > 5 && noise.uniform() < 0.3 ? Number.NaN : 20 * noise.uniform() + station);
    const setup = setupOf(
      cells(),
      2000,
      { precipitation_mm: value, temperature_c: value },
      { stations, interpolation },
    );
    const period = { start: setup.period.start, end: setup.period.start + days * 1440 };
    for (const series of Object.values(setup.forcing.series)) series.values = series.values.slice(0, days * 9);
    return { ...setup, period, forcing: { ...setup.forcing, period } };
  };

  test.each(["nearest_three", "inverse_distance", "kriging", "regression"])(
    "the comparison's map of %s is the mean of what a run uses",
    (method) => {
      const setup = noisy(30, { precipitation: { method }, temperature: { method } });
      const [{ maps }, days] = [compareMethods(setup, resolveParameters()), fluxesOf(setup)];
      for (const [group, name] of Object.entries({ precipitation: "precipitation_mm", temperature: "temperature_c" })) {
        const means = [0, 1, 2].map((cell) => days.reduce((sum, day) => sum + day[name][cell], 0) / 30);
        // The default measures distance on a sphere, and the comparison on a plane.
        const digits = method === "nearest_three" ? 1 : 9;
        expect([...maps[`${group} ${method}`]]).toEqual(means.map((mean) => expect.closeTo(mean, digits)));
      }
    },
  );

  test("after five years, more weather changes no earlier flow", () => {
    const flowOf = (days) =>
      simulate(noisy(days, { precipitation: { method: "kriging" } }), resolveParameters()).dischargeM3s[0].slice(
        0,
        1830,
      );
    expect(flowOf(2000)).toEqual(flowOf(1830));
  });

  test("a station that is left out has no part in its own estimate", () => {
    const weather = {
      precipitation_mm: 1,
      temperature_c: (_, i) => 10 - 0.0065 * stations[i].elevationM + (i ? 0 : 3),
    };
    const { groups } = compareMethods(setupOf(cells(), 5, weather, { stations }), resolveParameters());
    const { methods } = groups.find(({ group }) => group === "temperature");
    expect(methods.map(({ stations: [first] }) => Object.values(first))).toEqual(Array(4).fill(near([5, -3, 3, 3])));
  });
});
