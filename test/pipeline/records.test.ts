import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { jmaDaily, jmaMaster, mlitDailyFlow } from "../../data/examples/downloads.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";
import { DAYS, dateOf, flowCsv, problemsOf, smallStudy, suiden, warningsOf, weatherCsv } from "../support/studies.js";

const prepared = (settings, files) => prepare(readStudy(smallStudy(settings, files)));
const DATES = Array.from({ length: DAYS }, (_, day) => dateOf(day));
const download = (name, { at = "2006/01/15 09:00:00", dates = DATES, mm = "2" } = {}) =>
  jmaDaily(at, dates, [
    { name, elements: { "降水量の合計(mm)": dates.map(() => mm), "平均気温(℃)": dates.map(() => "10") } },
  ]);
const entry = (number, name, lon, lat) => ({ number, name, lon, lat, elevationM: 100 });

describe("a download's station", () => {
  const withMaster = (...entries) => ({
    "stations.csv": jmaMaster("新潟", entries),
    "weather/all.csv": download("金山"),
  });

  test("is the one of its name near the basin, and the list's others raise no warning", async () => {
    const basin = await prepared(
      {},
      withMaster(entry(1, "金山", 142.4, 43.1), entry(2, "金山", 138.1, 37.2), entry(3, "銀山", 138, 37)),
    );
    expect(basin.setup.forcing.stations).toMatchObject([{ id: "2", name: "金山", lon: 138.1, windHeightM: 10 }]);
    expect(warningsOf(basin)).toEqual([]);
  });

  test("is refused by name if two lie near, until the study lists it", async () => {
    const files = withMaster(entry(1, "金山", 138.3, 37.2), entry(2, "金山", 138, 37));
    expect(await problemsOf(smallStudy({}, files))).toMatch(
      /"金山" is the name of several stations: 1 \(2\d km.*2 \(2\d km/,
    );
    const settled = await prepared(
      { stations: ["stations.csv", "own.csv"] },
      { ...files, "own.csv": "id,lon,lat,elevation\n金山,138,37,5\n" },
    );
    expect(settled.setup.forcing.stations).toMatchObject([{ id: "金山", lat: 37 }]);
  });

  test("is not taken for the one of its name in another prefecture", async () => {
    const file =
      "ダウンロードした時刻：2021/07/31 11:20:33\n\n,富山,富山\n,金山,金山\n年月日,降水量の合計(mm),平均気温(℃)\n2004/1/1,9,3\n";
    expect(
      await problemsOf(smallStudy({}, { ...withMaster(entry(2, "金山", 138.1, 37.2)), "weather/all.csv": file })),
    ).toMatch(/"金山" lies in 富山, where/);
  });

  test("stands where its history had it at the start, and a later move is reported", async () => {
    const rows = [
      "1,金山,37.30,138.0,50,1980-01-01,1",
      "1,金山,37.25,138.0,100,2000-01-01,1",
      "2,金山,37.22,138.0,300,2004-06-01,2",
    ];
    const history = `Station Number,Station Name,Latitude_Precipitation,Longitude_Precipitation,Altitude_Precipitation,Start Date,Old Station Number\n${rows.join("\n")}\n`;
    const basin = await prepared({}, { "stations.csv": history, "weather/all.csv": download("金山") });
    expect(basin.setup.forcing.stations).toMatchObject([{ lat: 37.25, elevationM: 100 }]);
    expect(warningsOf(basin)).toEqual([expect.stringMatching(/"金山" moved on 2004-06-01, by 3.3 km/)]);
  });

  sharedTest("is found in JMA's real lists, all at once", async () => {
    const basin = await prepared(
      { stations: shared("formats/jma-stations/*") },
      { "weather/all.csv": download("高田") },
    );
    expect(basin.setup.forcing.stations).toMatchObject([{ id: "54651", elevationM: 13, windHeightM: 16.6 }]);
  });

  test("of months is refused as forcing, with the reason", async () => {
    const monthly =
      "ダウンロードした時刻：2021/07/31 11:20:33\n\n,a,a\n年月,降水量の合計(mm),平均気温(℃)\n2004/1,90,3\n";
    expect(await problemsOf(smallStudy({}, { "weather/monthly.csv": monthly }))).toMatch(
      /monthly\.csv holds monthly values.*Download daily/,
    );
  });
});

describe("where files overlap", () => {
  const rainOn = ({ setup }, day) => setup.forcing.series.precipitation_mm.values[day];

  test("the later download wins whatever its name, a user's table beats both, and each conflict is listed", async () => {
    const files = {
      "weather/all.csv": download("a", { at: "2007/01/01 09:00:00", dates: DATES.slice(0, 3), mm: "5" }),
      "weather/older.csv": download("a"),
      "weather/0-mended.csv": `station,date,rain\na,${dateOf(2)},9\n`,
    };
    const study = smallStudy({}, files);
    const basin = await prepare(readStudy(study));
    expect([0, 2, 3].map((day) => rainOn(basin, day))).toEqual([5, 9, 2]);
    expect(warningsOf(basin)[0]).toMatch(
      /weather\/all\.csv overrides weather\/older\.csv in 3 values, first: .* is 5, not 2/,
    );
    await suiden(["run", study]);
    expect(readCsv(join(study, "results/conflicts.csv")).map((row) => [row.kept, row.dropped, row.kept_file])).toEqual([
      ...Array(3).fill([5, 2, "weather/all.csv"]),
      [9, 5, "weather/0-mended.csv"],
    ]);
  });

  test("a confirmed value beats a later one that is merely usable, and flags reach the results", async () => {
    const later = `ダウンロードした時刻：2010/01/01 09:00:00\n\n,a\n年月日,降水量の合計(mm)\n${[0, 1].map((day) => `${dateOf(day)},7 )`).join("\n")}\n`;
    const study = smallStudy({}, { "weather/all.csv": download("a"), "weather/later.csv": later });
    expect(rainOn(await prepare(readStudy(study)), 0)).toBe(2);
    await suiden(["run", study]);
    expect(readCsv(join(study, "results/flags.csv"))).toMatchObject([
      { station: "a", flag: "usable", values: 2, file: "weather/later.csv" },
    ]);
  });
});

describe("flow", () => {
  const stages = (rows) => ({ "flow.csv": `gauge,time,stage_m\n${rows.join("\n")}\n` });
  const hours = (day, stageAt) =>
    Array.from({ length: 24 }, (_, hour) => `g,${dateOf(day)} ${hour + 1}:00,${stageAt(hour)}`);

  test("of a .dat file finds its gauge by name", async () => {
    const files = {
      "gauges.csv": `id,name,lon,lat\ng,乙橋,${pixel(6, 15)}\n`,
      "flow.csv": mlitDailyFlow("甲川", { code: "123", name: "乙橋" }, 2004, Array(366).fill(0.25)),
    };
    expect((await prepared({}, files)).gauges[0].observedM3s[100]).toBe(0.25);
  });

  test("comes from each hour's stage by the curve of its dates and range, before the day is averaged", async () => {
    const ratings = {
      g: [
        { end: dateOf(0), a: 10, b: -0.5 },
        { start: dateOf(1), end: dateOf(1), a: 2, b: 0, up_to_m: 1 },
        { start: dateOf(1), end: dateOf(1), a: 8, b: -0.5, up_to_m: 3 },
        {
          start: dateOf(2),
          points: [
            [0, 0],
            [2, 10],
          ],
        },
      ],
    };
    const basin = await prepared(
      { ratings },
      stages([
        ...hours(0, (hour) => (hour % 2 ? 1.5 : 0.2)),
        ...hours(1, (hour) => (hour % 2 ? 1 : 2.5)),
        ...hours(2, () => 0.5),
        ...hours(3, () => 2.1),
      ]),
    );
    expect([...basin.gauges[0].observedM3s.subarray(0, 4)]).toEqual([
      expect.closeTo(5, 9),
      expect.closeTo(17, 9),
      2.5,
      Number.NaN,
    ]);
    expect(warningsOf(basin)).toEqual([expect.stringMatching(/No rating of "g" covers 24 of its stages, first 2.1 m/)]);
  });

  test("that looks monthly is reported", async () => {
    const basin = await prepared({}, { "flow.csv": flowCsv((day) => (dateOf(day).endsWith("-01") ? 0.3 : "")) });
    expect(warningsOf(basin)).toEqual([expect.stringMatching(/only on the first of each month/)]);
  });

  test("that was measured beats that from a stage", async () => {
    const files = { ...stages(hours(0, () => 1)), "daily.csv": flowCsv(() => 0.4) };
    expect(
      (await prepared({ flow: ["flow.csv", "daily.csv"], ratings: { g: { a: 1, b: 0 } } }, files)).gauges[0]
        .observedM3s[0],
    ).toBe(0.4);
  });

  test.each([
    [{ h: { a: 1, b: 0 } }, /ratings\.h is no gauge/],
    [{ g: { a: 1 } }, /needs a and b, or else points/],
    [
      {
        g: [
          { a: 1, b: 0 },
          { a: 2, b: 0 },
        ],
      },
      /two curves for the same stages/,
    ],
  ])("the rating %j is refused", async (ratings, message) => {
    expect(await problemsOf(smallStudy({ ratings }))).toMatch(message);
  });
});

test("a likely wrong unit is reported with its place", async () => {
  const tenths = weatherCsv().replace(/^(a,[^,]+),([^,]+)/gm, (_, start, mm) => `${start},${10 * mm}`);
  const basin = await prepared({}, { "weather/all.csv": tenths, "flow.csv": flowCsv(() => 400) });
  expect(warningsOf(basin)).toEqual([
    expect.stringMatching(/weather\/all\.csv, line 2: precipitation_mm .* tenths of a millimetre/),
    expect.stringMatching(/flow\.csv, line 2: the discharge of "g" makes \d+ mm a year/),
  ]);
});

test("hours make a day's rain only if all are there, and its temperature if most are", async () => {
  const hours = (day, count) =>
    Array.from({ length: 24 }, (_, hour) => `a,${dateOf(day)} ${hour + 1}:00,${hour < count ? "1,10" : ","}`);
  const table = `station,time,rain,temp\n${[...hours(0, 24), ...hours(1, 23), ...hours(2, 19), ...hours(3, 24)].join("\n")}\n`;
  const problems = await problemsOf(smallStudy({}, { "weather/all.csv": table }));
  expect(problems).toMatch(`precipitation_mm for ${dateOf(1)} to ${dateOf(2)}.`);
  expect(problems).toMatch(`temperature_c for ${dateOf(2)}.`);
});

test("tables.files settles what one file leaves open", async () => {
  const rows = (value) => DATES.map((date) => `${date},${value}`).join("\n");
  const files = { "weather/all.csv": `date,a\n${rows(0.3)}\n`, "weather/t.csv": `date,temp\n${rows(8)}\n` };
  const { setup } = await prepared(
    { tables: { files: { "all.*": { variable: "rain (cm)" }, "weather/t.csv": { station: "a" } } } },
    files,
  );
  expect(["precipitation_mm", "temperature_c"].map((variable) => setup.forcing.series[variable].values[0])).toEqual([
    3, 8,
  ]);
});

test("a file beyond the limit is refused unread", async () => {
  const study = smallStudy();
  truncateSync(join(study, "flow.csv"), 2 ** 30 + 1);
  expect(await problemsOf(study)).toMatch(/flow\.csv is over 1024 MB/);
});

test("reservoir records and snow surveys are set beside the results", async () => {
  const study = smallStudy(
    {
      irrigation: { reservoirs: { dam: { name: "甲ダム", at: pixel(6, 6), capacity_m3: 1e5 } } },
      reservoir_records: "dam.csv",
      snow_surveys: "snow.csv",
    },
    {
      "dam.csv": `ダム名,日付,貯水量(千m3),放流量(m3/s)\n甲ダム,${dateOf(1)},80,0.2\n`,
      "snow.csv": `site,lon,lat,date,積雪水量(mm)\nhill,${pixel(1, 1)},2004-01-30,55\na,,,2004-01-30,40\nfar,139,38,2004-01-30,9\n`,
    },
  );
  const { code, stderr } = await suiden(["run", study]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/outside the basin are left out: "far"/)]);
  expect(readCsv(join(study, "results/reservoirs.csv"))[1]).toMatchObject({
    observed_storage_m3: 80_000,
    observed_release_m3s: 0.2,
    observed_inflow_m3s: null,
  });
  const [hill, valley] = readCsv(join(study, "results/snow_surveys.csv"));
  expect([hill.observed_swe_mm, valley.observed_swe_mm]).toEqual([55, 40]);
  expect(hill.simulated_swe_mm).toBeGreaterThan(valley.simulated_swe_mm);
});
