/** Each stored format, as release 9dcde7f wrote it, opened by today's commands. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { startServices } from "../support/services.js";
import { scratch, suiden } from "../support/studies.js";
import { copyOf, digest, expectAsReleased, FIXTURES, parseCsv, readJson, succeed, tablesOf } from "./pins.js";

const VALLEY = join(FIXTURES, "valley");
const releasedCsv = (path) => parseCsv(readFileSync(join(VALLEY, path), "utf8"));

async function run(study) {
  const out = scratch();
  await succeed(["run", join(VALLEY, study), "--out", out]);
  return out;
}

test.each(["grid", "tank", "hillslope", "hru", "aquifer", "works"])(
  "a saved state continues with the release's flows and balance: %s",
  async (name) => {
    const out = await run(`continued/${name}`);
    expectAsReleased(digest(out), readJson(VALLEY, "continued", name, "numbers.json"));
  },
);

test("a parameter file gives the run that its calibration wrote", async () => {
  const out = await run("fitted.yaml");
  const { version, ...parameters } = parse(readFileSync(join(VALLEY, "calibration/parameters.yaml"), "utf8"));
  expect(version).toBe(1);
  expect(readJson(out, "manifest.json").study.parameters).toMatchObject(parameters);
  expectAsReleased(digest(out), digest(join(VALLEY, "calibration")));
});

describe("a result folder", () => {
  const released = join(VALLEY, "results");

  test("is replaced by a run of its study, which gives every table and column again, and diff reads both", async () => {
    const valley = copyOf("valley");
    const out = join(valley, "results");
    await succeed(["run", join(valley, "winter.yaml"), "--out", out]);
    expectAsReleased(tablesOf(out), tablesOf(released));
    const { stdout } = await succeed(["diff", released, join(VALLEY, "calibration")]);
    expect(stdout).toMatch(/^Parameters$/m);
    expect(stdout).toMatch(/^Scores/m);
    expect((await succeed(["diff", released, out])).stdout).not.toMatch(/^Inputs$/m);
  });

  test("is queried", async () => {
    const { stdout } = await succeed(["query", released, "select simulated_m3s from flow order by time"]);
    expectAsReleased(
      parseCsv(stdout),
      releasedCsv("results/flow.csv").map(({ simulated_m3s }) => ({ simulated_m3s })),
    );
  });

  test("is exported", async () => {
    const out = scratch();
    await succeed(["export", released, "--out", out]);
    const file = new Uint8Array(readFileSync(join(out, "balance.parquet"))).buffer;
    expectAsReleased(await parquetReadObjects({ file }), releasedCsv("results/balance.csv"));
    expect(readJson(out, "cells.geojson").features.length).toBe(12);
  });

  // verify compares bytes, and a later release may add a column or change a last digit.
  test("is read by verify, which finds the same inputs", async () => {
    const { stdout, stderr } = await suiden(["verify", join(VALLEY, "winter.yaml"), released]);
    expect(stdout, stderr).toMatch(/tables are as the study gives them|does not verify:/);
    expect(stdout).not.toMatch(/Inputs|is no table|was altered/);
  });
});

test("a snow fit folder is queried, and is replaced by the same fit", async () => {
  const valley = copyOf("valley");
  const out = join(valley, "snow-fit");
  const { stdout } = await succeed(["query", out, "select * from parameter_maps"]);
  expectAsReleased(parseCsv(stdout), releasedCsv("snow-fit/parameter_maps.csv"));
  await succeed(["snow", join(valley, "snow.yaml"), "--out", out]);
  expectAsReleased(tablesOf(out), tablesOf(join(VALLEY, "snow-fit")));
});

// A member is keyed by the code that ran it, so a later release runs them all again.
test("an ensemble's folder is queried, and its manifest and calibration report give its tables again", async () => {
  const valley = copyOf("valley");
  const out = join(valley, "ensemble-results");
  const { stdout } = await succeed(["query", out, "select * from members"]);
  expectAsReleased(parseCsv(stdout), releasedCsv("ensemble-results/members.csv"));
  await succeed(["ensemble", join(valley, "ensemble.yaml"), "--workers", "1"]);
  expect(readJson(out, "manifest.json").members).toBe(6);
  // The release did not yet count the hectare-days without water.
  const earlier = Object.entries(tablesOf(out)).map(([name, table]) => {
    const isOld = (_, row) => table.indicator?.[row] !== "dry_ha_d";
    return [name, Object.fromEntries(Object.entries(table).map(([column, values]) => [column, values.filter(isOld)]))];
  });
  expectAsReleased(Object.fromEntries(earlier), tablesOf(join(VALLEY, "ensemble-results")));
});

test("a record of downloads is extended by a year, and keeps its entries", async () => {
  const folder = copyOf("downloaded");
  const released = readJson(folder, "downloads.json");
  const services = await startServices({ heightAt: () => 0 });
  await succeed(["fetch", folder, "--years", "2021-2021"], services.env);
  const record = readJson(folder, "downloads.json");
  expect(record.weather_points).toEqual(released.weather_points);
  expect(record.files).toMatchObject([...released.files, { file: "weather/open-meteo-2021.csv" }]);
  expect(services.asked.join()).toContain("37.0151");
});

test("a site is read by verify, which finds the same inputs and misses the files that were not kept", async () => {
  const site = join(VALLEY, "site");
  const absent = Object.keys(readJson(site, "suiden-site.json").hashes).filter((path) => !existsSync(join(site, path)));
  const { stdout, stderr } = await suiden(["verify", join(VALLEY, "fitted.yaml"), site]);
  expect(stdout, stderr).toContain("index.html is missing");
  expect(stdout.match(/ is missing$/gm).length).toBe(absent.length);
  expect(stdout).not.toMatch(/Inputs|was altered/);
});
