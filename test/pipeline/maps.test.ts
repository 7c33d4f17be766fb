import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { deriveTerrain } from "../../model/terrain/terrain.js";
import { readDem, readGuides, readNormals } from "../../pipeline/prepare/basin.js";
import { Inputs } from "../../pipeline/prepare/inputs.js";
import { inspect } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { gsiDem, meshLayer, needGdal, numbered, toShapefile } from "../loaders/map-files.js";
import { pixel, raster } from "../support/basins.js";
import { problemsOf, smallStudy, warningsOf } from "../support/studies.js";

/** The test valley's twelve squares, from the south-west. */
const SQUARES = [..."6789"].flatMap((row) => [..."012"].map((column) => `553860${row}${column}`));
const HALVES = [SQUARES.slice(0, 6), SQUARES.slice(6)];
const constant = (...values) => toGeoTiff(values.map((value) => raster(12, 16, () => value)));

async function inspected(settings, files) {
  const { findings, ground } = await inspect(readStudy(smallStudy(settings, files)));
  expect(findings.problems).toEqual([]);
  return { cells: ground.terrain.cells, warnings: warningsOf(findings).join("\n") };
}

async function expectShares(land_use, files, expected) {
  const { cells, warnings } = await inspected({ land_use }, files);
  for (const [use, share] of Object.entries(expected))
    expect([...cells.landUse[use]], use).toEqual(SQUARES.map(() => expect.closeTo(share, 5)));
  return warnings;
}

function step(reader, settings, files, warn = () => {}) {
  const study = readStudy(smallStudy(settings, files));
  return reader(study, new Inputs(study, warn), warn);
}

describe("land use", () => {
  test("from several L03-b archives needs no classes", async ({ skip }) => {
    needGdal(skip);
    const ends = Array.from({ length: 100 }, (_, end) => String(end).padStart(2, "0"));
    const classOf = (end) => (end[0] < "5" ? "0100" : end[1] < "5" ? "0901" : "0500");
    const [a, b] = HALVES.map((squares) =>
      meshLayer(squares.flatMap((code) => ends.map((end) => ({ メッシュ: code + end, 土地利用種: classOf(end) })))),
    );
    const files = { "L03/a.zip": zipSync(toShapefile(a)), "L03/b.geojson": b };
    await expectShares({ file: "L03/*", rest: "water" }, files, { paddy: 0.5, urban: 0.25, forest: 0.25 });
  });

  const named = "メッシュ 田 他農用地 森林 荒地 建物用地 道路 鉄道 他用地 河川湖沼 海浜 海水域 ゴルフ場".split(" ");
  const recent = (values) => Object.fromEntries(named.map((name, i) => [name, values[i]]));
  test.each([
    [1976, [2, 0.5, 0.25, 0.25, 4, 0, 0.5, 0.5, 0.5, 0.5, 0.5, 0.25, 0.25, 0, 7]],
    [1987, [2, 0.5, 0.25, 0, 4, 0, 1, 0.5, 0.5, 1, 0.25, 7]],
    [2006, [2, 0.5, 4, 0, 1, 0.5, 0.5, 1, 0, 7, 0.5]],
    [2016, [2, 0.5, 4, 0, 0.5, 0.5, 0.5, 0.5, 1, 0, 7, 0.5]],
  ])("from L03-a of %i is shares of the land", async (year, areas) => {
    const rows = SQUARES.map((code) => [code, ...areas.map((area) => area * 60_000)]);
    const files = { "a.json": meshLayer(rows.map((row) => (year > 2006 ? recent(row) : numbered("L03a", row)))) };
    await expectShares({ file: "a.json" }, files, { paddy: 0.2, upland: 0.1, forest: 0.4, urban: 0.2, water: 0.1 });
    const own = { file: "a.json", classes: { rainfed_paddy: [100] }, rest: "urban" };
    expect(await expectShares(own, files, { rainfed_paddy: 0.2, urban: 0.8 })).toMatch(/codes 200.*land_use.rest/);
  });

  test("from the L03-b GeoTIFF is known by its grid and codes, and any other raster needs classes", async () => {
    const tiff = (code) =>
      toGeoTiff([
        raster(30, 40, (column) => (column % 10 < 5 ? 10 : code), { pixelWidth: 1 / 800, pixelHeight: 1 / 1200 }),
      ]);
    expect(await expectShares({ file: "l.tif" }, { "l.tif": tiff(91) }, { paddy: 0.5, urban: 0.5 })).toMatch(/L03-b/);
    for (const other of [tiff(30), constant(10)])
      expect(await problemsOf(smallStudy({ land_use: { file: "l.tif" } }, { "l.tif": other }))).toMatch(
        /need land_use.classes/,
      );
  });

  test("takes the columns that the study chooses", async () => {
    const files = {
      "m.json": meshLayer(SQUARES.map((mesh) => ({ mesh, 水田率: 0.25, 区分: 3 }))),
      "b.tif": constant(0.9, 0.5),
    };
    const shares = { paddy: { file: "m.json", column: "水田率" }, water: { file: "b.tif", column: 2 } };
    const land_use = { shares, file: "m.json", column: "区分", classes: { urban: [3] } };
    await expectShares(land_use, files, { paddy: 0.25, water: 0.5, urban: 0.25 });
    const problems = (column) => problemsOf(smallStudy({ land_use: { ...land_use, column } }, files));
    expect(await problems(undefined)).toMatch(/Set land_use.column to one of "水田率", "区分"/);
    expect(await problems("区")).toMatch(/no numbers under "区"/);
  });

  test("moves with land_use.crs", async () => {
    const land_use = { shares: { paddy: "p.tif" }, crs: "Tokyo" };
    expect((await inspected({ land_use }, { "p.tif": constant(1) })).warnings).toMatch(/paddy is blank over 1\d %/);
  });
});

describe("normals", () => {
  const months = Array.from({ length: 12 }, (_, month) => month + 1);
  const firstValues = (rasters) => rasters.map(({ values }) => values[0]);
  const g02 = (squares, base) =>
    meshLayer(squares.map((code) => numbered("G02", [code, ...months.map((m) => base + 10 * m)])));

  test("from several G02 files are joined", async () => {
    const files = { "g/1.json": g02(HALVES[0], 1000), "g/2.json": g02(HALVES[1], 2000) };
    const rasters = await step(readNormals, { normals: "g/*" }, files);
    expect(firstValues(rasters)).toEqual(months.map((month) => 200 + month));
    expect([...rasters[2].values]).toEqual([...Array(6).fill(203), ...Array(6).fill(103)]);
    await inspected({ normals: "g/*" }, files);
    expect(await problemsOf(smallStudy({ terrain: { dem: "g/1.json" } }, files))).toMatch(
      /G02, which does not give terrain.dem/,
    );
  });

  test("may be chosen columns, or a zip of months, and a lost month is noticed", async () => {
    const chosen = { normals: { file: "n.tif", columns: [3] } };
    expect(firstValues(await step(readNormals, chosen, { "n.tif": constant(5, 6, 7) }))).toEqual([7]);
    const zipped = (some) => ({ "n.zip": zipSync(Object.fromEntries(some.map((m) => [`n${m}.tif`, constant(m)]))) });
    expect(firstValues(await step(readNormals, { normals: "n.zip" }, zipped(months)))).toEqual(months);
    expect(await problemsOf(smallStudy({ normals: "n.zip" }, zipped(months.slice(1))))).toMatch(/11 rasters/);
  });
});

describe("terrain", () => {
  test("comes from G04, or from a chosen column", async () => {
    const heightM = (code) => 100 * code[6] + 50 * Math.abs(code[7] - 1);
    const files = {
      "g04.json": meshLayer(SQUARES.map((code) => numbered("G04a", [code, heightM(code), 5000]))),
      "own.json": meshLayer(SQUARES.map((mesh) => ({ mesh, top: 5000, mean: heightM(mesh) }))),
    };
    for (const terrain of [{ dem: "g04.json" }, { dem: "own.json", column: "MEAN" }]) {
      const { values } = await step(readDem, { terrain }, files);
      expect([...values]).toEqual([950, 900, 950, 850, 800, 850, 750, 700, 750, 650, 600, 650]);
    }
  });

  test("warns of rivers without heights until coarser tiles fill them", async () => {
    const files = {
      "5.xml": gsiDem([1, "内水面,-9999."]),
      "10.xml": gsiDem([9], { width: 1, height: 1, seconds: 0.4 }),
    };
    const warnings = [];
    const dem = (names) => step(readDem, { terrain: { dem: names } }, files, (message) => warnings.push(message));
    expect([...(await dem(["10.xml", "5.xml"])).values.slice(0, 2), ...warnings]).toEqual([1, 9]);
    await dem("5.xml");
    expect(warnings.join()).toMatch(/5.xml gives no height.*DEM10B/);
  });

  test("follows the lines of a W05 archive, beside its nodes", async ({ skip }) => {
    needGdal(skip);
    const line = [pixel(6, 0), pixel(6, 15)];
    const layer = (type, coordinates) =>
      JSON.stringify({ type: "Feature", properties: { W05_004: "関川" }, geometry: { type, coordinates } });
    const archive = zipSync({
      ...toShapefile(layer("LineString", line), "W05-g_Stream"),
      ...toShapefile(layer("Point", line[0]), "W05-g_RiverNode"),
      "KS-META-W05.xml": Buffer.from("<MD_Metadata/>"),
    });
    expect((await step(readGuides, { terrain: { rivers: "w.zip" } }, { "w.zip": archive })).rivers).toEqual([line]);
  });

  const square = (side) => {
    const plane = {
      name: "plane",
      toLonLat: (x, y) => [x / 111_319.5, y / 110_574.3],
      fromLonLat: (x, y) => [x * 111_319.5, y * 110_574.3],
    };
    const grid = { left: 0, top: 0, pixelWidth: 10, pixelHeight: 10, projection: plane };
    const dem = raster(side, side, (column, row) => 1 + side - row + Math.abs(column - side / 2), grid);
    return deriveTerrain(
      dem,
      { cell: 10, gauges: [], outlet: plane.toLonLat(5 * side, 5 - 10 * side), clipped: true },
      () => {},
    );
  };

  test("may have 130,000 cells, but not over a million", { timeout: 60_000 }, () => {
    expect(square(362).cells.count).toBe(362 ** 2);
    expect(() => square(1010)).toThrow(/about 1020\d{3} cells, more than the limit of 1000000. Use cells of 11 m/);
  });
});
