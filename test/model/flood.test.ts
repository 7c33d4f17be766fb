import { describe, expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { createRandom } from "../../model/core/random.js";
import { groundSizeM } from "../../model/terrain/geo/raster.js";
import { areaAt, tabulated, volumeAt } from "../../model/works/flood/curves.js";
import { compareExtent, DRY, UNSEEN, WATER } from "../../model/works/flood/extent.js";
import { cropPlain, depthMap, durationMap, measurePlain, raiseWater } from "../../model/works/flood/plain.js";
import { nextLevelM } from "../../model/works/flood/pool.js";
import { chooseThreshold, leeFilter, relativeVariance } from "../../model/works/flood/radar.js";
import { createFloodRecorder, floodsIn, sustainedLevelM } from "../../model/works/flood/recorder.js";
import { drainageM3s, normalDepthM } from "../../model/works/flood/section.js";
import { NO_WORKS } from "../../model/works/irrigation/works.js";
import { chain, raster, setupOf } from "../support/basins.js";
import { poolAt, prism } from "../support/floods.js";
import { reservoir } from "../support/works.js";

const near = (value, wanted, share) => expect(Math.abs(value / wanted - 1)).toBeLessThan(share);
const total = (values) => values.reduce((sum, value) => sum + value, 0);

describe("the section", () => {
  const section = { bedM: 100, crestM: 102, widthM: 10, slope: 0.0004, roughness: 0.025, lengthM: 1000 };
  // A = 20 m² and R = 20/14 m, so G = 1014.75.
  const G = (20 * (20 / 14) ** (2 / 3)) / 0.025;

  test("passes uniform flow, less under a high main river, and takes water back from a higher one", () => {
    expect(drainageM3s(section, 102, 90)).toBeCloseTo(G * 0.02, 9);
    expect(drainageM3s(section, 102, 101.9)).toBeCloseTo(G * 0.01, 9);
    expect(drainageM3s(section, 101.9, 102)).toBeCloseTo(-G * 0.01, 9);
    expect(normalDepthM(section, G * 0.02)).toBeCloseTo(2, 7);
  });
});

describe("a pool", () => {
  const [areaM2, widthM, slope, roughness] = [5e11, 1e6, 1e-4, 0.03];
  const basin = {
    section: { bedM: 0, crestM: 5, widthM, slope, roughness },
    groundM: 0,
    curves: prism(0, areaM2),
    channelM2: 0,
  };

  test("draws down as a prism does through a wide channel", () => {
    // A dh/dt = −k h^(5/3), so h = (h₀^(−2/3) + 2kt / 3A)^(−3/2).
    const k = (widthM * Math.sqrt(slope)) / roughness;
    let levelM = 6;
    for (let hour = 1; hour <= 24 * 30; hour++) {
      levelM = nextLevelM(basin, levelM, 0, 3600, -Infinity, -Infinity);
      near(levelM, (6 ** (-2 / 3) + (2 * k * 3600 * hour) / (3 * areaM2)) ** -1.5, 3e-5);
    }
    expect(levelM).toBeLessThan(1.5);
  });

  test("fills from a higher main river as the square-root law says, and comes to rest at its level", () => {
    const tidal = { ...basin, section: { ...basin.section, lengthM: 40_000 } };
    // A dH/dt = G √((4 − H) / X), so √(4 − H) falls steadily.
    const rate = (widthM * 4 ** (5 / 3)) / roughness / (2 * areaM2 * Math.sqrt(40_000));
    let levelM = 1;
    for (let hour = 1; hour <= 400; hour++) {
      levelM = nextLevelM(tidal, levelM, 0, 3600, 4, 4);
      expect(levelM).toBeLessThanOrEqual(4 + 1e-9);
      expect(levelM).toBeCloseTo(4 - Math.max(0, Math.sqrt(3) - rate * 3600 * hour) ** 2, 3);
    }
    expect(levelM).toBeCloseTo(4, 6);
  });
});

describe("curves", () => {
  const SIDE = 401;
  const GRID = { left: 138, top: 0.02, pixelWidth: 1e-4, pixelHeight: 1e-4 };
  const [dx, dy] = groundSizeM(raster(SIDE, SIDE, () => 0, GRID));
  /** `groundM` takes metres east and south of the centre. */
  function plainOf(groundM, highestM, paddyShare) {
    const dem = raster(SIDE, SIDE, (column, row) => groundM((column - 200) * dx, (row - 200) * dy), GRID);
    const plain = { ...dem, zone: new Uint8Array(SIDE * SIDE).fill(1), reachedM: dem.values.map(() => Number.NaN) };
    raiseWater(plain, 1, [200 * SIDE + 200], highestM);
    return {
      plain,
      curves: measurePlain(plain, 1, [groundM(0, 0), highestM], paddyShare && dem.values.map(() => paddyShare)),
    };
  }

  test("of a cone are πr² and a third of that times the depth, and so are its paddies' at each depth", () => {
    const { curves } = plainOf((x, y) => 50 + Math.hypot(x, y) / 400, 55, 0.5);
    for (const depthM of [1, 2.5, 4.99]) {
      near(areaAt(curves, 50 + depthM), Math.PI * (400 * depthM) ** 2, 0.005);
      near(volumeAt(curves, 50 + depthM), (Math.PI * 400 ** 2 * depthM ** 3) / 3, 0.005);
    }
    near(tabulated(curves, curves.paddyM2[3], 54), 0.5 * Math.PI * (400 * 3) ** 2, 0.005);
  });

  test("of a sloping V-valley are those of a wedge", () => {
    const { curves } = plainOf((x, y) => (y < 0 ? 99 : 10 + y / 500 + Math.abs(x) / 300), 15);
    // The water is a triangle 500 d long and 600 d wide. The first row adds half its own height to the length.
    for (const d of [2, 4]) {
      near(areaAt(curves, 10 + d), 150_000 * d ** 2 + 300 * d * dy, 0.005);
      near(volumeAt(curves, 10 + d), 50_000 * d ** 3 + 150 * d ** 2 * dy, 0.005);
    }
  });

  describe("beside a hollow behind a ridge", () => {
    // A river strip at 10 m, a ridge at 13 m, and a hollow at 9 m.
    const strip = (x) => (x < -0.5 * dx || x > 59.5 * dx ? 99 : x < 9.5 * dx ? 10 : x < 19.5 * dx ? 13 : 9);
    const { plain, curves } = plainOf(strip, 15);
    const columnM2 = SIDE * dx * dy;
    const across = (map) => [205, 215, 225, 300].map((column) => map[column]);

    test("leave it out until the water tops the ridge", () => {
      near(areaAt(curves, 12.9), 10 * columnM2, 1e-4);
      near(volumeAt(curves, 12.9), 29 * columnM2, 1e-4);
      near(areaAt(curves, 13.1), 60 * columnM2, 1e-4);
      near(volumeAt(curves, 13.1), (31 + 1 + 164) * columnM2, 1e-4);
      expect(cropPlain(plain)).toMatchObject({ width: 60, height: SIDE, left: expect.closeTo(138.02, 9) });
    });

    test("and so do the maps of depth and duration", () => {
      expect(across(depthMap(plain, [12]))).toEqual([2, 0, 0, 0]);
      expect(across(depthMap(plain, [14]))).toEqual([4, 1, 5, 0]);
      expect(across(durationMap(plain, [Float64Array.of(11, 14, 12, 9.5)], 0.5))).toEqual([1.5, 0.5, 0.5, 0]);
    });

    test("an image's water is hit, missed or falsely raised", () => {
      const seen = (column) => (column < 202 ? UNSEEN : column >= 205 && column < 212 ? WATER : DRY);
      const scores = compareExtent(
        plain,
        1,
        12,
        plain.zone.map((_, pixel) => seen(pixel % SIDE)),
      );
      const columns = (count) => expect.closeTo((count * columnM2) / 1e6, 4);
      expect(scores).toMatchObject({
        hits_km2: columns(5),
        misses_km2: columns(2),
        false_alarms_km2: columns(3),
        csi: expect.closeTo(0.5, 9),
      });
    });
  });
});

describe("in a basin", () => {
  const DAYS = 60;
  const cells = chain(4, {
    areaM2: 25e6,
    channelLengthM: 5000,
    channelSlope: 0.001,
    channelWidthM: 10,
    hillslopeLengthM: 500,
  });
  const storm = { precipitation_mm: (day) => (day === 10 || day === 11 ? 120 : 0), temperature_c: 15, pet_mm: 0 };
  function run(pools, settings = {}, weather = storm) {
    const setup = setupOf(cells, DAYS, weather, { pools, gaugeCells: [1, 2, 3], ...settings });
    const { kept, record } = createFloodRecorder(setup);
    const { dischargeM3s, balance } = simulate(setup, resolveParameters({}, { ...setup.methods, model: setup.model }), {
      onStep: record,
    });
    expect(Math.abs(balance[0].residual_mm)).toBeLessThan(1e-9);
    return { flow: dischargeM3s, series: kept };
  }

  test("a point that never floods changes nothing", () => {
    expect(run([poolAt(1, 500, 1e6)]).flow).toEqual(run(undefined).flow);
  });

  test.each([{}, { stepMinutes: 60 }, { stepMinutes: 10 }, { routingSubsteps: 6 }, { model: "tank" }])(
    "pools in series with %j start above capacity, end below the ground, lower the peak and keep the volume",
    (settings) => {
      const free = run(undefined, settings).flow;
      const { flow, series } = run([{ ...poolAt(1, 12, 1e6), reach: [1, 0] }, poolAt(2, 16, 1e6)], settings);
      const [[first, end], ...others] = floodsIn(series[0]);
      expect(others).toEqual([]);
      if (!settings.routingSubsteps) expect(first).toBe(free[0].findIndex((m3s) => m3s > 12));
      expect(series[0].floodM[end - 2]).toBeGreaterThanOrEqual(2);
      expect(series[0].inflowM3s[end - 2]).toBeLessThan(12);
      expect(floodsIn(series[1]).length).toBe(1);
      for (const gauge of [0, 1, 2]) {
        expect(Math.max(...flow[gauge])).toBeLessThan(0.9 * Math.max(...free[gauge]));
        near(total(flow[gauge]), total(free[gauge]), 1e-4);
      }
    },
  );

  test("at the start the river's water spreads over the plain, and the outflow dips", () => {
    const { flow, series } = run([{ ...poolAt(2, 20, 2e6), reach: [2, 1, 0] }], { stepMinutes: 60 });
    const [[first]] = floodsIn(series[0]);
    expect(series[0].floodM[first]).toBeGreaterThan(2);
    expect(series[0].floodM[first]).toBeLessThan(2.3);
    expect(flow[1][first]).toBeLessThan(0.7 * flow[1][first - 1]);
  });

  test.each([1440, 60])(
    "a sudden rise of the main river flows back in steps of %i minutes, and returns when it falls",
    (stepMinutes) => {
      const mainM = Array.from({ length: DAYS }, (_, day) => (day >= 20 && day < 35 ? 8 : -1));
      const dry = { ...storm, precipitation_mm: 0 };
      const { flow, series } = run([poolAt(3, 30, 3e6, mainM)], { stepMinutes }, dry);
      expect(Math.min(...flow[2])).toBeLessThan(-50);
      expect(series[0].floodM[(32 * 1440) / stepMinutes]).toBeCloseTo(8, 2);
      expect(Math.max(...series[0].peakM.filter(Number.isFinite))).toBeLessThan(8.01);
      expect(series[0].floodM.at(-1)).toBeNaN();
      expect(
        Math.abs(total(flow[2]) - total(run(undefined, { stepMinutes }, dry).flow[2])) * 60 * stepMinutes,
      ).toBeLessThan(100);
    },
  );

  test("backflow from a river of the basin takes no more than that river carries", () => {
    const { flow } = run([poolAt(1, 30, 5e7, Array(DAYS).fill(6))]);
    expect(Math.min(...flow[0])).toBeLessThan(-5);
    expect(Math.min(...flow[1], ...flow[2])).toBe(0);
  });

  test.each([1, 2])("a flood that reaches a reservoir in cell %i fills it and spills", (cell) => {
    const works = { ...NO_WORKS, reservoirs: [reservoir(cell, 3e6, { initialM3: 0 })] };
    const [held, free] = [[{ ...poolAt(1, 8, 1e6), reach: [1, 0] }], undefined].map((pools) => run(pools, { works }));
    expect(floodsIn(held.series[0]).length).toBe(1);
    near(total(held.flow[2]), total(free.flow[2]), 1e-4);
    expect(Math.max(...held.flow[2])).toBeLessThan(Math.max(...free.flow[2]));
  });
});

test("a level is sustained only by steps in a row", () => {
  const levelsM = Float64Array.of(5, 9, Number.NaN, 8, 3, 6, 7, 6.5, 1);
  expect([1, 2, 3, 4, 6, 7].map((steps) => sustainedLevelM(levelsM, steps))).toEqual([9, 6.5, 6, 3, 1, Number.NaN]);
});

describe("radar", () => {
  test("Lee's filter weighs a pixel against its 5 × 5 window by the variance beyond the speckle", () => {
    // Mean 2 and variance 24. Speckle of 1/4 explains 1, so the signal's is 23 / 1.25.
    const image = raster(5, 5, (column, row) => (column === 2 && row === 2 ? 26 : 1));
    expect(leeFilter(image, 0.25)[12]).toBeCloseTo(2 + (18.4 / 19.4) * 24, 4);
    expect(leeFilter(image, 6)[12]).toBeCloseTo(2, 6);
  });

  test("it takes most speckle out of even ground, and leaves blanks blank", () => {
    const random = createRandom(1);
    const image = raster(240, 240, (column) =>
      column === 0 ? Number.NaN : -(Math.log(random.uniform()) + Math.log(random.uniform())) / 2,
    );
    const known = (values) => values.filter(Number.isFinite);
    near(relativeVariance(known(image.values)), 0.5, 0.05);
    const filtered = known(leeFilter(image, 0.5));
    expect(filtered.length).toBe(239 * 240);
    expect(relativeVariance(filtered)).toBeLessThan(0.05);
  });

  test("the threshold misjudges the least of both samples, or lies 2.5 deviations above the water alone", () => {
    const water = Float32Array.of(-22, -20, -18, -9);
    expect(chooseThreshold(water, Float32Array.of(-12, -10, -8, -7))).toEqual({ thresholdDb: -15, misjudged: 0.125 });
    expect(chooseThreshold(Float32Array.of(-21, -19)).thresholdDb).toBe(-17.5);
  });
});
