import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { formatDate, parseDate } from "../../model/core/time.js";
import { LAND_USES } from "../../model/terrain/cells.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { TABLES } from "../../pipeline/results/tables.js";
import { resultFiles } from "../../pipeline/results/write.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { unitStudy } from "../support/hru.js";
import { ncgen, needNetcdf } from "../support/netcdf.js";
import { plainStudy } from "../support/plains.js";
import { irrigatedStudy, overlay, runOf, sum } from "../support/scenarios.js";
import { DAYS, dateOf, flowCsv, problemsOf, smallStudy, suiden, weatherCsv, write } from "../support/studies.js";

const PADDIES = { land_use: { rest: "paddy" } };
const MODELS = {
  grid: () => irrigatedStudy(),
  tank: () => smallStudy({ model: "tank", ...PADDIES }),
  hillslope: () => smallStudy({ model: "hillslope", hillslope: { channel_km2: 3 }, ...PADDIES }),
  hru: () => unitStudy(),
  aquifer: () => plainStudy(),
};
const abandon = (share_pct) => [{ from: "paddy", to: "abandoned_paddy", share_pct }];
const areaOf = ({ prepared }, use) =>
  sum(prepared.setup.cells.areaM2.map((m2, i) => m2 * prepared.setup.cells.landUse[use][i]));
const furthest = (a, b) => Math.max(...a.map((value, i) => Math.abs(value - b[i])));

describe.each(Object.keys(MODELS))("model: %s", (model) => {
  test("with no change gives the base run's files to the bit", async () => {
    const folder = MODELS[model]();
    const scenario = { temperature_c: Array(12).fill(0), precipitation_pct: 100, land_use: abandon(0) };
    const [base, same] = [await runOf(folder), await runOf(overlay(folder, { scenario }))];
    expect(same.prepared.setup).toEqual(base.prepared.setup);
    const bytes = (run) => Object.values(resultFiles(run)).map((file) => Buffer.from(file).toString("base64"));
    expect(bytes(same)).toEqual(bytes(base));
  });

  test("follows the weather and the land use, and is not scored", async () => {
    const folder = MODELS[model]();
    const scenario = { temperature_c: 2, precipitation_pct: 80, land_use: abandon(25) };
    const [base, run] = [await runOf(folder), await runOf(overlay(folder, { scenario }))];
    expect(sum(run.basinMeans.precipitation_mm) / sum(base.basinMeans.precipitation_mm)).toBeCloseTo(0.8, 9);
    expect(
      furthest(
        run.basinMeans.temperature_c,
        base.basinMeans.temperature_c.map((c) => c + 2),
      ),
    ).toBeLessThan(1e-6);
    const movedM2 = areaOf(base, "paddy") / 4;
    expect(movedM2).toBeGreaterThan(0);
    const gains = { paddy: -movedM2, abandoned_paddy: movedM2 };
    for (const use of LAND_USES) expect(areaOf(run, use) - areaOf(base, use)).toBeCloseTo(gains[use] ?? 0, 3);
    expect(TABLES.cells.make(run).paddy_share).toEqual(run.prepared.setup.cells.landUse.paddy);
    expect([base.scores.length > 0, run.scores]).toEqual([true, []]);
  });
});

test("twelve numbers change their own months, and hourly rain keeps its hours", async () => {
  const hours = Array.from({ length: 48 }, (_, hour) =>
    new Date(Date.UTC(2003, 9, 31, hour + 1)).toISOString().slice(0, 16),
  );
  const folder = smallStudy(
    { time_step_min: 60, period: { start: "2003-10-31", end: "2003-11-01", warmup_years: 0 } },
    {
      "weather/all.csv": "station,date,temperature_c\na,2003-10-31,10\na,2003-11-01,10\n",
      "weather/rain.csv": `station,time,precipitation_mm\n${hours.map((time, hour) => `a,${time},${hour % 2}`).join("\n")}\n`,
    },
  );
  const months = (value) => Array.from({ length: 12 }, (_, month) => value(month + 1));
  const scenario = {
    temperature_c: months((month) => month),
    precipitation_pct: months((month) => (month === 11 ? 200 : 50)),
  };
  const prepared = await prepare(readStudy(overlay(folder, { scenario })));
  expect([...prepared.setup.forcing.series.precipitation_mm.values.subarray(22, 26)]).toEqual([0, 0.5, 0, 2]);
  const table = TABLES.weather.make({ prepared });
  expect([[...table.temperature_c], [...table.precipitation_mm]]).toEqual([
    [20, 21],
    [6, 24],
  ]);
});

test("storms run on the scaled rain, and are compared with nothing", async () => {
  const stamp = (hour) => new Date(Date.UTC(2003, 9, 1, hour + 1)).toISOString().slice(0, 16);
  const hourly = (heading, id, value) =>
    `${heading}\n${Array.from({ length: 240 }, (_, hour) => `${id},${stamp(hour)},${value(hour)}`).join("\n")}\n`;
  const folder = smallStudy(
    { storms: {}, period: { warmup_years: 0 } },
    {
      "weather/all.csv": `station,date,temperature_c\n${Array.from({ length: 10 }, (_, day) => `a,${dateOf(day)},20`).join("\n")}\n`,
      "weather/rain.csv": hourly("station,time,precipitation_mm", "a", (hour) => (hour >= 50 && hour < 55 ? 10 : 0)),
      "flow.csv": hourly("gauge,time,discharge_m3s", "g", () => 1),
    },
  );
  const [base] = (await runOf(folder)).storms.storms;
  const [storm] = (await runOf(overlay(folder, { scenario: { precipitation_pct: 150 } }))).storms.storms;
  expect(sum(storm.series.rain_mm) / sum(base.series.rain_mm)).toBeCloseTo(1.5, 9);
  expect([base, storm].map(({ series }) => series.observed_m3s.some(Number.isFinite))).toEqual([true, false]);
});

test("maps are fitted to the observed weather, so a drier scenario is not corrected back", async () => {
  const folder = smallStudy(
    { precipitation_balance: { evapotranspiration_mm: 900 } },
    { "flow.csv": flowCsv(() => 0.15) },
  );
  const [base, run] = [await runOf(folder), await runOf(overlay(folder, { scenario: { precipitation_pct: 50 } }))];
  expect(base.prepared.setup.parameterMaps.precipitation_factor.some((factor) => factor !== 1)).toBe(true);
  expect(run.prepared.setup.parameterMaps).toEqual(base.prepared.setup.parameterMaps);
});

describe("districts", () => {
  const total = (run, kind, column) => sum(run.works.series[kind][column]);

  test("follow their paddies, to none at all", async () => {
    const folder = irrigatedStudy();
    const [base] = (await runOf(folder)).prepared.irrigation.layout.districts;
    const [half] = (await runOf(overlay(folder, { scenario: { land_use: abandon(50) } }))).prepared.irrigation.layout
      .districts;
    expect([half.paddyHa / base.paddyHa, half.outsideHa]).toEqual([0.5, 25]);
    expect(total(await runOf(overlay(folder, { scenario: { land_use: abandon(100) } })), "weirs", "intake_m3s")).toBe(
      0,
    );
  });

  test("take a crop calendar, an efficiency and a rule curve from an overlay, and keep the rest", async () => {
    const folder = irrigatedStudy();
    const base = await runOf(folder);
    const run = await runOf(
      overlay(folder, {
        paddy: { season: { start: "06-01" } },
        irrigation: { districts: { main: { efficiency: 0.9 } }, reservoirs: { "main dam": { upper_m3: 1e5 } } },
      }),
    );
    expect(run.prepared.setup.riceSeason).toEqual({ first: 152, last: base.prepared.setup.riceSeason.last });
    expect(run.prepared.setup.works.districts).toEqual([
      { ...base.prepared.setup.works.districts[0], efficiency: 0.9 },
    ]);
    expect([base, run].map((one) => Math.round(Math.max(...one.works.series.reservoirs.storage_m3)))).toEqual([
      2e5, 1e5,
    ]);
    expect(total(run, "weirs", "intake_m3s")).toBeLessThan(total(base, "weirs", "intake_m3s"));
  });
});

describe("a climate model", () => {
  const observed = weatherCsv()
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").slice(2).map(Number));
  /** It is 5 °C too cold and twice too wet, and 48 years on it is 3 °C warmer and a tenth drier. */
  const rows = (point, keep = () => true, wetness = 2) =>
    observed
      .flatMap(([mm, celsius], day) => [
        `${point},${dateOf(day)},${wetness * mm},${celsius - 5}`,
        `${point},${formatDate(parseDate("2051-10-01") + 1440 * day)},${0.9 * wetness * mm},${celsius - 2}`,
      ])
      .filter(keep)
      .sort();
  const table = (...lines) => `station,date,precipitation_mm,temperature_c\n${lines.flat().join("\n")}\n`;
  const climate = {
    files: "model.csv",
    reference: { start: dateOf(0), end: dateOf(DAYS - 1) },
    period: { start: "2051-10-01", end: "2053-09-30" },
  };
  const under = (settings = {}, files = {}, folder = smallStudy()) =>
    overlay(write(folder, { "model.csv": table(rows("m")), ...files }), {
      scenario: { climate: { ...climate, ...settings } },
    });

  test.each(["grid", "tank", "hillslope", "hru"])(
    "loses its bias and keeps its change in the %s model",
    async (model) => {
      const folder = MODELS[model]();
      const [base, run] = [await runOf(folder), await runOf(under({}, {}, folder))];
      expect(formatDate(run.prepared.setup.period.start)).toBe("2051-10-01");
      expect(
        furthest(
          run.basinMeans.temperature_c,
          base.basinMeans.temperature_c.map((c) => c + 3),
        ),
      ).toBeLessThan(1e-6);
      // A month's lightest rain falls below the threshold of a wet day.
      expect(Math.abs(sum(run.basinMeans.precipitation_mm) / sum(base.basinMeans.precipitation_mm) - 0.9)).toBeLessThan(
        0.02,
      );
      expect(Object.keys(resultFiles(run))).toEqual(Object.keys(resultFiles(base)));
      expect([...run.prepared.inputHashes.keys()]).toContain("model.csv");
    },
  );

  test("serves each station from its nearest point, and may lack 29 February", async () => {
    const far = rows("far").map((line) => line.replace(/[^,]+$/, "0"));
    const files = {
      "model.csv": table(
        far,
        rows("near", (line) => !line.includes("-02-29")),
      ),
      "points.csv": `id,lon,lat\nfar,139,37\nnear,${pixel(0, 0)}\n`,
    };
    const { setup, fallbacks } = await prepare(readStudy(under({ stations: "points.csv", by: "season" }, files)));
    expect(setup.forcing.series.temperature_c.values[0]).toBeCloseTo(observed[0][1] + 3, 6);
    expect(setup.forcing.series.temperature_c.values.some(Number.isNaN)).toBe(false);
    expect(fallbacks).toContainEqual(expect.objectContaining({ method: "the climate model's day before", days: 1 }));
  });

  test("is read from NetCDF, in its own units and a year of 360 days", async ({ skip }) => {
    needNetcdf(skip);
    const folder = smallStudy();
    // The model's weather is the same from 2003 and from 2051, but for 3 K and a fifth more rain. Only the first point is near.
    for (const [name, year, kelvin, factor] of [
      ["past", 2003, 268, 2],
      ["future", 2051, 271, 2.4],
    ]) {
      const days = observed.slice(0, 720).toReversed();
      const cdl = `
        dimensions: time = 720; lat = 1; lon = 2;
        variables:
          double time(time); time:units = "days since ${year}-09-01"; time:calendar = "360_day";
          double lat(lat); lat:units = "degrees_north"; double lon(lon); lon:units = "degrees_east";
          double tas(time, lat, lon); tas:standard_name = "air_temperature"; tas:units = "K";
          double pr(time, lat, lon); pr:standard_name = "precipitation_flux"; pr:units = "kg m-2 s-1";
        data: time = ${days.map((_, day) => day + 0.5)}; lat = 37.23; lon = 138.01, 138.5;
          tas = ${days.map(([, celsius]) => `${celsius + kelvin}, 280`)};
          pr = ${days.map(([mm]) => `${(factor * mm) / 86_400}, 0`)};`;
      write(folder, { [`${name}.nc`]: ncgen(cdl) });
    }
    const reference = { start: "2003-10-01", end: "2005-07-31" };
    const settings = { files: "*.nc", by: "season", reference };
    const base = await runOf(overlay(folder, { period: reference }));
    const run = await runOf(under({ ...settings, period: { start: "2051-10-01", end: "2053-07-31" } }, {}, folder));
    const ratio = sum(run.basinMeans.precipitation_mm) / sum(base.basinMeans.precipitation_mm);
    const warmingC = (sum(run.basinMeans.temperature_c) - sum(base.basinMeans.temperature_c)) / 670;
    expect(run.basinMeans.temperature_c.length).toBe(670);
    // Equal values share a rank, so the observed mean returns only nearly.
    expect(warmingC).toBeCloseTo(3, 1);
    expect(Math.abs(ratio - 1.2)).toBeLessThan(0.03);
  });

  test.each([
    [{ reference: { start: "1961-01-01", end: "1990-12-31" } }, {}, /lies outside the study's period/],
    [{ reference: { start: dateOf(0), end: dateOf(365) } }, {}, /fewer than 56 days in some month.*by: season/],
    [
      { period: { start: "2051-10-01", end: "2054-09-30" } },
      {},
      /no precipitation_mm at "m" for 2053-10-01 to 2054-09-30/,
    ],
    [{ period: { start: "2081-01-01", end: "2090-12-31" } }, {}, /no weather for 2081-01-01/],
    [{}, { "model.csv": table(rows("m", (line) => line.includes(",205"))) }, /Add the model's historical run/],
    [{}, { "model.csv": table(rows("x"), rows("y")) }, /no series for "a"/],
    [{ stations: "points.csv" }, { "points.csv": "id,lon,lat\nm,100,20\n" }, /km from station "a"/],
    [{ files: "none.csv" }, {}, /scenario\.climate\.files names .*none\.csv/],
  ])("with fault %# is refused", async (settings, files, message) => {
    expect(await problemsOf(under(settings, files))).toMatch(message);
  });
});

test.each([
  [{ scenario: { temperature_c: [1, 2, 3] } }, /scenario\.temperature_c.*twelve/],
  [{ scenario: { precipitation_pct: -10 } }, /from 0 to 400/],
  [{ scenario: { land_use: [...abandon(60), { from: "paddy", to: "urban", share_pct: 60 }] } }, /over 100 %/],
  [{ scenario: { land_use: [{ from: "paddy", to: "paddy", share_pct: 5 }] } }, /to itself/],
  [{ scenario: { temperature_c: 2 }, methods: { snowfall: "depth" } }, /would not follow the scenario's temperature/],
])("scenario %# is refused with its cause", async (settings, message) => {
  expect(await problemsOf(smallStudy(settings))).toMatch(message);
});

test("run says that it is a scenario, and calibrate refuses one", async () => {
  const folder = smallStudy({ scenario: { temperature_c: 2 } });
  const { stdout } = await suiden(["run", folder]);
  expect(stdout).toMatch(/Scenario\. This run has temperature \+2 °C/);
  expect(stdout).not.toMatch(/NSE/);
  expect(JSON.parse(readFileSync(join(folder, "results/manifest.json"), "utf8")).study.scenario).toEqual({
    temperature_c: 2,
  });
  const { code, stderr } = await suiden(["calibrate", folder]);
  expect([code > 0, stderr]).toEqual([true, expect.stringMatching(/nothing was observed under this study's scenario/)]);
});
