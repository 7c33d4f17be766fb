import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { parseCrs } from "../../loaders/crs.js";
import { load, placeBands } from "../../loaders/index.js";
import { mosaic } from "../../loaders/raster-file.js";
import { boundsOf, gridToLonLat, valueRange } from "../../model/terrain/geo/raster.js";
import { raster } from "../support/basins.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";
import { scratch, write } from "../support/studies.js";

const read = (content, options, prj) => load({ name: "f", bytes: Buffer.from(content), prj }, options);
const ascii = (corner = "xllcorner 1000\nyllcorner 2000", body = "1 2 3\n-4 -9999 6") =>
  `NCOLS 3\nNROWS 2\n${corner}\ncellsize 10\nNODATA_value -9999\n${body}\n`;
const VALUES = [1, 2, 3, -4, Number.NaN, 6];

describe("an ESRI ASCII grid", () => {
  test("is placed by its corner or its first centre", async () => {
    for (const corner of [undefined, "xllcenter 1005\nyllcenter 2005"]) {
      const { raster: grid } = await read(ascii(corner));
      expect(grid).toMatchObject({ left: 1000, top: 2020, width: 3, height: 2, crs: undefined });
      expect([...grid.bands[0]]).toEqual(VALUES);
      expect(() => placeBands(grid)).toThrow(/states no CRS/);
    }
  });

  test("is refused when cut off, or when its CRS cannot fit its coordinates", async () => {
    await expect(read(ascii(undefined, "1 2 3\n4"))).rejects.toThrow(/4 values.*cut off/);
    await expect(read(ascii(undefined, "1 2 3\n4 x 6"))).rejects.toThrow(/line 8: "x"/);
    await expect(read(ascii(), { crs: "EPSG:4326" })).rejects.toThrow(/is in degrees/);
    await expect(read(ascii(), { crs: "EPSG:999999" })).rejects.toThrow(/unknown/);
  });

  test("joins its neighbours in a mosaic, if they share its grid", async () => {
    const [west, east, shifted] = await Promise.all(
      [1000, 1030, 1033].map(async (x) => (await read(ascii(`xllcorner ${x}\nyllcorner 2000`))).raster),
    );
    expect([...mosaic([east, west]).bands[0]]).toEqual([1, 2, 3, 1, 2, 3, -4, Number.NaN, 6, -4, Number.NaN, 6]);
    expect(() => mosaic([west, shifted])).toThrow(/differ in CRS or pixel grid/);
  });
});

describe("a GeoTIFF", () => {
  test("cut off anywhere is refused", async () => {
    const whole = toGeoTiff([raster(30, 30, (column) => column)]);
    expect(valueRange((await read(whole)).raster.bands[0])).toEqual([0, 29]);
    for (const length of [6, 60, 1200, whole.length - 1])
      await expect(read(whole.subarray(0, length))).rejects.toThrow(/cut off/);
  });

  test.for([
    "-a_srs EPSG:6677 -ot Int16 -co COMPRESS=LZW",
    "-a_srs EPSG:30169 -ot Float32 -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=3",
    "-a_srs EPSG:3857 -ot Float64 -co BIGTIFF=YES -mo AREA_OR_POINT=Point",
    "-a_srs EPSG:2229 -co ENDIANNESS=BIG",
    "-a_srs +proj=laea_+lat_0=52_+lon_0=10_+ellps=GRS80",
    "-a_srs EPSG:6677 -of AAIGrid",
  ])("made by gdal_translate %s lies where GDAL says", async (flags, { skip }) => {
    skip(Boolean(spawnSync("gdalinfo", ["--version"]).error), "needs GDAL");
    const folder = write(scratch(), { "in.asc": ascii() });
    execFileSync(
      "gdal_translate",
      ["-q", ...flags.split(" ").map((flag) => flag.replaceAll("_+", " +")), "in.asc", "out.tif"],
      { cwd: folder },
    );
    const prj = flags.includes("AAIGrid") ? readFileSync(join(folder, "out.prj"), "utf8") : undefined;
    const [ours] = placeBands((await read(readFileSync(join(folder, "out.tif")), {}, prj)).raster);
    const [lon, lat] = JSON.parse(execFileSync("gdalinfo", ["-json", "out.tif"], { cwd: folder })).wgs84Extent
      .coordinates[0][0];
    expect([...ours.values]).toEqual(VALUES);
    expect(gridToLonLat(ours, 0, 0)).toEqual([expect.closeTo(lon, 4), expect.closeTo(lat, 4)]);
  });

  sharedTest("of the GSI's has the size, bounds and range that GDAL gives", async () => {
    const [dem] = placeBands((await read(readFileSync(shared("formats/geotiff/5339-36.geotiff")))).raster);
    const figures = [dem.width, dem.height, ...boundsOf(dem), ...valueRange(dem.values)];
    expect(figures).toEqual(
      [2250, 1500, 139.75, 35.58333, 139.875, 35.66667, -10.85, 39.96].map((value) => expect.closeTo(value, 4)),
    );
  });
});

sharedTest("EPSG codes project the real gauges to their published coordinates", () => {
  for (const [basin, code] of [
    ["moselle", "3035"],
    ["youwuzhen", "2415"],
  ]) {
    const [{ lon, lat, x, y }] = readCsv(shared(`basins/${basin}/gauges.csv`));
    const [ourX, ourY] = parseCrs(code, basin).fromLonLat(lon, lat);
    expect(Math.hypot(ourX - x, ourY - y), basin).toBeLessThan(100);
  }
});

describe("GeoJSON", () => {
  const point = (coordinates, crs) =>
    JSON.stringify({ type: "Point", coordinates, crs: crs && { type: "name", properties: { name: crs } } });

  test("in a stated CRS comes out in degrees", async () => {
    const { features } = await read(point([0, 0], "urn:ogc:def:crs:EPSG::6677"));
    expect(features.features[0].geometry.coordinates).toEqual([
      expect.closeTo(139 + 50 / 60, 8),
      expect.closeTo(36, 8),
    ]);
  });

  test("is refused when swapped, projected without saying so, or cut off", async () => {
    await expect(read(point([37, 138]))).rejects.toThrow(/Longitude comes first/);
    await expect(read(point([52_000, 4000]))).rejects.toThrow(/"crs" member/);
    await expect(read(point([138, 37]).slice(0, -3))).rejects.toThrow(/cut off/);
  });
});
