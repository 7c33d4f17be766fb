import { describe, expect, test } from "vitest";
import { classifyReflectance, coverOfCells, meltingCells } from "../../model/analysis/snow/cover.js";
import { fitSites, interpolateKSl } from "../../model/analysis/snow/fit.js";
import { correctForHeight } from "../../model/analysis/snow/height-correction.js";
import { measuredMeltOutDay, meltOutDay, winterAround } from "../../model/analysis/snow/melt-out.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { formatDate, parseDate } from "../../model/core/time.js";
import { chain, DAY, raster, START, seasonalWeather, setupOf } from "../support/basins.js";

const SEARCH = { bounds: [0, 15], seed: 1 };
/** Runs of [days, value]. */
const series = (...runs) => Float64Array.from(runs.flatMap(([days, value]) => Array(days).fill(value)));

describe("a melt-out date", () => {
  const of = (...runs) => meltOutDay(series(...runs).length, (day) => series(...runs)[day] > 0);

  test("ends the last cover of 30 days, whatever falls later", () => {
    expect(of([10, 0], [30, 1], [5, 0], [29, 1], [5, 0])).toBe(40);
    expect(of([30, 1], [1, 0], [35, 1], [5, 0])).toBe(66);
    expect(of([29, 1], [1, 0], [29, 1], [5, 0])).toBe(-1);
  });

  test("is read from depths only if no gap could hide it", () => {
    const measured = (...runs) => measuredMeltOutDay(series(...runs));
    expect(measured([60, NaN], [40, 0], [50, 1], [5, NaN], [50, 1], [30, 0], [130, NaN])).toBe(205);
    expect(measured([100, 0], [100, 1], [3, NaN], [162, 0])).toBe(-1);
    expect(measured([60, 0], [40, 1], [10, 0], [255, NaN])).toBe(-1);
    expect(measured([100, 0], [90, NaN], [10, 1], [165, 0])).toBe(-1);
    expect(measured([100, 0], [265, 1])).toBe(-1);
  });

  test("belongs to the winter of its hemisphere", () => {
    const starts = [37, -37].map((lat) => formatDate(winterAround(parseDate("2006-04-28"), lat).start));
    expect(starts).toEqual(["2005-09-01", "2006-03-01"]);
  });
});

describe("snow cover", () => {
  /** Squares in a row, each `side` of the test raster's pixels wide. */
  const squares = (count, side) =>
    Array.from({ length: count }, (_, i) =>
      [
        [i, 2],
        [i, 1],
        [i + 1, 1],
        [i + 1, 2],
      ].map(([x, y]) => [138 + (x * side) / 320, 37.25 - (y * side) / 480]),
    );

  test("tells snow from forest by reflectance, and does not judge cloud or water", () => {
    const pixels = { snow: [0.8, 0.1], forest: [0.05, 0.15], cloud: [0.7, 0.5], water: [0.05, 0.01] };
    expect(Object.values(pixels).map(([green, swir]) => classifyReflectance(green, swir, 0.4))).toEqual([
      1,
      0,
      NaN,
      NaN,
    ]);
  });

  test("is each cell's white share of its clear pixels", () => {
    const image = raster(20, 12, (column) => (column < 6 ? 1 : column === 7 || column > 12 ? NaN : 0));
    const { snowShare } = coverOfCells(image, squares(6, 4));
    expect([...snowShare]).toEqual([1, 2 / 3, 0, NaN, NaN, NaN]);
    expect(meltingCells(snowShare, [])).toEqual([1]);
    expect(meltingCells(snowShare, [series([6, 1])])).toEqual([]);
    expect(meltingCells(snowShare, [series([6, NaN])])).toEqual([1]);
  });

  test("has its line in the cells on both sides when pixels are as large as cells", () => {
    const image = raster(8, 3, (column) => Number(column < 4));
    expect(meltingCells(coverOfCells(image, squares(8, 1)).snowShare, [])).toEqual([3, 4]);
  });
});

describe("k_sl", () => {
  /** 600 mm of snow by day 100, then a steady warmth, with melt by k_sl alone. */
  const thaw = (warmC) =>
    setupOf(chain(1), 330, {
      precipitation_mm: (day) => (day >= 40 && day < 100 ? 10 : 0),
      temperature_c: (day) => (day < 100 ? -5 : warmC),
    });
  const turbulentOnly = resolveParameters({ radiation_melt_factor: 0, ground_melt_mm_d: 0 });
  const fitTo = async (setup, day, parameters = turbulentOnly, site = {}) =>
    (await fitSites(setup, parameters, [{ cell: 0, dates: [START + day * DAY], ...site }], SEARCH))[0];

  test("is the snow over the degree-days that melted it", async () => {
    // Gone on the 40th day at 5 °C: 600 / (40 × 5) ≤ k_sl < 600 / (39 × 5).
    const fit = await fitTo(thaw(5), 139);
    expect(fit).toMatchObject({ status: "kept", missDays: 0, simulated: [START + 139 * DAY] });
    expect(fit.lowest).toBeGreaterThanOrEqual(3);
    expect(fit.highest).toBeLessThan(600 / 195);
    expect(fit.highest).toBeGreaterThan(fit.lowest);
  });

  test("is fitted at a station's own height", async () => {
    const station = { id: "s", lon: 138, lat: 37, elevationM: 400 };
    const parameters = { ...turbulentOnly, precipitation_gradient_per_km: 0 };
    // It is 2.6 °C colder there.
    const fit = await fitTo(thaw(7.6), 139, parameters, { station });
    expect(Math.abs(fit.kSl - 3.04)).toBeLessThan(0.04);
  });

  test("is dropped where the date leaves it open, or no value gives the date", async () => {
    // Any k_sl from 10 to 15 melts it on the third day at 20 °C.
    expect((await fitTo(thaw(20), 102)).status).toBe("spread");
    expect((await fitTo(thaw(5), 80)).status).toBe("unmatched");
  });

  test("follows the middle one of dates that scatter", async () => {
    const dates = [125, 139, 160].map((day) => START + day * DAY);
    const fit = await fitTo(thaw(5), 0, turbulentOnly, { dates });
    expect(fit).toMatchObject({ status: "kept", missDays: 35 / 3 });
    expect(Math.abs(fit.kSl - 3.04)).toBeLessThan(0.04);
  });

  test.each([
    ["grid", {}],
    ["tank", { stepMinutes: 360 }],
  ])("is recovered from the snow lines that the %s model made with it", async (model, settings) => {
    const count = 300;
    const along = Float64Array.from({ length: count }, (_, i) => i / (count - 1));
    const cells = chain(count, {
      lon: along.map((x) => 138 + x),
      elevationM: along.map((x) => 500 + 900 * x),
      slope: 0.2,
      aspectDeg: along.map((x) => 3000 * x),
    });
    const known = along.map((x) => 2 + 4 * x + Math.sin(6 * x));
    const weather = seasonalWeather(3);
    const wetter = { ...weather, precipitation_mm: () => 2 * weather.precipitation_mm() };
    const [setup, parameters] = [setupOf(cells, 330, wetter, { model, ...settings }), resolveParameters()];
    const packs = [];
    simulate({ ...setup, parameterMaps: { k_sl_mm_kd: known } }, parameters, {
      onStep({ state }, { midnight }) {
        packs[(midnight - START) / DAY] = state.snow_mm.slice();
      },
    });
    // An image on every second day, whose line is where the snow went that day.
    const sites = [...known.keys()]
      .map((cell) => ({ cell, day: meltOutDay(330, (day) => packs[day][cell] > 0) }))
      .filter(({ day }) => day % 2 === 0)
      .map(({ cell, day }) => ({ cell, dates: [START + day * DAY] }));
    const kept = (await fitSites(setup, parameters, sites, SEARCH)).filter(({ status }) => status === "kept");
    const errors = interpolateKSl(cells, kept).map((kSl, cell) => Math.abs(kSl - known[cell]));
    expect(kept.length).toBeGreaterThan(100);
    expect(errors.reduce((sum, error) => sum + error) / count).toBeLessThan(0.15);
    expect(Math.max(...errors)).toBeLessThan(0.7);
  });

  test("spreads by 1/d² from the three nearest points", () => {
    const points = [1, -2, 4, 5].map((steps, i) => ({ lon: 138, lat: 37 + steps / 100, kSl: [1, 2, 3, 40][i] }));
    expect(interpolateKSl(chain(1), points)[0]).toBeCloseTo((1 + 2 / 4 + 3 / 16) / (1 + 1 / 4 + 1 / 16), 3);
  });
});

describe("the correction for height", () => {
  const parameters = resolveParameters({ precipitation_gradient_per_km: 0 });
  const targetOf = (setup, gaugeCell, runoffMm) => ({
    gaugeCell,
    years: [setup.period],
    runoffMm,
    evapotranspirationMm: 600,
    aboveM: 500,
  });

  test("has the gradient that the gauge's catchment needs", () => {
    const setup = setupOf(chain(3, { elevationM: [1500, 200, 2500] }), 365, { precipitation_mm: 4, temperature_c: 25 });
    // (1460 + 1460 e^g) / 2 = 1225 + 600, so e^g = 1.5.
    const { gradientPerKm, factors, beforeMm } = correctForHeight(setup, parameters, targetOf(setup, 1, 1225));
    expect(beforeMm).toBeCloseTo(1460, 6);
    expect(gradientPerKm).toBeCloseTo(Math.log(1.5), 8);
    expect([...factors].map((factor) => +factor.toFixed(6))).toEqual([1.5, 1, 2.25]);
    expect(() => correctForHeight(setup, parameters, targetOf(setup, 1, 9000))).toThrow(/needs 9600 mm a year/);
  });

  test.each(["precipitation", "depth"])("closes the balance of a run with snowfall from %s", (snowfall) => {
    const weather = { ...seasonalWeather(4), wind_ms: 3, snowfall_cm: (day) => (day > 60 && day < 150 ? 2 : 0) };
    const setup = setupOf(chain(2, { elevationM: [1400, 700] }), 365, weather, {
      methods: { soil: "bypass", snowfall },
    });
    const { factors } = correctForHeight(setup, parameters, targetOf(setup, 1, 1300));
    const { balance } = simulate({ ...setup, parameterMaps: { precipitation_factor: factors } }, parameters);
    const fallenMm = balance.reduce((sum, year) => sum + year.precipitation_mm + year.precipitation_correction_mm, 0);
    expect(fallenMm).toBeCloseTo(1900, 4);
  });
});
