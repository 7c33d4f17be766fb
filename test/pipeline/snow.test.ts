import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { formatDate } from "../../model/core/time.js";
import { planCalibration } from "../../pipeline/calibration/plan.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { dateInName } from "../../pipeline/snow/images.js";
import { parseKSlMap } from "../../pipeline/snow/k-sl-map.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { DAYS, dateOf, flowCsv, problemsOf, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

const validation = { start: "2004-10-01", end: "2005-09-30" };
/** White above a row of pixels. The second row of cells holds the rows 4 to 7. */
const mask = (rows) => toGeoTiff([raster(12, 16, (_, row) => Number(row < rows))]);
const daily = (heading, valuesOn) =>
  `station,date,${heading}\n${Array.from({ length: DAYS }, (_, day) => `a,${dateOf(day)},${valuesOn(day % 366)}`).join("\n")}\n`;

/** Each winter brings 600 mm of snow by day 100, and then 5 °C everywhere: it takes k_sl = 3 until 17 February. */
function snowyStudy(settings = {}, files = {}) {
  const parameters = {
    radiation_melt_factor: 0,
    ground_melt_mm_d: 0,
    temperature_lapse_c_km: 0,
    precipitation_gradient_per_km: 0,
  };
  return smallStudy(
    { validation, parameters, snow: { images: "snow/*.tif" }, ...settings },
    {
      "weather/all.csv": daily("precipitation_mm,temperature_c", (day) => [
        day >= 40 && day < 100 ? 10 : 0,
        day < 100 ? -5 : 5,
      ]),
      "snow/2004-02-17.tif": mask(6),
      ...files,
    },
  );
}

const prepared = (study) => prepare(readStudy(study));
const kSlOf = async (study) => [...(await prepared(study)).setup.parameterMaps.k_sl_mm_kd];

function expectThree(map) {
  expect(Math.min(...map)).toBeGreaterThanOrEqual(3);
  expect(Math.max(...map)).toBeLessThan(600 / 195);
}

async function succeed(...args) {
  const { code, stdout, stderr } = await suiden(args);
  expect(code, stderr + stdout).toBe(0);
  return stdout;
}

test("an image's date is read from its name", () => {
  const names = {
    "snow-2006-04-28.tif": "2006-04-28",
    "LC08_L2SP_108034_20060428_20200901_02_T1.tif": "2006-04-28",
    "MOD10A1.A2006118.h29v05.061.2020261093512.tif": "2006-04-28",
    "MOD09GA.061_sur_refl_doy2004061_aid0001.tif": "2004-03-01",
  };
  for (const [name, date] of Object.entries(names)) expect(formatDate(dateInName(name))).toBe(date);
  for (const name of ["2006-02-30.tif", "A2006366.tif", "04-28.tif"]) expect(dateInName(name)).toBeNaN();
});

test("a map of k_sl is read as spreadsheets save it, but not with decimal commas", () => {
  const read = (text) => parseKSlMap({ name: "k.csv", bytes: Buffer.from(text) });
  for (const text of ["My map\nLat;Lon;K_SL_mm_Kd\n37;138;2.5\n", "lon\tlat\tk_sl_mm_kd\r\n138\t37\t2.5"])
    expect(read(text)).toEqual([{ lon: 138, lat: 37, kSl: 2.5 }]);
  expect(() => read("lon;lat;k_sl_mm_kd\n138;37;2,5")).toThrow(/line 2: k_sl_mm_kd is "2,5"/);
});

describe("k_sl", () => {
  test.each(["grid", "tank"])("is fitted to a snow line, and the %s model then melts out on its day", async (model) => {
    const run = await runStudy(await prepared(snowyStudy({ model })));
    expectThree(run.prepared.setup.parameterMaps.k_sl_mm_kd);
    expect(run.prepared.snow.fits.length).toBe(3);
    expect(run.basinMeans.snow_mm.findIndex((mm, day) => day > 100 && mm === 0)).toBe(139);
  });

  test("is the same from reflectances, coded masks and a stated date", async () => {
    const wanted = await kSlOf(snowyStudy());
    const band = (snow, bare) => raster(12, 16, (_, row) => (row < 6 ? snow : bare));
    const reflectance = { visible: 2, infrared: 1, scale: 0.0001 };
    const bands = { "snow/2004-02-17.tif": toGeoTiff([band(900, 1800), band(8000, 600)]) };
    expect(await kSlOf(snowyStudy({ snow: { images: "snow/*.tif", reflectance } }, bands))).toEqual(wanted);
    const classes = { snow: [[40, 100]], bare: [[0, 39]], unknown: [250] };
    const snow = { images: "index.tif", classes, image_dates: { "index.tif": "2004-02-17" } };
    expect(await kSlOf(snowyStudy({ snow }, { "index.tif": toGeoTiff([band(75, 10)]) }))).toEqual(wanted);
  });

  test("is fitted to a station's depths, if the study asks for that", async () => {
    // The second winter, which is withheld, melts out 10 days later.
    const lines = Array.from({ length: DAYS }, (_, day) => {
      const white = (day >= 40 && day < 139) || (day >= 406 && day < 515);
      return `a,${dateOf(day)},${white ? 0.8 : 0}`;
    });
    const files = { "weather/depth.csv": `station,date,snow_depth_m\n${lines.join("\n")}\n` };
    expectThree(await kSlOf(snowyStudy({ snow: { fit: "depths" } }, files)));
    expect((await prepared(snowyStudy({ snow: null }, files))).setup.parameterMaps).toBeUndefined();
    const both = await prepared(snowyStudy({ snow: { fit: "depths" }, validation: null }, files));
    expect(both.snow.sites[0].dates.map(formatDate)).toEqual(["2004-02-17", "2005-02-27"]);
  });

  test("owes nothing to images of the validation period, which are scored", async () => {
    const withheld = { validation: { start: "2004-03-01", end: "2005-09-30" } };
    const study = snowyStudy(withheld, { "snow/2004-03-10.tif": mask(16), "snow/2005-01-30.tif": mask(10) });
    expect(await kSlOf(study)).toEqual(await kSlOf(snowyStudy()));
    await succeed("run", study);
    expect(readCsv(join(study, "results/snow_images.csv")).map((row) => [row.use, +row.simulated_snow_share])).toEqual([
      ["fitted", 0],
      ["validation", 0],
      ["validation", 1],
    ]);
    const late = await prepared(snowyStudy({ validation: { start: "2004-01-01", end: "2004-12-31" } }));
    expect(late.setup.parameterMaps).toBeUndefined();
    expect(warningsOf(late).join()).toMatch(/no melt-out date within the period and outside the validation period/);
  });

  test("that suiden snow wrote gives the same run as the fit, and so does a run that is continued", async () => {
    const study = snowyStudy({}, { "snow/2004-02-07.tif": mask(14) });
    write(study, {
      "kept.yaml": "extends: study.yaml\nsnow: { k_sl_map: snow-fit/parameter_maps.csv }\n",
      "first.yaml": "extends: study.yaml\nperiod: { end: 2004-12-31 }\n",
      "rest.yaml": "extends: study.yaml\ninitial_state: first/state.json\n",
    });
    expect(await succeed("snow", join(study, "kept.yaml"))).toMatch(/k_sl is 3\.0\d to 4\.\d\d .* 6 of 6 places/);
    expect(readCsv(join(study, "snow-fit/snow_dates.csv")).map((row) => +row.late_d)).toEqual(Array(6).fill(0));
    const flowOf = async (name) => {
      await succeed("run", join(study, `${name}.yaml`), "--out", join(study, name));
      return readFileSync(join(study, name, "flow.csv"), "utf8").split("\n");
    };
    const [whole, kept, first] = await Promise.all(["study", "kept", "first"].map(flowOf));
    expect(kept).toEqual(whole);
    expect([...first.slice(0, -1), ...(await flowOf("rest")).slice(1)]).toEqual(whole);
  });
});

describe("a calibration", () => {
  const axesOf = async (study) =>
    planCalibration(await prepared(study), {}, () => {}).problem.axes.map(({ key }) => key);

  test("holds what the map is fitted with, so that its results verify", async () => {
    const study = snowyStudy();
    await succeed("calibrate", study, "--runs", "30", "--workers", "1");
    expect(await succeed("verify", study, join(study, "calibration"))).toMatch(/All \d+ tables/);
    const { values } = JSON.parse(readFileSync(join(study, "calibration/calibration.json"), "utf8"));
    expect(Object.keys(values).join()).not.toMatch(/k_sl|snow|precipitation/);
    await expect(axesOf(snowyStudy({ calibration: { parameters: { snowfall_factor: true } } }))).rejects.toThrow(
      /cannot fit snowfall_factor: the map of k_sl is fitted with it/,
    );
  });

  test("with a given map fits all but k_sl", async () => {
    const map = { "k.csv": `lon,lat,k_sl_mm_kd\n${pixel(6, 8)},3\n` };
    const axes = await axesOf(snowyStudy({ snow: { k_sl_map: "k.csv" } }, map));
    expect(axes).toContain("snowfall_factor");
    expect(axes).not.toContain("k_sl_mm_kd");
  });
});

describe("precipitation_balance", () => {
  const balanced = (flowOn, settings = {}) =>
    smallStudy(
      { validation, precipitation_balance: { evapotranspiration_mm: 900, ...settings } },
      { "flow.csv": flowCsv(flowOn) },
    );

  test("makes the year's precipitation its runoff plus evapotranspiration, whatever flows in validation", async () => {
    const run = await runStudy(await prepared(balanced((day) => (day < 366 ? 0.15 : 0.4))));
    const { rain_mm, snowfall_mm } = run.basinMeans;
    const fallenMm = rain_mm.subarray(0, 366).reduce((sum, mm, day) => sum + mm + snowfall_mm[day], 0);
    const areaM2 = run.prepared.setup.cells.areaM2.reduce((sum, m2) => sum + m2);
    expect(fallenMm).toBeCloseTo(900 + (0.15 * 366 * 86_400_000) / areaM2, 4);
    const other = await prepared(balanced((day) => (day < 366 ? 0.15 : 0.1)));
    expect(other.setup.parameterMaps).toEqual(run.prepared.setup.parameterMaps);
  });

  test("needs a gauge with a whole year outside the validation period", async () => {
    expect(await problemsOf(balanced(() => 0.2, { start: "2004-01-01" }))).toMatch(/needs a whole year with 95 %/);
    expect(await problemsOf(balanced((day) => (day < 30 ? "" : 0.2)))).toMatch(/needs a whole year with 95 %/);
    expect(await problemsOf(balanced(() => 0.2, { gauge: "h" }))).toMatch(/gauge is "h".*Choose from "g"/);
  });
});

test("every fault in the snow's input is reported at once", async () => {
  const flat = (value, grid) => raster(12, 16, () => value, grid);
  const study = snowyStudy(
    {
      methods: { heat_balance: "two_layer" },
      snow: { images: "snow/*.tif", zones: "zones.geojson", k_sl_map: "k.csv" },
    },
    {
      "snow/spring.tif": mask(6),
      "snow/2004-03-01.tif": toGeoTiff([flat(250)]),
      "snow/2004-03-02.tif": toGeoTiff([flat(1), flat(1)]),
      "snow/2004-03-03.tif": toGeoTiff([flat(1, { left: 140 })]),
      "zones.geojson": JSON.stringify({
        type: "Feature",
        properties: { area: "North" },
        geometry: { type: "Polygon", coordinates: [[pixel(0, 0), pixel(9, 0), pixel(9, 9), pixel(0, 0)]] },
      }),
      "k.csv": `lon,lat,k_sl_mm_kd\n${pixel(6, 8)},3\n${pixel(6, 9)},\n`,
    },
  );
  const problems = await problemsOf(study);
  for (const problem of [
    /two_layer melts snow without k_sl/,
    /snow\/spring\.tif has no date in its name/,
    /2004-03-01\.tif, row 1, column 1: the code 250 is in no class/,
    /2004-03-02\.tif has 2 bands/,
    /2004-03-03\.tif lies outside the basin/,
    /zones\.geojson, feature 1 has no "name".*"area"/,
    /k\.csv, line 3: k_sl_mm_kd is ""/,
  ])
    expect(problems).toMatch(problem);
  const unscaled = { "snow/2004-02-17.tif": toGeoTiff([flat(8000), flat(900)]) };
  const snow = { images: "snow/*.tif", reflectance: { visible: 1, infrared: 2 } };
  expect(await problemsOf(snowyStudy({ snow }, unscaled))).toMatch(/Set snow\.reflectance\.scale/);
  expect(await problemsOf(snowyStudy({ snow: { fit: "depths" } }))).toMatch(/the weather has no snow_depth_m/);
});
