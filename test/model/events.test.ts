import { describe, expect, test } from "vitest";
import { analyseStorm, retentionEnvelope, windowOf } from "../../model/analysis/events/analyse.js";
import { concentration, effectiveRainMmH, peakCoefficient } from "../../model/analysis/events/peak.js";
import { basinFigures, largestRatioGap } from "../../model/analysis/events/published.js";
import { runStorms } from "../../model/analysis/events/runs.js";
import { findStorms, STORM_RULES } from "../../model/analysis/events/storms.js";
import { timeRain } from "../../model/analysis/events/timing.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { abandonedPercolationMmD } from "../../model/land/paddy/pond.js";
import { groundSizeM } from "../../model/terrain/geo/raster.js";
import { Pixels } from "../../model/terrain/pixels.js";
import { topographicIndex } from "../../model/terrain/topographic-index.js";
import { terraceTables } from "../../pipeline/published.js";
import { chain, DAY, raster, START, seasonalWeather, setupOf } from "../support/basins.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);
/** Hours of rain, as spells of [first hour, hours, mm an hour]. */
function hourly(...spells) {
  const rainMm = new Float64Array(24 * 30);
  for (const [first, hours, mm] of spells) rainMm.fill(mm, first, first + hours);
  return rainMm;
}

describe("a storm", () => {
  test("has 20 mm and 5 mm in an hour, joins rain within six hours, and ends at the next rain", () => {
    const rainMm = hourly([10, 30, 1], [100, 3, 6], [200, 2, 6], [207, 4, 2], [230, 1, 1], [250, 3, 1], [400, 4, 5]);
    expect(findStorms(rainMm, 60, STORM_RULES).storms).toEqual([
      { first: 200, rainEnd: 211, end: 250, rainMm: 21, intensityMmH: 6, antecedentMm: 26 },
      { first: 400, rainEnd: 404, end: 476, rainMm: 20, intensityMmH: 5, antecedentMm: 3 },
    ]);
  });

  test("is not found where rain is missing, and in days is judged by its total", () => {
    expect(findStorms(hourly([200, 5, 6], [207, 1, Number.NaN]), 60, STORM_RULES)).toEqual({
      storms: [],
      leftOut: [200],
    });
    expect(findStorms(Float64Array.of(0, 15, 10, 0, 0), DAY, STORM_RULES).storms).toMatchObject([
      { first: 1, rainMm: 25, intensityMmH: Number.NaN },
    ]);
  });

  test.each([
    ["a gap in its recession", [[230, 1, Number.NaN]], [], [200]],
    [
      "a shower that runs into a gap",
      [
        [230, 1, 1],
        [232, 1, Number.NaN],
      ],
      [],
      [200],
    ],
    [
      "rain that runs into a gap",
      [
        [230, 1, 3],
        [232, 1, Number.NaN],
      ],
      [230],
      [],
    ],
    ["a gap after its recession", [[277, 1, Number.NaN]], [277], []],
    ["another at the record's end", [[714, 5, 6]], [277], [714]],
  ])("with %s ends where it is known to, or is left out", (_, spells, ends, leftOut) => {
    const found = findStorms(hourly([200, 5, 6], ...spells), 60, STORM_RULES);
    expect([found.storms.map(({ end }) => end), found.leftOut]).toEqual([ends, leftOut]);
  });

  const rainMm = hourly([200, 10, 5]);
  const [storm] = findStorms(rainMm, 60, STORM_RULES).storms;
  const analysed = (flowAt) =>
    analyseStorm(
      storm,
      rainMm.subarray(...windowOf(storm)),
      rainMm.map((_, hour) => flowAt(hour)).subarray(...windowOf(storm)),
      60,
    ).runoff;
  // A triangle of 12 mm, which peaks at 1 mm/h.
  const direct = (hour) => Math.max(0, Math.min((hour - 199) / 10, (223 - hour) / 14));

  test("gives up its direct runoff above a recession that is straight in logarithms", () => {
    const base = (hour) =>
      hour <= 199 ? 0.05 : hour <= 209 ? 0.05 + 0.025 * (hour - 199) : 0.3 * Math.exp((209 - hour) / 50);
    const runoff = analysed((hour) => base(hour) + direct(hour));
    expect(runoff).toMatchObject({
      direct_mm: expect.closeTo(12, 9),
      runoff_ratio_pct: expect.closeTo(24, 9),
      retention_mm: expect.closeTo(38, 9),
      peak_m3s_km2: expect.closeTo(1.3 / 3.6, 9),
    });
    expect(runoff.horizontal_direct_mm).toBeGreaterThan(19);
  });

  test("is cut level where there is no recession, across a short, late gap but not a long one", () => {
    const withGap = (hours) =>
      analysed((hour) => (hour >= 240 && hour < 240 + hours ? Number.NaN : 0.1 + direct(hour)));
    expect(withGap(3)).toMatchObject({ recession_direct_mm: Number.NaN, direct_mm: expect.closeTo(12, 9) });
    expect(withGap(20).direct_mm).toBeNaN();
  });

  test.each([199, 203, 209, 212, 227])(
    "has no flow figures if hour %i, up to its early recession, is missing",
    (gap) => {
      const runoff = analysed((hour) => (hour === gap ? Number.NaN : 0.1 + direct(hour)));
      expect(Object.values(runoff).filter(Number.isFinite)).toEqual([]);
    },
  );

  test("has no peak if that comes late, and in a gap", () => {
    expect(analysed((hour) => (hour === 249 ? Number.NaN : 0.1 + direct(hour - 40))).peak_m3s_km2).toBeNaN();
  });
});

describe("a total of four hours", () => {
  const stations = [0, 0.1, 0.2].map((lon) => ({ lon, lat: 0 }));
  /** The first station's rain, beside a near and a far hourly gauge. */
  function divided(near, own = [2, 2, 2, 2], spans = [4, 4, 4, 4], far = [0, 0, 0, 4]) {
    const values = Float64Array.from(own.flatMap((mm, step) => [mm, near[step], far[step]]));
    const allSpans = [spans, near.map((mm) => Number(mm >= 0)), [1, 1, 1, 1]].map((row) => Uint16Array.from(row));
    const timed = timeRain(stations, { stepMinutes: 60, values }, allSpans);
    return [...(timed.timedValues ?? timed.values).filter((_, i) => i % 3 === 0)];
  }

  test("follows the nearest gauge that has all of them, and enough rain", () => {
    expect(divided([1, 3, 0, 0])).toEqual([2, 6, 0, 0]);
    expect(divided([1, 3, Number.NaN, 0])).toEqual([0, 0, 0, 8]);
    expect(divided([0.5, 0, 0, 0])).toEqual([0, 0, 0, 8]);
    expect(divided([0, 0, 0, 0], undefined, undefined, [0, 0, 0, 0])).toEqual([0, 0, 0, 0]);
  });

  test("keeps the hours that its own gauge measured", () => {
    expect(divided([1, 1, 1, 3], [0, 0, 2, 2], [1, 1, 4, 4])).toEqual([0, 0, 2, 6]);
  });
});

test("the concentration time reaches back to equal rain, and two bursts have none", () => {
  const rainMm = Float64Array.of(0, 1, 2, 5, 9, 4, 2, 1, 0);
  expect(concentration(rainMm, 6, 10)).toEqual({ minutes: 40, meanRainMmH: 30 });
  expect(concentration(rainMm, 4, 10)).toBeUndefined();
  expect(concentration(Float64Array.of(0, 9, 0, 0, 8, 1, 0), 6, 10)).toBeUndefined();
});

test("the envelope of retention bends one way and never falls", () => {
  const storms = [
    [20, 19],
    [30, 20],
    [40, 35],
    [60, 45],
    [50, 30],
    [100, 40],
  ];
  expect(retentionEnvelope(storms)).toEqual([
    [0, 0],
    [20, 19],
    [40, 35],
    [60, 45],
    [100, 45],
  ]);
});

describe("Yoshida's tables", () => {
  const tables = terraceTables();

  test("6.2 has its largest gap, 31.4 points, in storm 15", () => {
    expect(largestRatioGap(tables)).toEqual({ storm: 15, points: expect.closeTo(31.4, 9) });
  });

  test("6.3's effective rain and peak coefficients follow from its peaks, within their rounding", () => {
    for (const row of tables.peaks) {
      expect(Math.abs(effectiveRainMmH(row.peak_m3s_km2) - row.effective_rain_mm_h)).toBeLessThan(0.06);
      expect(Math.abs(peakCoefficient(row.peak_m3s_km2, row.mean_rain_mm_h) - row.peak_coefficient)).toBeLessThan(
        0.007,
      );
    }
  });

  test("6.4's errors average 26.9 and 29.7 %, and 14.9 and 21.6 % in large storms", () => {
    const figures = ["cultivated", "abandoned"].map((basin) => basinFigures(tables, basin));
    expect(figures.flatMap(({ errorPct, largeErrorPct }) => [errorPct.toFixed(1), largeErrorPct.toFixed(1)])).toEqual([
      "26.9",
      "14.9",
      "29.7",
      "21.6",
    ]);
  });
});

describe("the topographic index", () => {
  const GRID = { left: 138, top: 0.002, pixelWidth: 1e-4, pixelHeight: 1e-4 * 1.00674 };
  const [sideM] = groundSizeM(raster(41, 12, () => 0, GRID));
  const indexOf = (heightAt) => {
    const dem = raster(41, 12, heightAt, GRID);
    return topographicIndex(new Pixels(dem), dem.values);
  };

  test("on a plane is ln(distance from the top / tan β)", () => {
    const { index } = indexOf((_, row) => 100 - 0.1 * sideM * row);
    for (const row of [0, 4, 10]) expect(index[41 * row + 20]).toBeCloseTo(Math.log(((row + 1) * sideM) / 0.1), 2);
  });

  test("passes a pit's water on, and marks it as filled", () => {
    const { index, filled } = indexOf((column, row) => (column === 20 && row === 4 ? 0 : 100 - 0.1 * sideM * row));
    expect([...filled.keys()].filter((pixel) => filled[pixel])).toEqual([41 * 4 + 20]);
    const lastAreas = index.subarray(41 * 10 + 12, 41 * 10 + 29).map((value) => (0.1 * Math.exp(value)) / sideM);
    expect(total(lastAreas) / 17).toBeCloseTo(11, 1);
  });
});

describe("terraces", () => {
  const TERRACES = {
    paddy_outlet_mm: 300,
    management_depth_mm: 50,
    unit_requirement_mm_d: 10,
    irrigation_efficiency: 1,
  };
  function hillside(shares) {
    const cells = chain(6, {
      areaM2: 1e4,
      hillslopeLengthM: 50,
      channelLengthM: 100,
      channelSlope: 0.1,
      channelWidthM: 0.5,
    });
    cells.landUse.forest.fill(1 - total(Object.values(shares)));
    for (const [use, share] of Object.entries(shares)) cells.landUse[use].fill(share);
    return cells;
  }

  test("an abandoned one sinks from 25 mm a day when dry to 5 when wet, and spills above 30 mm", () => {
    expect([0, 0.25, 1].map((wetness) => abandonedPercolationMmD(5, 25, wetness))).toEqual([25, 20, 5]);
    const setup = setupOf(hillside({ abandoned_paddy: 1 }), 1, { precipitation_mm: 100, temperature_c: 15, pet_mm: 0 });
    simulate(setup, resolveParameters({ precipitation_gradient_per_km: 0 }), {
      onStep({ state, fluxes }) {
        // The root zone starts 80 % full, and a head of 61 mm drains to 61 / (1 + 0.5 × 1.7e-4 × 86400 × √0.061)².
        expect(fluxes.pond_percolation_mm[0]).toBeCloseTo(9, 9);
        expect(state.abandoned_pond_mm[0]).toBeCloseTo(30 + 61 / (1 + 7.344 * Math.sqrt(0.061)) ** 2, 9);
      },
    });
  });

  test("a cultivated one holds the winter's rain up to its bund", () => {
    const setup = setupOf(
      hillside({ paddy: 1 }),
      1,
      { precipitation_mm: 600, temperature_c: 15, pet_mm: 0 },
      { pondsAllYear: true },
    );
    const parameters = resolveParameters({
      ...TERRACES,
      paddy_outlet_width_m_ha: 0.001,
      precipitation_gradient_per_km: 0,
    });
    simulate(setup, parameters, { onStep: ({ state }) => expect(state.pond_mm[0]).toBeCloseTo(400, 9) });
  });

  const landUses = {
    forest: {},
    cultivated: { paddy: 0.294, abandoned_paddy: 0.069 },
    abandoned: { paddy: 0.082, abandoned_paddy: 0.311 },
  };
  const cases = Object.keys(landUses).flatMap((basin) => ["bypass", "published"].map((soil) => [basin, soil]));
  test.each(cases)(
    "daily and 10-minute runs of the %s basin's %s soil agree on a season's runoff within 3 per cent",
    (basin, soil) => {
      // About the 1,000 mm of a summer in the Higashi-Kubiki hills.
      const { precipitation_mm } = seasonalWeather(8);
      const weather = { precipitation_mm: (day) => 2 * precipitation_mm(day), temperature_c: 20, pet_mm: 3 };
      const settings = { methods: { soil }, pondsAllYear: true, riceSeason: { first: 274, last: 30 } };
      const daily = setupOf(hillside(landUses[basin]), 150, weather, settings);
      const [long, short] = [daily, { ...daily, stepMinutes: 10 }].map((setup) =>
        total(simulate(setup, resolveParameters(TERRACES, { soil })).balance.map((year) => year.outflow_mm)),
      );
      expect(long).toBeGreaterThan(100);
      expect(Math.abs(short / long - 1)).toBeLessThan(0.03);
    },
  );

  test("a storm's run starts from the daily run's state at that midnight", () => {
    const setup = setupOf(
      hillside(landUses.abandoned),
      40,
      { ...seasonalWeather(8), temperature_c: 20 },
      { pondsAllYear: true },
    );
    const windows = [0, 20].map((day) => ({ start: START + day * DAY, end: START + (day + 3) * DAY }));
    // With a day as its short step, it must then repeat the daily run.
    const runs = runStorms({ setup, fine: setup, parameters: resolveParameters(TERRACES), windows });
    for (const [i, day] of [0, 20].entries())
      for (const [name, values] of Object.entries(runs.windows[i][0]))
        expect(values).toEqual(runs.daily[0][name].slice(day, day + 3));
  });
});
