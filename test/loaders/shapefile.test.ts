import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { load } from "../../loaders/load.js";
import { readSource } from "../../pipeline/files.js";
import { shared, sharedTest } from "../support/shared.js";
import { scratch, write } from "../support/studies.js";

const hasGdal = spawnSync("ogr2ogr", ["--version"]).status === 0;
const feature = (properties, geometry) => ({ type: "Feature", properties, geometry });
const WEIRS = [
  feature({ 施設名: "板倉頭首工", 取水量: 12.5, built: "1975-04-01" }, { type: "Point", coordinates: [138.27, 36.97] }),
  feature({ 施設名: "関川頭首工", 取水量: null, built: null }, { type: "Point", coordinates: [138.26, 37.04] }),
];

/** The files that GDAL writes for some features, by name. */
function shapefile(skip, features, ...flags) {
  skip(!hasGdal && !process.env.CI, "needs GDAL's ogr2ogr");
  const folder = write(scratch(), { "in.geojson": JSON.stringify({ type: "FeatureCollection", features }) });
  execFileSync("ogr2ogr", [...flags, join(folder, "a.shp"), join(folder, "in.geojson")]);
  const names = readdirSync(folder).filter((name) => name.startsWith("a."));
  return Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name))]));
}

async function read(files, name = "a.shp", options = {}) {
  return (await load(readSource(join(write(scratch(), files), name)), options)).features.features;
}

function expectWeirs(features) {
  expect(features.map(({ properties }) => properties)).toEqual(WEIRS.map(({ properties }) => properties));
  expect(features[0].geometry.coordinates).toEqual([expect.closeTo(138.27, 7), expect.closeTo(36.97, 7)]);
}

test.for(["CP932", "UTF-8", "EUC-JP"])(
  "GDAL's %s shapefile in a plane system reads the same with and without its .cpg",
  async (encoding, { skip }) => {
    const files = shapefile(skip, WEIRS, "-t_srs", "EPSG:6676", "-lco", `ENCODING=${encoding}`);
    const { "a.cpg": _, ...unmarked } = files;
    expectWeirs(await read(files));
    expectWeirs(await read(unmarked));
    expectWeirs(
      await read({ "a.zip": zipSync({ 施設: unmarked, __MACOSX: { "._a.shp": new Uint8Array(9) } }) }, "a.zip"),
    );
  },
);

test.for(["EPSG:4301", "EPSG:30168"])(
  "a layer on the Tokyo datum, %s, is shifted as GDAL shifted it",
  async (crs, { skip }) => {
    const [{ geometry }] = await read(shapefile(skip, WEIRS, "-t_srs", crs, "-lco", "ENCODING=UTF-8"));
    expect(geometry.coordinates).toEqual([expect.closeTo(138.27, 4), expect.closeTo(36.97, 4)]);
  },
);

test("a datum whose shift is unknown is reported", async ({ skip }) => {
  const warnings = [];
  await read(shapefile(skip, WEIRS, "-a_srs", "EPSG:4162", "-lco", "ENCODING=UTF-8"), "a.shp", {
    warn: (text) => warnings.push(text),
  });
  expect(warnings).toEqual([expect.stringMatching(/gives no shift to WGS84/)]);
});

test("layers of one name in two folders of a zip are both read", async () => {
  const [a, b] = WEIRS.map((weir) => ({ "weirs.geojson": new TextEncoder().encode(JSON.stringify(weir)) }));
  expectWeirs(await read({ "a.zip": zipSync({ a, b }) }, "a.zip"));
});

test("a polygon keeps its hole", async ({ skip }) => {
  const ring = (low, high) => [
    [low, low],
    [low, high],
    [high, high],
    [high, low],
    [low, low],
  ];
  const coordinates = [ring(10, 13), ring(11, 12).reverse()];
  const [{ geometry }] = await read(shapefile(skip, [feature({ id: 1 }, { type: "Polygon", coordinates })]));
  expect(geometry.coordinates.map((points) => points.map((point) => point.map(Math.fround)))).toEqual(coordinates);
});

test("a row that is marked as deleted is left out", async ({ skip }) => {
  const files = shapefile(skip, WEIRS, "-lco", "ENCODING=UTF-8");
  files["a.dbf"][files["a.dbf"].readUInt16LE(8)] = "*".charCodeAt(0);
  expect((await read(files)).map(({ properties }) => properties.施設名)).toEqual(["関川頭首工"]);
});

test("files that are cut off, mismatched or without a CRS are refused", async ({ skip }) => {
  const files = shapefile(skip, WEIRS, "-t_srs", "EPSG:6676", "-lco", "ENCODING=UTF-8");
  const { "a.prj": _, ...unplaced } = files;
  await expect(read({ ...files, "a.shp": files["a.shp"].subarray(0, -28) })).rejects.toThrow(/shapefile is cut off/);
  await expect(read({ ...files, "a.dbf": files["a.dbf"].subarray(0, -20) })).rejects.toThrow(/\.dbf is cut off/);
  const other = shapefile(skip, WEIRS.slice(1), "-lco", "ENCODING=UTF-8")["a.dbf"];
  await expect(read({ ...files, "a.dbf": other })).rejects.toThrow(/2 shapes, but its \.dbf has 1/);
  await expect(read({ "a.zip": zipSync(files).subarray(0, 300) }, "a.zip")).rejects.toThrow(/zip file is cut off/);
  await expect(read(unplaced)).rejects.toThrow(/not in degrees, and has no \.prj/);
  expectWeirs(await read(unplaced, "a.shp", { crs: "EPSG:6676" }));
});

sharedTest("国土数値情報's rivers are read without a .prj or a .cpg", async () => {
  const { features } = (await load(readSource(shared("formats/ksj/W05-08_35-g_Stream.shp")))).features;
  expect(features.length).toBe(readFileSync(shared("formats/ksj/W05-08_35-g_Stream.dbf")).readUInt32LE(4));
  expect(features.some(({ properties }) => properties.W05_004 === "錦川")).toBe(true);
});
