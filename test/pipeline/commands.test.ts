import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { beforeAll, describe, expect, test } from "vitest";
import { readCsv } from "../support/shared.js";
import { scratch, smallStudy, snapshot, suiden, suidenProcess, weatherCsv, write } from "../support/studies.js";

describe("suiden run", () => {
  const study = smallStudy({
    calibration: { start: "2003-10-01", end: "2004-09-30" },
    validation: { start: "2004-10-01", end: "2005-09-30" },
  });
  const out = join(scratch(), "out");
  const before = snapshot(study);
  const text = (name) => readFileSync(join(out, name), "utf8");
  let printed = {};
  beforeAll(async () => {
    printed = await suidenProcess(["run", study, "--out", out]);
  });

  test("prints scores and the balance, and writes nothing beside the study", () => {
    expect(printed).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/validation[\s\S]*synthetic[\s\S]*Water balance/),
    });
    expect(snapshot(study)).toEqual(before);
  });

  test("writes the tables of the contract, alike as CSV and Arrow", () => {
    expect(text("flow.csv")).toMatch(/^gauge,time,simulated_m3s,observed_m3s\ng,2003-10-01,[\d.]+,0.3\n/);
    expect(text("scores.csv")).toMatch(/^gauge,period,metric,value\ng,all,nse,/);
    expect(readCsv(join(out, "scores.csv"))).toHaveLength(3 * 8);
    const balance = readCsv(join(out, "balance.csv"));
    expect(Object.keys(balance[0])).toEqual(
      expect.arrayContaining([
        "year",
        "precipitation_mm",
        "evapotranspiration_mm",
        "outflow_mm",
        "storage_change_mm",
        "residual_mm",
      ]),
    );
    expect(
      tableFromIPC(readFileSync(join(out, "balance.arrow")))
        .toArray()
        .map((row) => row.toJSON()),
    ).toEqual(balance);
  });

  test("records the hash of every input and table, and no path of this machine", () => {
    const manifest = JSON.parse(text("manifest.json"));
    const hash = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");
    expect(manifest).toMatchObject({ cells: 12, steps: 731, area_km2: expect.closeTo(12.3, 1), synthetic: true });
    expect(manifest.inputs).toEqual(
      Object.fromEntries(Object.keys(before).map((name) => [name, hash(join(study, name))])),
    );
    for (const [name, recorded] of Object.entries(manifest.files)) expect(hash(join(out, name))).toBe(recorded);
    expect(text("manifest.json")).not.toContain(study);
  });

  test("gives the same bytes in another time zone and locale", async () => {
    const other = join(scratch(), "out");
    await suiden(["run", study, "--out", other], { TZ: "Pacific/Kiritimati", LC_ALL: "de_DE.UTF-8" });
    expect(snapshot(other)).toEqual(snapshot(out));
  });

  test("continues from a saved state as if unbroken", async () => {
    const [first, second] = [smallStudy({ period: { end: "2004-12-15" } }), join(scratch(), "out")];
    await suiden(["run", first]);
    await suiden(["run", smallStudy({ initial_state: join(first, "results/state.json") }), "--out", second]);
    const rest = readFileSync(join(second, "flow.csv"), "utf8").split("\n").slice(1);
    expect(rest[0]).toMatch(/^g,2004-12-16/);
    expect(text("flow.csv").split("\n").slice(-rest.length)).toEqual(rest);
  });

  test.each([
    ["a wrong CRS", { terrain: { crs: "EPSG:6677" } }, {}, /dem.tif: the CRS EPSG:6677 is in metres/],
    ["a gauge off the DEM", {}, { "gauges.csv": "id,lon,lat\ng,140,35\n" }, /gauge "g".*off the DEM/],
    [
      "a station without a position",
      {},
      { "stations.csv": "id,lon,lat,elevation\na,,,5\n" },
      /stations.csv, line 2: "a" has no position/,
    ],
    ["a truncated file", {}, { "weather/all.csv": weatherCsv().slice(0, -14) }, /all.csv, line 732.*cut off/],
    ["a mistyped key", { guages: "gauges.csv" }, {}, /Did you mean "gauges"/],
  ])("with %s gives a clear error, and the earlier results survive", async (_, settings, files, message) => {
    const earlier = snapshot(out);
    const { code, stderr } = await suiden(["run", smallStudy(settings, files), "--out", out]);
    expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(snapshot(out)).toEqual(earlier);
  });

  test("never replaces a folder that is not its own, and keeps what a user added to one that is", async () => {
    const theirs = write(scratch(), { "manifest.json": "{}", "flow.csv": "mine" });
    expect(await suiden(["run", study, "--out", theirs])).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/left alone/),
    });
    expect(snapshot(theirs)).toEqual({ "flow.csv": "mine", "manifest.json": "{}" });
    write(out, { "notes/today.txt": "keep" });
    expect((await suiden(["run", study, "--out", out])).code).toBe(0);
    expect(text("notes/today.txt")).toBe("keep");
  });
});

test("suiden check shows coverage and gaps, and writes nothing", async () => {
  const study = smallStudy({}, { "weather/all.csv": weatherCsv((day) => day !== 40) });
  const { code, stdout, stderr } = await suidenProcess(["check", study]);
  expect([code, stdout, stderr]).toEqual([
    1,
    expect.stringMatching(/a +precipitation_mm +99.8 % +2003-11-10/),
    expect.stringMatching(/precipitation_mm.*\n.*temperature_c/),
  ]);
  expect(existsSync(join(study, "results"))).toBe(false);
});

test("suiden read prints series, places and rasters in their documented forms", async () => {
  const study = smallStudy(
    {},
    { "few.csv": "station,date,pet_mm,wind_ms\n=1+1,2024-01-02,1.5,\n", "stations.csv": "id,lat,lon\na,37,138\n" },
  );
  const read = async (name) => (await suiden(["read", join(study, name)])).stdout;
  expect(await read("few.csv")).toBe("station,time,variable,value\n'=1+1,2024-01-02,pet_mm,1.5\n");
  expect(await read("stations.csv")).toBe("id,name,lon,lat,elevation\na,,138,37,\n");
  expect(JSON.parse(await read("dem.tif"))).toMatchObject({
    width: 12,
    height: 16,
    min: 175,
    max: 640,
    bounds: [138, 37.25 - 1 / 30, 138.0375, 37.25].map((x) => expect.closeTo(x, 9)),
  });
});

test("suiden init starts a study that lacks only its files, and never overwrites one", async () => {
  const folder = join(scratch(), "new");
  expect((await suiden(["init", folder])).code).toBe(0);
  const problems = (await suiden(["check", folder])).stderr.trim().split("\n");
  expect(problems).toEqual(Array(5).fill(expect.stringMatching(/no such file/)));
  write(folder, { "study.yaml": "name: mine" });
  expect((await suiden(["init", folder])).code).toBe(1);
  expect(snapshot(folder)).toEqual({ "study.yaml": "name: mine" });
});

test("--help and the manual put every command in the same group", async () => {
  const groupsOf = (sections, command) =>
    sections
      .map((section) => [
        section.match(/^[\w ]+/)?.[0],
        [...new Set(Array.from(section.matchAll(command), ([, name]) => name))],
      ])
      .filter(([, names]) => names.length > 0);
  const help = groupsOf((await suidenProcess(["--help"])).stdout.split("\n\n"), /^ {2}(?!help)([a-z][\w-]+) /gm);
  const manual = readFileSync(new URL("../../docs/reference/commands.md", import.meta.url), "utf8");
  expect(help).toHaveLength(5);
  expect(help).toEqual(groupsOf(manual.split(/^## /m), /^\| `suiden ([\w-]+)/gm));
});
