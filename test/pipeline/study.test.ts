import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { createEvaluator } from "../../model/analysis/calibration/problem.js";
import { simulate } from "../../model/basin/simulate.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { scoreGauges } from "../../pipeline/results/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster } from "../support/basins.js";
import { dateOf, flowCsv, problemsOf, scratch, smallStudy, weatherCsv, write } from "../support/studies.js";

const prepared = (...args) => prepare(readStudy(smallStudy(...args)));

describe("the study file", () => {
  test("extends another, whose paths stay its own; groups merge and null removes", () => {
    const base = smallStudy(
      { parameters: "p.yaml", period: { warmup_years: 3 } },
      { "p.yaml": "slow_share: 0.5\nkc_forest: 1\n" },
    );
    const overlay = `extends: ${JSON.stringify(base)}\nflow: null\nperiod: { end: 2004-12-31 }\nparameters: { kc_forest: 0.9, kc_rice: 1 }\n`;
    const folder = write(scratch(), { "study.yaml": overlay, "more.yaml": "version: 1\nkc_rice: 1.2\n" });
    const study = readStudy(folder, join(folder, "more.yaml"));
    expect(study).toMatchObject({
      weather: [join(base, "weather/all.csv")],
      period: { warmup_years: 3, end: "2004-12-31" },
    });
    expect(study.parameters).toEqual({ slow_share: 0.5, kc_forest: 0.9, kc_rice: 1.2 });
    expect(study.flow).toBeUndefined();
  });

  test("finds a glob's files in numeric order, in a folder whose own name looks like a glob", () => {
    const files = {
      "研究 [1]/study.yaml": `extends: ${JSON.stringify(smallStudy())}\nnormals: n*.tif\n`,
      "研究 [1]/n10.tif": "",
      "研究 [1]/n2.tif": "",
    };
    expect(
      readStudy(join(write(scratch(), files), "研究 [1]")).normals.map((path) => path.split(/[\\/]/).at(-1)),
    ).toEqual(["n2.tif", "n10.tif"]);
  });

  test.each([
    [{ wether: "x" }, /study.yaml, line \d+: there is no key "wether". Did you mean "weather"/],
    [{ terrain: { outlett: [1, 2] } }, /Did you mean "outlet"/],
    [{ outlet: [138, 37] }, /belongs under "terrain"/],
    [{ parameters: { k_sl: 2 } }, /Did you mean "k_sl_mm_kd"/],
    [{ parameters: { slow_share: 3 } }, /slow_share must be a number from 0 to 1, not 3/],
    [{ calibration: { parameters: { slow_shar: true } } }, /no parameter. Write "slow_share"/],
    [{ period: { start: "2004-02-30" } }, /period.start must be a date/],
    [{ period: { start: "2005-01-01", end: "2004-01-01" } }, /ends before it starts/],
    [{ terrain: { outlet: [37, 138] } }, /longitude first/],
    [{ time_step_min: 50 }, /must divide a day/],
    [{ stations: null }, /stations is missing/],
    [{ weather: "rain/*.csv" }, /weather names .*no such file/],
    [{ extends: "study.yaml" }, /extends itself/],
    [{ version: 3 }, /later suiden/],
  ])("with %j is refused", async (settings, message) => {
    expect(await problemsOf(smallStudy(settings))).toMatch(message);
  });

  test("that is not YAML is refused with its line", async () => {
    expect(await problemsOf(smallStudy({}, { "study.yaml": "name: a\nname: b\n" }))).toMatch(
      /line 2: this is not valid YAML/,
    );
  });
});

describe("the weather", () => {
  const gappy = { "weather/all.csv": weatherCsv((day) => day !== 40 && (day < 100 || day > 102)) };

  test("sets the period when the study does not", async () => {
    const { period } = (await prepared()).setup;
    expect((period.end - period.start) / 1440).toBe(731);
  });

  test("with uncovered days is refused by date", async () => {
    expect(await problemsOf(smallStudy({}, gappy))).toMatch(
      /No station has precipitation_mm for 2003-11-10, 2004-01-09 to 2004-01-11.*fill.precipitation_mm/,
    );
  });

  test("is filled when the study says how, and the fill is reported", async () => {
    const { setup, fallbacks } = await prepared({ fill: { precipitation_mm: "zero", temperature_c: "linear" } }, gappy);
    const { precipitation_mm, temperature_c } = setup.forcing.series;
    expect(precipitation_mm.values[101]).toBe(0);
    expect(temperature_c.values[101]).toBeCloseTo((temperature_c.values[99] + temperature_c.values[103]) / 2, 12);
    expect(fallbacks).toContainEqual({
      variable: "temperature_c",
      method: "filled by linear: 2003-11-10, 2004-01-09 to 2004-01-11",
      days: 4,
    });
  });

  test("takes the mean temperature from the extremes", async () => {
    const { setup } = await prepared(
      {},
      { "weather/all.csv": "station,date,precipitation_mm,tmin_c,tmax_c\na,2003-10-01,0,4,11\n" },
    );
    expect([...setup.forcing.series.temperature_c.values]).toEqual([7.5]);
  });

  test("by the hour gives the midnight hour to the day before, and drives shorter steps", async () => {
    const hours = Array.from(
      { length: 48 },
      (_, hour) =>
        `a,${new Date(Date.UTC(2003, 9, 1, hour + 1)).toISOString().slice(0, 16)},${hour === 23 ? 6 : 0},${hour % 24}`,
    );
    const files = { "weather/all.csv": `station,time,precipitation_mm,temperature_c\n${hours.join("\n")}\n` };
    const { series } = (await prepared({}, files)).setup.forcing;
    expect(["precipitation_mm", "temperature_c", "tmin_c", "tmax_c"].map((name) => [...series[name].values])).toEqual([
      [6, 0],
      [11.5, 11.5],
      [0, 0],
      [23, 23],
    ]);

    const { setup, parameters } = await prepared(
      { time_step_min: 30, parameters: { precipitation_gradient_per_km: 0 } },
      files,
    );
    const wet = [];
    simulate(setup, parameters, {
      onStep: ({ fluxes }, _, step) =>
        fluxes.precipitation_mm[0] > 0 && wet.push([step, +fluxes.precipitation_mm[0].toFixed(9)]),
    });
    expect(wet).toEqual([
      [46, 3],
      [47, 3],
    ]);
  });

  test("by the hour keeps a day's measured rain when one hour is filled", async () => {
    const hours = Array.from(
      { length: 48 },
      (_, hour) => `a,${new Date(Date.UTC(2003, 9, 1, hour + 1)).toISOString().slice(0, 16)},${hour === 5 ? "" : 2},9`,
    );
    const files = { "weather/all.csv": `station,time,precipitation_mm,temperature_c\n${hours.join("\n")}\n` };
    for (const [method, firstMm] of [
      ["zero", 46],
      ["monthly_mean", 48],
    ]) {
      const { setup } = await prepared({ fill: { precipitation_mm: method } }, files);
      expect([...setup.forcing.series.precipitation_mm.values]).toEqual([expect.closeTo(firstMm, 9), 48]);
    }
  });

  test("of a whole year warms up a shorter period, and its lack is reported", async () => {
    const flowOf = ({ setup, parameters }) => [...simulate(setup, parameters).dischargeM3s[0].subarray(0, 61)];
    const short = await prepared({ period: { end: "2003-11-30", warmup_years: 2 } });
    expect(flowOf(short)).toEqual(flowOf(await prepared({ period: { warmup_years: 2 } })));
    expect(short.warnings.join()).not.toMatch(/warm-up/);
    expect((await prepared({ period: { start: "2005-06-01" } })).warnings.join()).toMatch(/repeats the period itself/);
  });

  test("may overlap, but one file may not contradict itself", async () => {
    expect(await problemsOf(smallStudy({}, { "weather/again.csv": weatherCsv((day) => day < 9) }))).toBe("");
    const other = `station,date,temperature_c\na,${dateOf(3)},54\na,${dateOf(3)},55\n`;
    expect(await problemsOf(smallStudy({}, { "weather/other.csv": other }))).toMatch(
      /other.csv, line 3: temperature_c of "a" at 2003-10-04 is 55/,
    );
  });
});

test("an hourly run scores perfectly against its own daily means", async () => {
  const settings = { time_step_min: 60, period: { end: "2003-11-30", warmup_years: 0 } };
  const { setup, parameters } = await prepared(settings);
  const [hourly] = simulate(setup, parameters).dischargeM3s;
  const meanOf = (day) => (day < 61 ? hourly.subarray(24 * day, 24 * day + 24).reduce((a, b) => a + b) / 24 : "");
  const measured = await prepared(settings, { "flow.csv": flowCsv(meanOf) });
  expect(scoreGauges(measured, [hourly]).find(({ metric }) => metric === "nse").value).toBeCloseTo(1, 12);
  const { problem } = planCalibration(measured, {}, () => {}, { deep_exchange: true });
  expect(createEvaluator(problem)([0.5]).efficiency).toBeCloseTo(1, 9);
});

test("a saved state is refused by another soil column, and doubted under other parameters", async () => {
  const { setup, parameters } = await prepared({ period: { end: "2004-09-30" } });
  const files = { "state.json": JSON.stringify(simulate(setup, parameters).saveState()) };
  const restart = { initial_state: "state.json" };
  expect(await problemsOf(smallStudy({ ...restart, methods: { soil: "published" } }, files))).toMatch(
    /saved with methods.soil: bypass/,
  );
  const smaller = await prepared({ ...restart, parameters: { root_zone_forest_mm: 50 } }, files);
  expect(smaller.warnings.join()).toMatch(/other values of root_zone_forest_mm/);
  const { values } = simulate(smaller.setup, smaller.parameters, smaller).saveState();
  expect(Math.min(...Object.values(values).flat())).toBeGreaterThanOrEqual(0);
});

test("a missing file hides no problem of the others", async () => {
  const problems = await problemsOf(smallStudy({ normals: "none.tif" }, { "flow.csv": flowCsv(() => "x") }));
  expect(problems).toMatch(/normals names .*no such file.*flow.csv, line 2/s);
});

test("problems in different files are all reported together", async () => {
  const files = {
    "gauges.csv": "id,lon,lat\ng,140,35\n",
    "weather/b.csv": weatherCsv(() => true, "b"),
    "flow.csv": flowCsv(() => 1).slice(0, -8),
  };
  expect((await problemsOf(smallStudy({}, files))).split("\n")).toEqual([
    expect.stringMatching(/gauge "g".*off the DEM/),
    expect.stringMatching(/station "b" has no position/),
    expect.stringMatching(/flow.csv, line 732.*cut off/),
  ]);
});

test.each([
  ["flow of other gauges only", {}, { "flow.csv": flowCsv(() => 1, "h") }, /gauges with no position: "h"/],
  ["a table for a DEM", { terrain: { dem: "flow.csv" } }, {}, /terrain.dem needs a raster/],
  ["a station on another continent", {}, { "stations.csv": "id,lon,lat,elevation\na,37,38,0\n" }, /over 500 km/],
  ["cells smaller than pixels", { terrain: { cell: 50 } }, {}, /smaller than the DEM's/],
  ["a state that is something else", { initial_state: "flow.csv" }, {}, /not a saved state/],
])("a study with %s is refused", async (_, settings, files, message) => {
  expect(await problemsOf(smallStudy(settings, files))).toMatch(message);
});

test("DEM tiles give the basin of the whole, and an outlet serves when there is no gauge", async () => {
  const tile = (first) =>
    toGeoTiff([
      raster(12, 8, (column, row) => 400 - 15 * (row + first) + 40 * Math.abs(column - 6), {
        top: 37.25 - first / 480,
      }),
    ]);
  const tiled = await prepared(
    { gauges: null, flow: null, terrain: { dem: "tiles/*.tif", outlet: pixel(6, 15) } },
    { "tiles/a.tif": tile(8), "tiles/b.tif": tile(0) },
  );
  expect(tiled.setup.cells).toEqual((await prepared()).setup.cells);
  expect(tiled.gauges.map(({ id }) => id)).toEqual(["outlet"]);
});
