import { readFileSync } from "node:fs";
import { gzipSync, unzipSync, zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { shared, sharedTest } from "../support/shared.js";
import { gsiDem, read, valuesOf } from "./map-files.js";

const SIX = [1, 2, 3, 4, 5, -6.5];
const zip = (files) => zipSync(Object.fromEntries(Object.entries(files).map(([name, it]) => [name, Buffer.from(it)])));

test.each(["jgd2000", "jgd2011", "jgd2024"])("a tile in %s has its latitude first", async (datum) => {
  const { raster } = await read(gsiDem(SIX, { datum }));
  expect(valuesOf(raster)).toEqual(SIX);
  expect(raster).toMatchObject({ width: 3, height: 2, pixelWidth: expect.closeTo(0.2 / 3600, 12) });
  expect(raster.crs.toLonLat(raster.left, raster.top)).toEqual([138, 37 + 0.4 / 3600].map((x) => expect.closeTo(x, 9)));
});

test("the encoding is the file's own, whatever the study says of tables", async () => {
  const declared = gsiDem(SIX, { encoding: "Shift_JIS" });
  for (const bytes of [iconv.encode(declared, "cp932"), declared, `\ufeff${declared.replaceAll("\n", "\r\n")}`])
    expect(valuesOf((await read(gzipSync(Buffer.from(bytes)), { encoding: "euc-jp" })).raster)).toEqual(SIX);
  expect(valuesOf((await read(iconv.encode(`\ufeff${declared}`, "utf16le"))).raster)).toEqual(SIX);
});

test("points begin at the startPoint, and may end early", async () => {
  expect(valuesOf((await read(gsiDem([7, 8], { start: "2 0" }))).raster)).toEqual([null, null, 7, 8, null, null]);
  expect(valuesOf((await read(gsiDem([7], { start: "1 1" }))).raster)).toEqual([null, null, null, null, 7, null]);
});

test("the sea and -9999 are blank, and inland water keeps its height", async () => {
  const points = ["海水面,-9999.", "海水底面,-5.5", "データなし,-9999.", "その他,-9999.00", "内水面,12.5", "表層面,3"];
  expect(valuesOf((await read(gsiDem(points))).raster)).toEqual([null, null, null, null, 12.5, 3]);
});

test.each([
  [gsiDem(SIX).slice(0, 700), /cut off/],
  [gsiDem(SIX).slice(0, 160), /cut off/],
  [gsiDem([...SIX, 7]), /line 17: there are more points/],
  [gsiDem([1, "地表面,1.2.3"]), /line 12: "地表面,1.2.3"/],
  [gsiDem([1, "地表面,", 3]), /line 12/],
  [gsiDem([1, "雲,3"]), /line 12: "雲,3"/],
  [gsiDem(SIX, { start: "3 0" }), /startPoint/],
  [gsiDem(SIX, { south: 138, west: 37 }), /latitude first/],
  [gsiDem(SIX).replace("+x-y", "+x+y"), /"\+x\+y"/],
  [gsiDem(SIX, { datum: "mars" }), /CRS.*unknown/],
  [gsiDem(SIX, { width: 90_000, height: 90_000 }), /limit of 500 million/],
])("a faulty tile is refused with its cause: %#", async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

test("the finest and best survey wins across archives and datums, and the others fill its holes", async () => {
  const hole = "データなし,-9999.";
  const coarse = gsiDem([10, 20, 30], { height: 1, seconds: 0.4, datum: "jgd2000", type: "10mメッシュ（標高）" });
  const files = zip({
    "1.zip": zip({ "ten.xml": coarse, "b.xml": gsiDem([2, 2, hole, 2], { type: "5mメッシュ（数値地形）" }) }),
    "2.zip": zip({
      "a.xml": gsiDem([1, hole, hole, hole, 1], { datum: "jgd2024" }),
      "fmdid.xml": '<?xml version="1.0"?>\n<MD_Metadata><title>DEM</title></MD_Metadata>',
    }),
  });
  const { raster } = await read(files);
  expect(raster).toMatchObject({ width: 6, height: 2, left: 138 });
  expect(valuesOf(raster)).toEqual([1, 2, 20, 20, 30, 30, 2, 1, 20, 20, 30, 30]);
});

test("a cut-off tile in an archive is not passed over, and far tiles are refused by size", async () => {
  await expect(read(zip({ a: gsiDem(SIX), b: gsiDem(SIX).slice(0, 150) }))).rejects.toThrow(/f\/b is cut off/);
  await expect(read(zip({ a: gsiDem(SIX), b: gsiDem(SIX, { west: 141, south: 42 }) }))).rejects.toThrow(/limit/);
});

const heightsIn = (bytes) =>
  Float32Array.from(
    Buffer.from(bytes)
      .toString("latin1")
      .match(/(?<=,)-?[\d.]+/g),
    (text) => (Number(text) === -9999 ? Number.NaN : Number(text)),
  );

sharedTest("GSI's 5 m tile has the values of its text, on its mesh square", async () => {
  const bytes = readFileSync(shared("formats/gsi-dem/FG-GML-5238-74-00-DEM5A-20161001.xml"));
  const { raster } = await read(bytes);
  expect(raster).toMatchObject({ width: 225, height: 150, left: 138.5, top: expect.closeTo(35.25 + 1 / 120, 9) });
  expect(raster.bands[0]).toEqual(heightsIn(bytes));
});

sharedTest("GSI's two 10 m tiles are joined, the northern above", async () => {
  const bytes = readFileSync(shared("formats/gsi-dem/sample-dem10b.zip"));
  const [south, north] = Object.values(unzipSync(bytes)).map(heightsIn);
  const { raster } = await read(bytes);
  expect(raster).toMatchObject({ width: 1125, height: 1500, left: 141.125, top: expect.closeTo(42 + 35 / 60, 9) });
  const expected = (pixel) => north[pixel] ?? south[pixel - north.length];
  expect(raster.bands[0].findIndex((height, pixel) => !Object.is(height, expected(pixel)))).toBe(-1);
});
