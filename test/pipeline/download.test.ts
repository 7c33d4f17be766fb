import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { load } from "../../loaders/load.js";
import { placeBands } from "../../loaders/raster-file.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { LON_LAT, smoothValueAt } from "../../model/terrain/geo/raster.js";
import { cellSizeFor } from "../../pipeline/download/catchment.js";
import { tileName } from "../../pipeline/download/land-cover.js";
import { lastWholeYear } from "../../pipeline/download/open-meteo.js";
import { readSource } from "../../pipeline/files.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { toGeoTiff } from "../../pipeline/results/geotiff.js";
import { aboutOf } from "../../pipeline/site/summary.js";
import { readStudy } from "../../pipeline/study/study.js";
import { gdal, needGdal } from "../loaders/map-files.js";
import { environmentFor, island, listen, startServices } from "../support/services.js";
import { shared, sharedTest } from "../support/shared.js";
import { scratch, snapshot, startSuiden, suiden, write } from "../support/studies.js";

const JAPAN = island([138.3, 37], 6000);
const init = (folder, outlet, { env }, ...more) =>
  suiden(["init", folder, "--outlet", outlet, "--years", "2020-2021", ...more], env);
const newFolder = () => join(scratch(), "my basin");
const areaOf = async (folder) => totalAreaM2((await prepare(readStudy(folder))).setup.cells) / 1e6;

/** GDAL's cloud-optimised GeoTIFF of a WorldCover tile, coarser than the real one, with trees west of a line and crops east. */
function coverTile(west, south, lineLon) {
  const [size, folder] = [1200, scratch()];
  const values = new Float32Array(size * size).map((_, pixel) =>
    west + (3 * (pixel % size)) / size < lineLon ? 10 : 40,
  );
  const grid = { width: size, height: size, left: west, top: south + 3, pixelWidth: 3 / size, pixelHeight: 3 / size };
  write(folder, { "plain.tif": toGeoTiff({ ...grid, projection: LON_LAT, values }) });
  const options = [
    "-q",
    "-of",
    "COG",
    "-ot",
    "Byte",
    "-a_nodata",
    "0",
    "-outsize",
    "4800",
    "4800",
    "-co",
    "COMPRESS=NONE",
    "-co",
    "RESAMPLING=NEAREST",
  ];
  gdal("gdal_translate", [...options, join(folder, "plain.tif"), join(folder, "cog.tif")]);
  return readFileSync(join(folder, "cog.tif"));
}

test("a point in Japan becomes a study that runs, through 429, cut-off answers, missing sea tiles and nulls", async (context) => {
  needGdal(context.skip);
  const cover = coverTile(138, 36, 138.3);
  const services = await startServices({ ...JAPAN, covers: { N36E138: cover } });
  const faults = {
    dem_png: (response, body) => response.end(body.subarray(0, body.length / 2)),
    Map: (response) => response.writeHead(503, { "retry-after": "0" }).end(),
    "2020-01-01": (response) =>
      response.writeHead(429, { "retry-after": "1" }).end('{"error":true,"reason":"Too many concurrent requests"}'),
    "2021-01-01": (response, body) =>
      response.writeHead(200, { "content-length": body.length }).write(body.subarray(0, 999), () => response.destroy()),
  };
  services.meddle = (path, response, body) => {
    const due = Object.keys(faults).find((part) => body && path.includes(part));
    faults[due]?.(response, body);
    return due !== undefined && delete faults[due];
  };
  const folder = newFolder();
  const stations = write(scratch(), {
    "list.csv": "id,name,lon,lat\n1,Hill,138.3,37\n2,Port,138.3,36.9\n3,Far,139.5,36\n",
  });
  const { code, stdout, stderr } = await init(folder, JAPAN.outlet, services, "--stations", join(stations, "list.csv"));
  expect(code, stderr).toBe(0);
  expect(faults).toEqual({});
  expect(stderr).toContain("The weather of 2020 lacks 3 values");
  expect(stdout).toMatch(/Hill.*inside\n.*Port.* 5\.\d\n/);
  expect(stdout).not.toContain("Far");
  expect(services.asked.some((path) => path.includes("terrarium"))).toBe(false);
  expect(services.asked.filter((path) => path.includes("Map.tif")).length * 2 ** 18).toBeLessThan(cover.length / 10);
  expect(readdirSync(folder).sort().join()).toBe(
    "dem.tif,downloads.json,gauges.csv,landcover,stations.csv,study.yaml,weather",
  );
  // 8.64 MJ/m² in a day is 100 W/m².
  expect(readFileSync(join(folder, "weather/open-meteo-2020.csv"), "utf8")).toContain(
    "era5-1,2020-01-01,18,0,-4,4,75,2,100\n",
  );

  const { setup, study, warnings } = await prepare(readStudy(folder));
  expect(warnings).toEqual([]);
  expect(totalAreaM2(setup.cells) / 1e6 / JAPAN.areaKm2).toBeCloseTo(1, 1);
  const share = (use) => basinMean(setup.cells.landUse[use], areaWeights(setup.cells));
  expect([share("forest"), share("paddy") / (share("paddy") + share("upland"))]).toEqual([
    expect.closeTo(0.5, 1),
    expect.closeTo(0.54, 5),
  ]);
  expect(aboutOf(study).credits.map(({ data, source }) => `${data} ${source}`)).toEqual([
    expect.stringMatching(/dem\.tif, downloaded 2\d{3}-.*国土地理院/),
    expect.stringContaining("ESA WorldCover"),
    expect.stringMatching(/open-meteo-2020\.csv to weather\/open-meteo-2021\.csv.*Open-Meteo/),
  ]);

  const asked = services.asked.length;
  expect((await suiden(["run", folder], services.env)).code).toBe(0);
  expect(services.asked.length).toBe(asked);
});

test("an interrupted download leaves no partial file, and goes on where it stopped", async () => {
  const [services, folder] = [await startServices(JAPAN), newFolder()];
  const child = startSuiden(["init", folder, "--outlet", JAPAN.outlet, "--years", "2020-2021"], services.env);
  services.meddle = (path, response, body) =>
    path.includes("2021-01-01") && (response.write(body.subarray(0, 999), () => child.kill("SIGKILL")) || true);
  await once(child, "exit");
  expect(readdirSync(folder)).toEqual([".downloads"]);

  Object.assign(services, { asked: [], meddle: () => false });
  expect((await init(folder, JAPAN.outlet, services)).code).toBe(0);
  expect(services.asked).toEqual([expect.stringContaining("start_date=2021-01-01")]);
  expect(existsSync(join(folder, ".downloads"))).toBe(false);
  expect((await init(folder, JAPAN.outlet, services)).stderr).toContain("already has its own");

  const before = snapshot(join(folder, "weather"));
  rmSync(join(folder, "weather/open-meteo-2020.csv"));
  const fetch = (...more) => suiden(["fetch", folder, ...more], services.env);
  services.meddle = (path, response) =>
    path.includes("2023-01-01") &&
    response.writeHead(429).end('{"error":true,"reason":"Hourly API request limit exceeded."}');
  expect((await fetch()).stderr).toMatch(/429: Hourly API request limit exceeded\. What has arrived is kept/);
  expect(snapshot(join(folder, "weather"))).toEqual({ ...before, "open-meteo-2022.csv": expect.any(String) });
  services.meddle = () => false;
  expect((await fetch("--years", "2020-2023")).stdout).toBe("Added the weather of 2023.\n");
  expect((await fetch("--years", "2020-2023")).stdout).toContain("No year from 2020 to 2023 is missing");
  expect(aboutOf(readStudy(folder)).credits.at(-1).data).toContain("open-meteo-2023.csv");
});

test("where GSI has no land the Terrarium tiles serve, and their sea floor is no part of the basin", async () => {
  const korea = island([127.5, 35.5], 4000);
  const [services, folder] = [await startServices({ ...korea, gsi: false }), newFolder()];
  const { code, stderr } = await init(folder, korea.outlet, services);
  expect(code, stderr).toBe(0);
  expect(stderr).toContain("WorldCover has no tile here");
  expect((await areaOf(folder)) / korea.areaKm2).toBeCloseTo(1, 1);
  expect(JSON.parse((await suiden(["read", join(folder, "dem.tif")])).stdout).min).toBeGreaterThan(0);
});

test("any template serves, for a basin far wider than the first window, and its key is not stored", async () => {
  const chile = island([-72.2, -40], 30_000);
  const [services, folder] = [await startServices(chile), newFolder()];
  const tiles = ["--tiles", `${services.url}/rgb/{z}/{x}/{y}.png?key=SECRET`, "--tile-encoding"];
  expect((await init(folder, chile.outlet, services, ...tiles, "terrarium")).stderr).toContain("Check --tile-encoding");
  const { code, stdout, stderr } = await init(folder, chile.outlet, services, ...tiles, "terrain-rgb");
  expect(code, stderr).toBe(0);
  expect((await areaOf(folder)) / chile.areaKm2).toBeCloseTo(1, 1);
  expect(readStudy(folder).terrain.cell).toBe(2000);
  expect(Object.values(snapshot(folder)).join() + stdout + stderr).not.toContain("SECRET");
});

describe("a clear message answers", () => {
  test.each([
    ["an outlet in the sea", ["138.9,37.6"], "lies in the sea"],
    ["swapped coordinates", ["37.1164,138.2636"], "Longitude comes first: write 138.2636,37.1164"],
    ["swapped coordinates that are a place too", ["49.6,6.1"], "with its longitude first"],
    ["years that the archive lacks", [JAPAN.outlet, "--years", "1900-1910"], "has the whole years 1940 to"],
    [
      "tiles without their encoding",
      [JAPAN.outlet, "--tiles", "http://127.0.0.1/{z}/{x}/{y}"],
      "needs --tile-encoding",
    ],
    ["a wrong area", [JAPAN.outlet, "--area-km2", "5000"], "the best stream near the outlet drains 11"],
  ])("%s", async (_, [outlet, ...more], message) => {
    const folder = newFolder();
    const { code, stderr } = await init(folder, outlet, await startServices(JAPAN), ...more);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toContain("    at ");
    expect(existsSync(join(folder, "study.yaml"))).toBe(false);
  });

  test("no network", async () => {
    const [{ server, url }, folder] = [await listen(), newFolder()];
    await once(server.close(), "close");
    const { code, stderr } = await init(folder, JAPAN.outlet, { env: environmentFor(url) });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/Error: .*cannot be reached \(ECONNREFUSED\)\. Check the network/),
    ]);
    expect(existsSync(folder)).toBe(false);
  });
});

test("names, sizes and years follow their rules", () => {
  expect([tileName(138, 36), tileName(-75, -42), tileName(0, 0)]).toEqual(["N36E138", "S42W075", "N00E000"]);
  expect([cellSizeFor(703, true), cellSizeFor(703, false), cellSizeFor(2, true), cellSizeFor(14_000, true)]).toEqual([
    "jis-3",
    1000,
    100,
    5000,
  ]);
  expect(["2025-01-03", "2025-01-09"].map((date) => lastWholeYear(Date.parse(date)))).toEqual([2023, 2024]);
});

sharedTest("from Takada's gauge, tiles of the real Seki give a site whose basin is within 5 % of 703 km²", async () => {
  const [dem] = placeBands((await load(readSource(shared("basins/seki/dem.tif")))).raster);
  const services = await startServices({ heightAt: (lon, lat) => smoothValueAt(dem, [lon, lat]) });
  const folder = newFolder();
  const { code, stderr } = await init(folder, "138.2636,37.1164", services);
  expect(code, stderr).toBe(0);
  expect(Math.abs((await areaOf(folder)) / 703 - 1)).toBeLessThan(0.05);
  expect((await suiden(["build", folder], services.env)).code).toBe(0);
  expect(Object.values(snapshot(join(folder, "site"))).join()).toContain("Open-Meteo.com");
});
