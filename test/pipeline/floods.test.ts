import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { parseCrs } from "../../loaders/crs.js";
import { load } from "../../loaders/load.js";
import { placeBands } from "../../loaders/raster-file.js";
import { groundSizeM, pixelCentre, valueAt } from "../../model/terrain/geo/raster.js";
import { sharesOnGrid } from "../../model/terrain/land-use.js";
import { areaAt } from "../../model/works/flood/curves.js";
import { drainageM3s } from "../../model/works/flood/section.js";
import { extentScores, floodWarnings } from "../../pipeline/floods/results.js";
import { resolveSection } from "../../pipeline/floods/section.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { toGeoTiff as writeMap } from "../../pipeline/results/geotiff.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { DAYS, dateOf, problemsOf, scratch, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

/** A flat valley, with its gauge's pixel at 20 m. Each row is 0.1 m higher, and each column 0.5 m. */
const groundM = (column, row) => 20 + 0.1 * (15 - row) + 0.5 * Math.abs(column - 6);
const dem = (heightAt = groundM) => toGeoTiff([raster(12, 16, heightAt)]);
const daily = (heading, station, valueOn) =>
  `station,date,${heading}\n${Array.from({ length: DAYS }, (_, day) => `${station},${dateOf(day)},${valueOn(day)}`).join("\n")}\n`;
const STORM = dateOf(301);
const PLAIN = { at: "g", capacity_m3s: 3, slope: 0.0004 };

function floodStudy(floods = {}, files = {}, settings = {}) {
  const weather = daily("precipitation_mm,temperature_c", "a", (day) => [day >= 300 && day < 303 ? 150 : 2, 15]);
  return smallStudy(
    { land_use: { rest: "rainfed_paddy" }, floods: { points: { plain: PLAIN }, ...floods }, ...settings },
    {
      "dem.tif": dem(),
      "stations.csv": `id,lon,lat,elevation\na,${pixel(6, 8)},21\n`,
      "weather/all.csv": weather,
      ...files,
    },
  );
}
const prepared = (...args) => prepare(readStudy(floodStudy(...args)));
const readMap = async (bytes) => placeBands((await load({ name: "map.tif", bytes })).raster)[0];
const polygon = (west, north, east, south) =>
  JSON.stringify({
    type: "Polygon",
    coordinates: [
      [
        [west, north],
        [east, north],
        [east, south],
        [west, south],
        [west, north],
      ].map((corner) => pixel(...corner)),
    ],
  });

describe("a section", () => {
  const site = { riverM: 50, widthM: 10, slope: 0.0004 };
  // At a depth of 2 m and n = 0.03.
  const capacity_m3s = (20 * (20 / 14) ** (2 / 3) * 0.02) / 0.03;

  test.each([
    [{ capacity_m3s }, [48, 50, 50]],
    [{ capacity_m3s, crest_m: 51 }, [49, 50, 51]],
    [{ capacity_m3s, bed_m: 49 }, [49, 50, 51]],
    [{ crest_m: 51, bed_m: 49 }, [49, 50, 51]],
    [{ crest_m: 52 }, [50, 51, 52]],
    [{ capacity_m3s, crest_m: 51.5, bed_m: 48.5, ground_m: 50.5 }, [48.5, 50.5, 51.5]],
  ])("given %j is completed by Manning's formula", (given, levelsM) => {
    const { section, groundM } = resolveSection("p", given, site, () => {});
    expect([section.bedM, groundM, section.crestM]).toEqual(levelsM.map((m) => expect.closeTo(m, 6)));
    expect(drainageM3s(section, section.crestM, 0)).toBeCloseTo(capacity_m3s, 6);
  });
});

test("a run writes the flood, its maps and its paddies, which agree with the DEM and verify", async () => {
  const study = floodStudy({ map_dates: [STORM], benchmarks: "stations.csv" });
  const { code, stdout, stderr } = await suiden(["run", study]);
  expect(code, stderr).toBe(0);
  expect(stdout).toMatch(/terrain\.dem +1 +-0\.30 +0\.30/);
  const file = (name) => join(study, "results", name);
  expect(readFileSync(file("flood.csv"), "utf8")).toMatch(/^point,time,level_m,area_km2,volume_m3\n/);
  const [series, [event, ...others]] = ["flood.csv", "flood_events.csv"].map((name) => readCsv(file(name)));
  expect([series.length, others]).toEqual([DAYS, []]);
  const [depth, deepest, duration] = await Promise.all(
    [`depth_${STORM}`, "depth", "duration"].map((name) => readMap(readFileSync(file(`flood_${name}.tif`)))),
  );
  const { level_m, volume_m3 } = series[301];
  const pixelM2 = groundSizeM(depth).reduce((a, b) => a * b);
  expect(valueAt(depth, pixel(6, 13))).toBeCloseTo(level_m - 20.2, 4);
  expect(valueAt(deepest, pixel(6, 15))).toBeCloseTo(event.peak_level_m - 20, 4);
  expect(valueAt(duration, pixel(6, 13))).toBe(series.filter((row) => row.level_m > 20.2).length);
  expect(depth.values.reduce((sum, m) => sum + (m || 0) * pixelM2, 0) / volume_m3).toBeCloseTo(1, 1);
  const [anyDepth] = readCsv(file("flood_paddies.csv"));
  expect(anyDepth.paddy_ha).toBeCloseTo(100 * event.peak_area_km2, 6);
  expect((await suiden(["verify", study, join(study, "results")])).code).toBe(0);
});

test("points in series share out the ground, and a polygon or a finer DEM changes it", async () => {
  const pixelM2 = groundSizeM(raster(12, 16, groundM)).reduce((a, b) => a * b);
  const pixelsOf = async (...args) =>
    (await prepared(...args)).floods.points.map(({ curves }) => Math.round(areaAt(curves, 29) / pixelM2));
  const [upper, lower] = await pixelsOf({ points: { plain: PLAIN, upper: { ...PLAIN, at: pixel(6, 7) } } });
  expect([upper + lower, Math.min(upper, lower) > 60]).toEqual([192, true]);
  const within = { points: { plain: { ...PLAIN, within: "plain.geojson" } } };
  expect(await pixelsOf(within, { "plain.geojson": polygon(4.5, 11.5, 7.5, 15.5) })).toEqual([12]);
  // A wall along the river's east side keeps the water from five columns.
  const walled = raster(24, 32, (column, row) => (column === 14 ? 99 : groundM(column >> 1, row >> 1)), {
    pixelWidth: 1 / 640,
    pixelHeight: 1 / 960,
  });
  expect(await pixelsOf({ dem: "fine.tif" }, { "fine.tif": toGeoTiff([walled]) })).toEqual([7 * 16]);
});

test.each([
  ["is whole", raster(12, 16, groundM), undefined, 0],
  ["lacks only part of the basin's outline", raster(11, 16, groundM), undefined, 0],
  ["ends beside the river", raster(7, 16, groundM), 20.1, 1],
  ["ends above the flood", raster(10, 16, (column, row) => (column === 9 ? 28 : groundM(column, row))), 28, 0],
  [
    "has a blank",
    raster(12, 16, (column, row) => (column === 6 && row === 12 ? Number.NaN : groundM(column, row))),
    20.2,
    1,
  ],
])(
  "a flood is warned of only if it reaches ground without a height, when its DEM %s",
  async (_, fine, levelM, count) => {
    const run = await runStudy(await prepared({ dem: "fine.tif" }, { "fine.tif": toGeoTiff([fine]) }));
    expect(run.prepared.floods.points[0].demEdge?.levelM).toEqual(levelM && expect.closeTo(levelM, 4));
    expect(floodWarnings(run).filter((warning) => warning.includes("the DEM's edge"))).toHaveLength(count);
  },
);

test("a run that is continued in mid-flood is the unbroken one, and needs its flood point", async () => {
  const first = await runStudy(await prepared({}, {}, { period: { end: STORM } }));
  const [files, continued] = [{ "state.json": JSON.stringify(first.state) }, { initial_state: "state.json" }];
  const [whole, rest] = [
    await runStudy(await prepared({}, {}, { period: { warmup_years: 1 } })),
    await runStudy(await prepared({}, files, continued)),
  ];
  expect(Math.max(...first.state.values.flood_mm)).toBeGreaterThan(0);
  expect(rest.pools[0].levelM).toEqual(whole.pools[0].levelM.slice(302));
  expect(await problemsOf(floodStudy({}, files, { ...continued, floods: null }))).toMatch(/water in a flood point/);
});

describe("the main river", () => {
  const main_river = {
    length_km: 2,
    upstream: { station: "up", km: 50, zero_m: 20 },
    downstream: { station: "down", km: 40, zero_m: 11 },
  };
  const floods = { stages: "stages/*.csv", points: { plain: { ...PLAIN, main_river } } };
  const stages = (upOn) => ({
    "stages/up.csv": daily("stage_m", "up", upOn),
    "stages/down.csv": daily("stage_m", "down", () => 3),
  });

  test("lies between its gauges by distance, and short gaps are bridged", async () => {
    const basin = await prepared(
      floods,
      stages((day) => (day > 99 && day < 103 ? "" : day / 100)),
    );
    const { mainRiverM } = (await runStudy(basin)).pools[0];
    for (const day of [0, 101, 400]) expect(mainRiverM[day]).toBeCloseTo((40 * (20 + day / 100) + 50 * 14) / 90, 9);
    expect(warningsOf(basin)).toContainEqual(expect.stringMatching(/3 days that "up" lacks/));
  });

  test.each([
    [[100], -99, 1, /"up" has -99 m at 2004-01-09, .*counts as missing/],
    [[100, 101, 103], 99.9, 1, /"up" has 99.9 m at 2004-01-09, 99.9 m at 2004-01-10, 99.9 m at 2004-01-12, .*missing/],
    [[0], 34, 1, /"up" has 34 m at 2003-10-01, .*counts as missing/],
    [[100], 5, 5, /"up" has 5 m at 2004-01-09, .*used as given/],
  ])("on days %j takes a stage of %d m among those of 1 m for %d m", async (days, givenM, usedM, message) => {
    const basin = await prepared(
      floods,
      stages((day) => (days.includes(day) ? givenM : 1)),
    );
    const { levelM } = basin.setup.pools[0].mainRiver;
    for (const day of days) expect(levelM[day + 1]).toBeCloseTo((40 * (20 + usedM) + 50 * 14) / 90, 9);
    expect(warningsOf(basin)).toContainEqual(expect.stringMatching(message));
  });

  test("is held level where a gauge lacks the period's ends, and says so", async () => {
    const basin = await prepared(
      floods,
      stages((day) => (day < 2 || day >= DAYS - 6 ? "" : day / 100)),
    );
    expect(warningsOf(basin).filter((warning) => warning.includes("floods.stages"))).toEqual([
      expect.stringMatching(/"up" lacks 2 days from 2003-10-01, at the period's start.*held level there, at 0.02 m/),
      expect.stringMatching(/"up" lacks 6 days from 2005-09-25, at the period's end.*held level there, at 7.24 m/),
    ]);
  });

  test("is refused with a long gap, an unknown gauge or no records", async () => {
    expect(
      await problemsOf(
        floodStudy(
          floods,
          stages((day) => (day > 99 && day < 108 ? "" : 1)),
        ),
      ),
    ).toMatch(/"up" has no stage_m for 8 days from 2004-01-09/);
    expect(await problemsOf(floodStudy(floods, { "stages/up.csv": stages(() => 1)["stages/up.csv"] }))).toMatch(
      /names "down"/,
    );
    expect(await problemsOf(floodStudy({ points: floods.points }))).toMatch(/Name them under floods.stages/);
  });
});

test("a mask, and a radar image in any of its units, give the same extent", async () => {
  const fine = { pixelWidth: 1 / 1600, pixelHeight: 1 / 2400 };
  const image = (water, land) =>
    toGeoTiff([raster(60, 80, (column, row) => (column >= 25 && column < 40 && row >= 60 ? water : land), fine)]);
  const files = { "water.geojson": polygon(5.2, 12.2, 6.8, 14.8), "land.geojson": polygon(0, 0, 3, 3) };
  const samples = { date: STORM, radar: "image.tif", water: "water.geojson", land: "land.geojson" };
  const scored = async (settings, tif) => {
    const run = await runStudy(await prepared({ extents: { seen: settings } }, { ...files, "image.tif": tif }));
    const [{ threshold_db: _, ...scores }] = extentScores(run, run.prepared.floods);
    return scores;
  };
  const wanted = await scored({ date: STORM, mask: "image.tif" }, image(1, 0));
  expect((wanted.observed_km2 / wanted.seen_km2) * 192).toBeCloseTo(12, 1);
  expect(wanted.csi).toBeGreaterThan(0);
  expect(await scored(samples, image(-20, -10))).toEqual(wanted);
  expect(await scored({ ...samples, values: "power" }, image(0.01, 0.1))).toEqual(wanted);
  expect(await scored({ ...samples, values: "amplitude" }, image(100, 316))).toEqual(wanted);
  const refused = (settings, tif) =>
    problemsOf(floodStudy({ extents: { seen: settings } }, { ...files, "image.tif": tif }));
  expect(await refused(samples, image(100, 316))).toMatch(/Set values to power, amplitude or decibels/);
  expect(await refused({ date: STORM, mask: "image.tif" }, image(255, 0))).toMatch(/has the value 255/);
});

test.each([
  [{ at: "g" }, /needs capacity_m3s or crest_m/],
  [{ ...PLAIN, at: "gg" }, /is "gg", which is no gauge/],
  [{ ...PLAIN, at: [139, 37] }, /lies outside the basin/],
  [{ at: "g", crest_m: 3 }, /no higher than its bed/],
  [{ ...PLAIN, ground_m: 5, crest_m: 21 }, /ground_m must lie above the bed/],
])("the point %j is refused", async (plain, message) => {
  expect(await problemsOf(floodStudy({ points: { plain } }))).toMatch(message);
});

test("paddies on a fine grid take shares first, and classes for the rest", () => {
  const row = (...values) => raster(3, 1, (column) => values[column]);
  const sources = {
    rest: "forest",
    shares: { paddy: row(0.5, 0, Number.NaN) },
    classified: { raster: row(2, 2, 7), classes: { rainfed_paddy: [2] } },
  };
  expect([...sharesOnGrid(row(0, 0, 0), sources, ["paddy"])]).toEqual([0.5, 0, 0]);
  expect([...sharesOnGrid(row(0, 0, 0), sources, ["paddy", "rainfed_paddy"])]).toEqual([1, 1, 0]);
});

test.for(["EPSG:6676", "+proj=tmerc +lat_0=36 +lon_0=138.4 +ellps=GRS80"])(
  "GDAL finds a map's values in their places, from %s",
  (crs, { skip }) => {
    skip(Boolean(spawnSync("gdallocationinfo", ["--version"]).error), "needs GDAL");
    const map = raster(20, 10, (column, row) => (row < 3 ? Number.NaN : 1.5 * (column >> 2)), {
      left: -9000,
      top: 120_000,
      pixelWidth: 30,
      pixelHeight: 30,
      projection: parseCrs(crs, "test"),
    });
    const path = join(write(scratch(), { "map.tif": writeMap(map) }), "map.tif");
    const valueIn = (at) =>
      execFileSync("gdallocationinfo", ["-valonly", "-wgs84", path, ...pixelCentre(map, at).map(String)], {
        encoding: "utf8",
      }).trim();
    expect([21, 110, 178].map(valueIn)).toEqual(["nan", "3", "6"]);
  },
);
