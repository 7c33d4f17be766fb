/** Cropping, rights, records of operation and farm ponds, from a study file. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { calendarDay } from "../../model/core/time.js";
import { openStudy } from "../../pipeline/library/index.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { DAYS, dateOf, problemsOf, scratch, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

const DAM = { at: pixel(6, 3), capacity_m3: 2e5, serves: "main" };

function studyWith({ dam, weir, district, ...more } = {}, settings = {}, files = {}) {
  const irrigation = {
    reservoirs: { dam: { ...DAM, ...dam } },
    weirs: { main: { at: pixel(6, 7), name: "上の堰", ...weir } },
    districts: { main: { area_ha: 33, ...district } },
    ...more,
  };
  return smallStudy({ version: 2, land_use: { shares: { paddy: 0.3 } }, irrigation, ...settings }, files);
}
const prepared = (...given) => prepare(readStudy(studyWith(...given)));
const warned = async (...given) => warningsOf(await prepared(...given)).join("\n");
const open = (folder, keys = {}) => openStudy(folder, keys, { warn() {} });
const rowsOf = (result, name) =>
  result
    .table(name)
    .toArray()
    .map((row) => row.toJSON());
const series = (heading, id, valueOn) =>
  `${heading}\n${Array.from({ length: DAYS }, (_, day) => `${id},${dateOf(day)},${valueOn(day)}`).join("\n")}\n`;

describe("a crop", () => {
  const cropWith = (crop) => ({ district: { cropping: [{ crops: [crop] }] } });

  test("counts its season and stages from transplanting, so that one date moves them all", async () => {
    const cropOf = async (transplant) => {
      const keys = { transplant, growing_d: 110, calendar: [{ from_d: 40, to_d: 49, drained: true }] };
      const [{ season, calendar }] = (await prepared(cropWith(keys))).setup.works.districts[0].croppings[0].crops;
      return [season.first, season.last, calendar[0].first, calendar[0].last];
    };
    const days = (...dates) => dates.map(([month, day]) => calendarDay(month, day));
    expect(await cropOf("05-10")).toEqual(days([4, 30], [9, 6], [6, 19], [6, 28]));
    expect(await cropOf("12-05")).toEqual(days([11, 25], [4, 3], [1, 14], [1, 23]));
  });

  test.each([
    [cropWith({ growing_d: 100 }), /main.cropping.0.crops.0 needs transplant/],
    [cropWith({ transplant: "05-10", harvest: "09-01", growing_d: 100 }), /both harvest and growing_d/],
    [cropWith({ transplant: "05-10", calendar: [{ from_d: 150, to_d: 160 }] }), /calendar line 1 outside its season/],
    [cropWith({ transplant: "05-10", calendar: [{ from_d: 5 }] }), /needs either start and end, or from_d/],
    [{ district: { cropping: [{ crops: [{ transplant: "05-10" }, { transplant: "08-20" }] }] } }, /crops that overlap/],
    [{ district: { cropping: [{ share: 0.7, crops: [] }] } }, /shares that sum to 1/],
    [{ district: { cropping: [{ water: "flood", crops: [] }] } }, /water: flood and flood_mm_d together/],
    [{ releases: "next_day" }, /next_day needs demand: planned/],
    [{ weir: { impose: true } }, /weirs.main.impose needs intake_m3s of "main"/],
    [{ dam: { evaporation_factor: 1 } }, /no levels to give its surface/],
    [
      {
        dam: {
          levels: [
            [10, 5],
            [9, 2e5],
          ],
        },
      },
      /both rising/,
    ],
  ])("%j is refused", async (keys, message) => {
    expect(await problemsOf(studyWith(keys))).toMatch(message);
  });
});

describe("a setting that would do nothing", () => {
  test.each([
    [{ dam: { upper_m3: 1e5 } }, {}, /never holds more than the 100000 m³ of its upper_m3/],
    [{ effective_rain: { share: 0.7 } }, {}, /effective_rain has no effect/],
    [{ weir: { priority: 1 } }, {}, /priority has no effect/],
    [{ weir: { right_year_start: "04-01" } }, {}, /right_year_start has no effect/],
    [{ weir: { capacity_m3s: 0.05 } }, {}, /needs 0.\d+ m³\/s for puddling, but its weirs can take only 0.05/],
    [{ weir: { right_m3s: { "04-01": 0.02, "05-20": 5 } } }, {}, /but its rights allow only 0.02/],
    [{ dam: { capacity_m3: 3000 } }, {}, /holds only 3000 m³, but has landed on a river that drains/],
    [{}, { parameters: { unit_requirement_mm_d: 20 } }, /do not use unit_requirement_mm_d/],
    [{ district: { cropping: [{ crops: [] }] } }, { model: "hru" }, /runs without irrigation.districts.main.cropping/],
  ])("is named: %j", async (keys, settings, message) => {
    expect(await warned(keys, settings)).toMatch(message);
  });

  test("is named for initial_m3 beside initial_state, and nothing is named for a plain study", async () => {
    const folder = studyWith({ dam: { initial_m3: 1e5 } });
    const first = await (await open(folder, { period: { end: "2004-06-30" } })).run();
    expect(warningsOf(first)).toEqual([]);
    await first.write(join(folder, "first"));
    const { warnings } = await (await open(folder, { initial_state: "first/state.json" })).check();
    expect(warnings.join()).toContain("dam.initial_m3 has no effect");
  });
});

describe("a gauge at a dam", () => {
  const gauged = (side) => {
    const files = { "gauges.csv": `id,lon,lat,side\ng,${pixel(6, 15)},\nat,${pixel(6, 3)},${side}\n` };
    return studyWith({ dam: { maintenance_m3s: 0.02 } }, {}, files);
  };

  test.each([
    ["above", "inflow_m3s"],
    ["下流", "outflow_m3s"],
  ])("on the side %s measures %s", async (side, column) => {
    const result = await (await open(gauged(side))).run();
    const total = (rows, name) => rows.reduce((sum, row) => sum + row[name], 0);
    const flow = rowsOf(result, "flow").filter(({ gauge }) => gauge === "at");
    const dam = rowsOf(result, "reservoirs");
    const misfit = (name) =>
      total(
        flow.map((row, i) => ({ m3s: Math.abs(row.simulated_m3s - dam[i][name]) })),
        "m3s",
      );
    expect(misfit(column)).toBeLessThan(misfit(column === "inflow_m3s" ? "outflow_m3s" : "inflow_m3s"));
    expect(result.warnings.join()).not.toContain("stands at the dam");
  });

  test("is asked for its side, and a wrong word is refused", async () => {
    expect((await (await open(gauged(""))).check()).warnings.join()).toMatch(/gauge "at".* stands at the dam "dam"/);
    expect(await problemsOf(gauged("left"))).toMatch(/line 3: side is "left". Write above or below/);
  });

  test("check gives a dam one catchment", async () => {
    const { stdout } = await suiden(["check", studyWith()]);
    const [asPoint, asReservoir] = [/^dam +dam +\d+ +([\d.]+)/m, /^dam +main +[\d.]+ +([\d.]+)/m].map(
      (row) => +row.exec(stdout)[1],
    );
    expect(asPoint).toBeCloseTo(asReservoir, 1);
  });
});

describe("records of operation", () => {
  test("of intakes are read by the weir's name, compared, imposed, and calibrated to", async () => {
    const unlimited = { dam: { capacity_m3: 1e8 } };
    const truth = await (await open(studyWith(unlimited))).run({ parameters: { irrigation_efficiency: 0.8 } });
    const taken = new Map(
      rowsOf(truth, "weirs").map((row) => [new Date(row.time).toISOString().slice(0, 10), row.intake_m3s]),
    );
    const files = {
      "intakes.csv": series("頭首工,年月日,取水量(m3/s)", "上の堰", (day) => taken.get(dateOf(day)) ?? 0),
    };
    const calibration = { against: "intake", parameters: { irrigation_efficiency: true } };
    const folder = studyWith(unlimited, { intake_records: "intakes.csv", calibration }, files);
    const scoreOf = (result, name) => rowsOf(result, "operation_scores").find(({ metric }) => metric === name);

    const compared = await (await open(folder)).run();
    expect(rowsOf(compared, "weirs").map((row) => row.observed_intake_m3s)).toEqual([...taken.values()]);
    expect(scoreOf(compared, "pbias").value).toBeCloseTo(100 * (1 - 0.8 / 0.6), 6);
    const imposing = await open(folder, { irrigation: { weirs: { main: { impose: true } } } });
    expect(scoreOf(await imposing.run(), "nse")).toMatchObject({ value: expect.closeTo(1, 9), imposed: 1 });
    const warmer = { irrigation: { weirs: { main: { impose: true } } }, scenario: { temperature_c: 2 } };
    expect((await (await open(folder, warmer)).check()).warnings.join()).toContain("cannot change that intake");
    await expect(imposing.calibrate({ runs: 5 })).rejects.toThrow(/intake_m3s that are not imposed/);
    const { fitted } = await (await open(folder)).calibrate({ runs: 40, workers: 1 });
    expect(fitted.irrigation_efficiency).toBeCloseTo(0.8, 1);
  });

  test("of levels become storage, and are fitted together with the flow", async () => {
    const files = { "dam.csv": series("ダム,年月日,貯水位(m)", "dam", (day) => 105 + (day % 5)) };
    const dam = {
      levels: [
        [100, 0],
        [110, 2e5],
      ],
    };
    const settings = {
      reservoir_records: "dam.csv",
      calibration: { against: ["flow", "storage"], parameters: { slow_share: true } },
    };
    const result = await (await open(studyWith({ dam }, settings, files))).calibrate({ runs: 3, workers: 1 });
    const rows = rowsOf(result, "reservoirs");
    expect(rows.slice(0, 2).map((row) => row.observed_storage_m3)).toEqual([1e5, 1.2e5]);
    expect(rows[0].level_m).toBeCloseTo(100 + rows[0].storage_m3 / 2e4, 9);
    expect(await warned({}, { reservoir_records: "dam.csv" }, files)).toMatch(/the level of "dam" is not used/);
  });
});

test("farm ponds come from a table in Japanese units, and stay off the river", async () => {
  const rows = [
    [pixel(2, 13), 30, 0.2, 10],
    [pixel(2, 14), 5, 0.1, 4],
    [[139, 36], 1, 0.1, 1],
  ];
  const table = `名称,経度,緯度,総貯水量(千m3),流域面積(km2),かんがい受益面積(ha)\n${rows.map((row, i) => `池${i},${row}`).join("\n")}\n`;
  const study = await prepared({ ponds: "ponds.csv" }, {}, { "ponds.csv": table });
  expect(study.irrigation.layout.ponds).toEqual({
    count: 2,
    capacityM3: 35_000,
    catchmentKm2: expect.closeTo(0.3, 9),
    servedHa: expect.closeTo(14, 9),
  });
  expect(warningsOf(study)).toEqual(["1 of the 3 farm ponds lie outside the basin, and are left out."]);
});

test.each([
  [1, ["dam", "池"]],
  [2, ["dam"]],
])("a pond in a layer of dams is named, and version %d has the reservoirs %j", async (version, ids) => {
  const pond = {
    type: "Feature",
    properties: { id: "池", capacity_m3: 3000 },
    geometry: { type: "Point", coordinates: pixel(6, 11) },
  };
  const files = { "dams.geojson": JSON.stringify({ type: "FeatureCollection", features: [pond] }) };
  const { setup, warnings } = await prepared({ gis: { dams: "dams.geojson" } }, { version }, files);
  expect(setup.works.reservoirs.map(({ id }) => id)).toEqual(ids);
  expect(warnings.join()).toContain('"池" holds only 3000 m³');
});

test("a run of 43 days is never given as a year", async () => {
  const { stdout } = await suiden(["run", studyWith({}, { period: { start: "2004-07-01", end: "2004-08-12" } })]);
  expect(stdout).toMatch(/mm in 43 days[\s\S]*2004-07-01, 43 days only/);
  expect(stdout).not.toContain("a year");
});

describe("suiden reservoir", () => {
  /** Synthetic: a reservoir that passes a twentieth of its storage a day, with an inflow that is sometimes negative. */
  function records(lastRecorded = Number.POSITIVE_INFINITY) {
    let storedM3 = 2e6;
    const rows = Array.from({ length: 1461 }, (_, day) => {
      const inflowM3s = Number(
        (1.2 + Math.sin(day / 58.1) + 0.6 * Math.sin(day / 3.7) * Math.sin(day / 41)).toFixed(3),
      );
      const releaseM3s = storedM3 / 20 / 86_400;
      storedM3 += (inflowM3s - releaseM3s) * 86_400;
      return `dam,${dateOf(day - 730)},${inflowM3s},${day > lastRecorded ? "," : `${releaseM3s},${storedM3}`}`;
    });
    return `reservoir,date,inflow_m3s,release_m3s,storage_m3\n${rows.join("\n")}\n`;
  }
  const learn = async (text, until = dateOf(365)) => {
    const folder = write(scratch(), { "records.csv": text });
    const ended = await suiden([
      "reservoir",
      join(folder, "records.csv"),
      "--fit-until",
      until,
      "--out",
      join(folder, "out"),
    ]);
    return {
      ...ended,
      read: (name) => readFileSync(join(folder, "out", name), "utf8"),
      rows: (name) => readCsv(join(folder, "out", name)),
    };
  };

  test("learns a rule that later records never touch, and its keys give the same run in a study", async () => {
    const [whole, blind] = [await learn(records()), await learn(records(1095))];
    expect([whole.stderr, blind.stderr]).toEqual(["", ""]);
    const tested = whole.rows("scores.csv").filter((row) => row.period === "validation" && row.metric === "nse");
    expect(Math.min(...tested.filter(({ method }) => method === "rule").map(({ value }) => value))).toBeGreaterThan(
      0.95,
    );
    expect(blind.read("rules.yaml")).toBe(whole.read("rules.yaml"));
    const free = (run) => run.rows("reservoirs.csv").filter(({ period }) => period === "validation");
    expect(free(blind).map((row) => row.storage_m3)).toEqual(free(whole).map((row) => row.storage_m3));
    expect(Math.min(...whole.rows("reservoirs.csv").map((row) => row.inflow_m3s))).toBeLessThan(0);

    const keys = parse(whole.read("rules.yaml")).irrigation.reservoirs.dam;
    const initial_m3 = Math.min(keys.capacity_m3, whole.rows("reservoirs.csv")[1095].observed_storage_m3);
    const dam = { ...keys, serves: false, initial_m3, impose: "inflow" };
    const settings = { reservoir_records: "dam.csv", period: { start: dateOf(366), warmup_years: 0 } };
    const result = await (await open(studyWith({ dam }, settings, { "dam.csv": records() }))).run();
    expect(rowsOf(result, "reservoirs").map((row) => row.outflow_m3s)).toEqual(
      free(whole).map((row) => expect.closeTo(row.outflow_m3s, 6)),
    );
  });

  test.each([
    [records(), dateOf(-400), /a rule needs 730/],
    [records(), "2004-02-30", /must be a date that exists/],
    [records(1000), dateOf(365), /no storage in the week up to/],
    ["date,inflow_m3s\n2004-01-01,2\n", dateOf(0), /needs a date, storage_m3, inflow_m3s and release_m3s/],
  ])("refuses records that cannot give a rule (%#)", async (text, until, message) => {
    expect(await learn(text, until)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
  });
});
