import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { load } from "../../loaders/load.js";
import { formatDate, formatDateTime, parseDate } from "../../model/core/time.js";
import { writeExample } from "../../pipeline/example.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { sqlChapter } from "../../pipeline/site/sql.js";
import { stormChapter } from "../../pipeline/storms/chapter.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { problemsOf, scratch, smallStudy, suiden, write } from "../support/studies.js";

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

describe("the terraces example", () => {
  const folder = scratch();
  let run = {};
  beforeAll(async () => {
    await writeExample("terraces", folder);
    run = await runStudy(await prepare(readStudy(folder)));
  });

  test("has Table 6.1's areas, and no warning", async () => {
    const { catchments, thesis, abandonment } = (await stormChapter(run.prepared, run)).json["storm-report"];
    expect(run.prepared.warnings).toEqual([]);
    for (const [i, { basin, ...areas }] of thesis.areas.entries())
      for (const [name, km2] of Object.entries(areas))
        expect(catchments[i][name], `${basin} ${name}`).toBeCloseTo(km2, 2);
    const wet = abandonment
      .filter(({ gauge, antecedent_mm }) => gauge === "abandoned" && antecedent_mm > 70)
      .map((row) => row.peak_m3s_km2);
    expect([wet.length, wet]).toEqual([5, wet.toSorted((a, b) => a - b)]);
  });

  test("with the paper's paddy values, its abandoned basin peaks higher than the cultivated one when wet, and alike when dry", () => {
    const [cultivated, abandoned] = [0, 1].map((gauge) => run.storms.storms.filter((storm) => storm.gauge === gauge));
    const ratios = (test) =>
      abandoned
        .filter(test)
        .map(
          ({ days, simulated }) =>
            simulated.peak_m3s_km2 / cultivated.find((other) => other.days.start === days.start).simulated.peak_m3s_km2,
        );
    expect(Math.min(...ratios(({ antecedentMm }) => antecedentMm > 50))).toBeGreaterThan(1.2);
    expect(Math.abs(median(ratios(({ antecedentMm }) => antecedentMm < 30)) - 1)).toBeLessThan(0.15);
  });

  test("separates each storm's observed and simulated flow by one method", () => {
    const { storms, warnings } = run.storms;
    for (const { separation, observed, simulated } of storms) {
      const clear = [observed, simulated].every((runoff) => runoff.recession_direct_mm >= 0);
      expect(separation).toBe(clear ? "recession" : "horizontal");
      for (const runoff of [observed, simulated]) expect(runoff.direct_mm).toBe(runoff[`${separation}_direct_mm`]);
    }
    expect([new Set(storms.map(({ separation }) => separation)).size, warnings]).toEqual([2, []]);
  });

  test("a storm's runs can go without evapotranspiration, which leaves more flow", async () => {
    write(folder, { "still.yaml": "extends: study.yaml\nstorms: { evapotranspiration: false }\n" });
    const still = await runStudy(await prepare(readStudy(join(folder, "still.yaml"))));
    expect(still.storms.daily).toEqual(run.storms.daily);
    for (const [i, { simulated }] of still.storms.storms.entries())
      expect(simulated.runoff_mm).toBeGreaterThan(run.storms.storms[i].simulated.runoff_mm);
  });

  test("its SQL tables lose the rain with the weather, and the hydrographs with the flow", () => {
    const columns = (withhold) => {
      const prepared = { ...run.prepared, study: { ...run.prepared.study, site: { withhold } } };
      const { tables } = sqlChapter({ ...run, prepared }).json.sql;
      return tables.flatMap(({ name, columns: own }) => own.map((column) => `${name}.${column.name}`));
    };
    const matching = (withhold, pattern) => columns(withhold).filter((name) => pattern.test(name));
    const rain = /^(?!cells|balance).*\..*(rain|precipitation|intensity|antecedent|retention)/;
    expect(matching(["flow"], rain)).toContain("storm_flow.rain_mm");
    expect(matching(["weather"], rain)).toEqual([]);
    expect(matching(["weather"], /observed/)).toContain("storm_flow.observed_m3s");
    expect(matching(["flow"], /observed|error/)).toEqual([]);
  });

  test("suiden topographic-index maps its DEM, and replaces no file", async () => {
    const args = ["topographic-index", join(folder, "dem.tif"), join(folder, "index.tif")];
    expect((await suiden(args)).code).toBe(0);
    const { raster } = await load({ name: "index.tif", bytes: readFileSync(args[2]) });
    expect(median([...raster.bands[0].filter(Number.isFinite)])).toBeCloseTo(7, 0);
    expect((await suiden(args)).stderr).toMatch(/exists, and is left alone/);
  });
});

describe("suiden events", () => {
  // 50 mm in ten hours, and a triangle of 12 mm over 3.6 km², where 1 m³/s is 1 mm/h.
  const rows = Array.from({ length: 24 * 15 }, (_, hour) => {
    const direct = Math.max(0, Math.min((hour - 199) / 10, (223 - hour) / 14));
    return `${formatDateTime(parseDate("2020-06-01") + 60 * (hour + 1))},${hour >= 200 && hour < 210 ? 5 : 0},${0.1 + direct}`;
  });
  const folder = write(scratch(), { "both.csv": `time,Rain (mm),Flow (m3/s)\n${rows.join("\n")}\n` });
  const both = join(folder, "both.csv");

  test("analyses a user's own record, without a study", async () => {
    const { code, stdout, stderr } = await suiden(["events", both, both, "--area-km2", "3.6"]);
    expect(code, stderr).toBe(0);
    expect(readCsv(join(write(folder, { "out.csv": stdout }), "out.csv"))).toMatchObject([
      {
        rain_mm: 50,
        intensity_mm_h: 5,
        antecedent_mm: 0,
        direct_mm: expect.closeTo(12, 6),
        retention_mm: expect.closeTo(38, 6),
      },
    ]);
    expect(stdout).toContain("\n2020-06-09T08:00,");
  });

  /** Runs on the record with some hours' rows changed. */
  const eventsWith = (change, ...options) => {
    const text = `time,Rain (mm),Flow (m3/s)\n${rows.map((row, hour) => change(row.split(","), hour) ?? row).join("\n")}\n`;
    const file = join(write(scratch(), { "site.csv": text }), "site.csv");
    return suiden(["events", file, file, "--area-km2", "3.6", ...options]);
  };

  test("leaves out a storm whose recession has a gap in the rain, and says when", async () => {
    const { stdout, stderr } = await eventsWith(([time, , flow], hour) => (hour === 230 ? [time, "", flow] : null));
    expect(stdout).not.toContain("2020");
    expect(stderr).toMatch(/first at 2020-06-10T15:00.*1 storm \(from 2020-06-09T08:00\)/s);
  });

  test("gives no peak across a gap in the flow, and names the storm", async () => {
    const { stdout, stderr } = await eventsWith(([time, rain], hour) => (hour === 209 ? [time, rain, ""] : null));
    expect(stdout).toContain("\n2020-06-09T08:00,50,5,0,,,,,,,,,,");
    expect(stderr).toMatch(/No observed flow figures at "site" for 1 storm \(from 2020-06-09T08:00\)/);
  });

  test("tells daily records how long a recession must be, and then finds it", async () => {
    const daily = Array.from(
      { length: 14 },
      (_, day) => `2020-06-${10 + day},${day === 3 ? 50 : 0},${day < 3 ? 0.1 : 0.8 ** day}`,
    );
    const file = join(
      write(scratch(), { "days.csv": `date,Rain (mm),Flow (m3/s)\n${daily.join("\n")}\n` }),
      "days.csv",
    );
    const [short, long] = await Promise.all(
      ["96", "120"].map((hours) => suiden(["events", file, file, "--area-km2", "36", "--recession-h", hours])),
    );
    const byRecession = ({ stdout }) => stdout.split("\n")[1].split(",")[5] !== "";
    expect([short, long].map(byRecession)).toEqual([false, true]);
    expect(short.stderr).toMatch(/Set --recession-h to 120/);
    expect(long.stderr).not.toMatch(/--recession-h/);
  });

  test.each([
    [408, 2, /^(?!.*possible)/s],
    [999.9, 1, /"site" at 2020-06-02T01:00 is 999.9, above the 408 mm possible in 60 minutes/],
  ])("with %d mm in an hour finds %i storms", async (mm, count, message) => {
    const { stderr } = await eventsWith(([time, , flow], hour) => (hour === 24 ? [time, mm, flow] : null));
    expect(stderr).toContain(`${count} storms in steps`);
    expect(stderr).toMatch(message);
  });

  test("warns of an area that cannot be right, and refuses a file without flow", async () => {
    expect((await suiden(["events", both, both, "--area-km2", "0.36"])).stderr).toMatch(/more direct runoff than rain/);
    const rain = join(smallStudy(), "weather/all.csv");
    expect((await suiden(["events", rain, rain, "--area-km2", "1"])).stderr).toMatch(/has no discharge_m3s/);
  });
});

test("storms need short rain records and a daily run", async () => {
  const problems = await problemsOf(smallStudy({ storms: {}, time_step_min: 60 }));
  expect(problems).toMatch(/storms start from a daily run/);
  expect(problems).toMatch(/every hour or finer/);
});

describe("a study's storms", () => {
  const JUNE = parseDate("2020-06-01");
  const table = (heading, count, rowAt) =>
    `${heading}\n${Array.from({ length: count }, (_, i) => rowAt(i))
      .filter(Boolean)
      .join("\n")}\n`;
  const hours = (heading, id, valueAt) =>
    table(
      heading,
      24 * 30,
      (hour) => valueAt(hour) !== null && `${id},${formatDateTime(JUNE + 60 * (hour + 1))},${valueAt(hour)}`,
    );
  const days = (variable, id, valueOn) =>
    table(
      `station,date,${variable}`,
      30,
      (day) => valueOn(day) !== null && `${id},${formatDate(JUNE + 1440 * day)},${valueOn(day)}`,
    );
  /** 40 mm from 08:00 to 12:00, on 9 and 21 June. */
  const rainAt = (hour) => ([200, 488].some((first) => hour >= first && hour < first + 4) ? 10 : 0);
  const hourlyRain = (valueAt) => hours("station,time,precipitation_mm", "a", valueAt);

  async function stormsOf(files, settings = {}) {
    const study = smallStudy(
      { storms: {}, period: { warmup_years: 0 }, parameters: { precipitation_gradient_per_km: 0 }, ...settings },
      {
        "weather/all.csv": days("temperature_c", "a", () => 20),
        "weather/rain.csv": hourlyRain(rainAt),
        "flow.csv": hours("gauge,time,discharge_m3s", "g", () => 1),
        ...files,
      },
    );
    return (await runStudy(await prepare(readStudy(study)))).storms;
  }

  test.each([201, 230])("leave out one whose rain was filled in hour %i", async (gap) => {
    const { storms, warnings } = await stormsOf(
      { "weather/rain.csv": hourlyRain((hour) => (hour === gap ? null : rainAt(hour))) },
      { fill: { precipitation_mm: "zero" } },
    );
    expect(storms.map(({ first }) => first)).toEqual([6 * 488]);
    expect(warnings).toEqual([expect.stringMatching(/"g": 1 storm \(from 2020-06-09T08:00\)/)]);
  });

  test("are not scored across a gap at the peak", async () => {
    const flow = hours("gauge,time,discharge_m3s", "g", (hour) => (hour === 203 ? null : 1));
    const { storms, warnings } = await stormsOf({ "flow.csv": flow });
    expect(storms.map(({ relativeErrorPct }) => Number.isNaN(relativeErrorPct))).toEqual([true, false]);
    expect(warnings).toEqual([expect.stringMatching(/No observed flow figures at "g" for 1 storm/)]);
  });

  test("take impossible rain for a gap", async () => {
    const rain = hourlyRain((hour) => (hour === 24 ? 999.9 : rainAt(hour)));
    await expect(stormsOf({ "weather/rain.csv": rain })).rejects.toThrow(
      /No station has precipitation_mm for 2020-06-02/,
    );
  });

  const dailyRain = (id, mm) => days("precipitation_mm", id, (day) => (day === 8 || day === 20 ? mm : 0));
  const stations = `id,lon,lat,elevation\na,${pixel(6, 2)},280\nb,${pixel(6, 12)},280\n`;

  test("are the same with a daily gauge beside the hourly one", async () => {
    const { storms, warnings } = await stormsOf({ "stations.csv": stations, "weather/b.csv": dailyRain("b", 40) });
    const storm = { rainMm: expect.closeTo(40, 6), intensityMmH: expect.closeTo(10, 6) };
    expect([storms, warnings]).toMatchObject([
      [
        { first: 6 * 200, ...storm },
        { first: 6 * 488, ...storm },
      ],
      [],
    ]);
  });

  test.each([
    ["the record turns daily", { "weather/a.csv": dailyRain("a", 40) }, null],
    ["the hourly gauge stays dry", { "stations.csv": stations, "weather/b.csv": dailyRain("b", 80) }, 0],
  ])("leave out one whose timing is unknown, since %s", async (_, files, later) => {
    const rain = hourlyRain((hour) => (hour < 24 * 15 ? rainAt(hour) : later));
    const { storms, warnings } = await stormsOf({ ...files, "weather/rain.csv": rain });
    expect(storms.map(({ first }) => first)).toEqual([6 * 200]);
    expect(warnings).toEqual([expect.stringMatching(/"g": 1 storm \(from 2020-06-21T00:00\)/)]);
  });
});
