import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { joinNormals } from "../../loaders/mesh/columns.js";
import { isMeshHeading, readMeshSheet } from "../../loaders/mesh/table.js";
import { placeBands } from "../../loaders/raster-file.js";
import { valueAt } from "../../model/terrain/geo/raster.js";
import { gdal, meshLayer, needGdal, numbered, read, toShapefile, valuesOf } from "./map-files.js";

function table(lines, options = {}) {
  const [headings, ...rows] = lines.map((line) => line.split(","));
  const forEachRow = (visit) => {
    for (const [index, cells] of rows.entries()) visit(cells, index + 2);
  };
  return readMeshSheet({ name: "t", headings, separator: ",", commaFree: true, forEachRow }, options);
}

describe("a table keyed by mesh code", () => {
  test("is known by its heading", () => {
    const known = [
      "mesh",
      "Mesh Code",
      "MESH_ID",
      "mesh3",
      "メッシュコード",
      "３次メッシュ",
      "1kmメッシュ",
      "KEY_CODE",
    ];
    expect([...known, "station", "code", "mesh_area", "G02_002"].filter(isMeshHeading)).toEqual(known);
  });

  // Tokyo Station's 1 km square, 5339-46-11, begins at 35°40′30″ N, 139°45′45″ E. Figures are seconds from there.
  test.each([
    ["5339", -2745, -1230, 3600, 2400],
    ["533946", -45, -30, 450, 300],
    ["5339464", 180, 120, 225, 150],
    ["5339-46-11", 0, 0, 45, 30],
    ["533946112", 22.5, 0, 22.5, 15],
    ["5339461132", 11.25, 15, 11.25, 7.5],
    ["53394611323", 11.25, 18.75, 5.625, 3.75],
    ["5339461170", 0, 21, 4.5, 3],
    ["53394611702", 2.25, 21, 2.25, 1.5],
  ])("puts %s where JIS X 0410 does", (code, ...seconds) => {
    const { left, top, pixelWidth, pixelHeight } = table(["mesh,v", `${code},1`]);
    const ours = [left - 139.7625, top - pixelHeight - 35.675, pixelWidth, pixelHeight];
    expect(ours.map((degrees) => degrees * 3600)).toEqual(seconds.map((value) => expect.closeTo(value, 6)));
  });

  test("has a band for each column of numbers, across the edge of first-order squares", () => {
    const raster = table(["1次メッシュ,町,3次メッシュ,a,b", "5338,甲,53387799,1,-9999", "5439,乙,54390000,2.5,4"]);
    expect(raster).toMatchObject({ width: 2, height: 2, bandNames: ["a", "b"] });
    expect([valuesOf(raster), valuesOf(raster, 1)]).toEqual([
      [null, 2.5, 1, null],
      [null, 4, null, null],
    ]);
  });

  test("on the Tokyo datum lies where GDAL puts it", ({ skip }) => {
    needGdal(skip);
    const lines = ["mesh,v", "5339461100,7"];
    const centre = `${139.7625 + 1 / 1600} ${35.675 + 1 / 2400}\n`;
    const moved = gdal("gdaltransform", ["-s_srs", "EPSG:4301", "-t_srs", "EPSG:4326"], { input: centre });
    const at = (options) => valueAt(placeBands(table(lines, options))[0], moved.split(" ").map(Number));
    expect([at({ crs: "Tokyo" }), at({ defaultCrs: "EPSG:6677" })]).toEqual([7, Number.NaN]);
    expect(() => at({ crs: "EPSG:6677" })).toThrow(/Tokyo or JGD2011/);
  });

  test.each([
    [["53394611,1", "53394612,2", "533946,3"], /line 4: "533946" is not a Japanese mesh code of 8/],
    [["53398611,1"], /line 2/],
    [["5.34E+07,1"], /line 2/],
    [["13101,1"], /5 characters/],
    [["53394611,1", "53394611,2"], /line 3: the square 53394611 came earlier/],
    [["53394611,1", "53394612,1O"], /line 3: "1O"/],
    [["53394611,田"], /no column of numbers/],
    [[..."1234"].map((end) => `533946111${end},1`).concat("5339461115,1"), /line 6/],
    [["3022000000,1", "6853777799,1"], /limit of 500 million/],
    [[], /no rows/],
  ])("is refused with the place and the cause: %j", (rows, cause) => {
    expect(() => table(["mesh,v", ...rows])).toThrow(cause);
  });

  test("gives normals from January though its year begins in April", () => {
    const months = [4, 5, 6, 7, 8, 9, 10, 11, 12, 1, 2, 3];
    const [{ bands }] = joinNormals([table([`mesh,${months.join("月,")}月,年`, `53394611,${months},78`])]);
    expect(bands.map(([value]) => value)).toEqual(months.toSorted((a, b) => a - b));
    expect(() => joinNormals([table(["mesh,a,b", "53394611,1,2"])])).toThrow(/normals.columns, from "a", "b"/);
  });
});

describe("国土数値情報", () => {
  test.for([
    ["L03b_001", "L03b_002", ["1", "A", "G", "0"]],
    ["メッシュ", "土地利用種", ["0100", "1000", "1600", "0000"]],
  ])("L03-b with the field %s gives today's codes, zipped or as GeoJSON", async ([mesh, use, codes], { skip }) => {
    needGdal(skip);
    const layer = meshLayer(["10", "11", "00", "01"].map((end, i) => ({ [mesh]: `55386000${end}`, [use]: codes[i] })));
    for (const content of [layer, zipSync(toShapefile(layer))]) {
      const { raster } = await read(content);
      expect(raster).toMatchObject({ left: 138, top: expect.closeTo(37 + 10 / 60 + 6 / 3600, 9), width: 2 });
      expect(valuesOf(raster)).toEqual([100, 1000, 1600, null]);
    }
  });

  test("the outlines tell the datum, also after a change of CRS, and without a .prj the name does", async ({
    skip,
  }) => {
    needGdal(skip);
    const old = meshLayer([numbered("L03b", ["5538600000", "5"])], "EPSG:4301");
    const { "L03-tky.prj": _, ...bare } = toShapefile(old, "L03-tky");
    for (const files of [toShapefile(old), toShapefile(old, "a", "-t_srs", "EPSG:6676"), bare])
      expect((await read(zipSync(files))).raster.crs.name).toBe("EPSG:4301");
  });

  test("an unknown class or layout is refused", async () => {
    await expect(read(meshLayer([numbered("L03b", ["5538600000", "0150"])]))).rejects.toThrow(/feature 1: "0150"/);
    await expect(read(meshLayer([numbered("L03a", ["55386000", 1, 2])]))).rejects.toThrow(/fits no survey year/);
  });

  test("G02 gives 12 months in millimetres, and G04 the mean height", async () => {
    const months = Array.from({ length: 12 }, (_, month) => 1005 + 10 * month);
    const rows = [
      ["55386000", ...months, 12_720, -15],
      ["55386001", ...Array(14).fill(999_999)],
    ];
    const { raster } = await read(meshLayer(rows.map((row) => numbered("G02", row))));
    expect([raster.bands.length, valuesOf(raster), valuesOf(raster, 11)]).toEqual([12, [100.5, null], [111.5, null]]);
    const heights = [
      ["55386000", "12.5", "40"],
      ["55386001", "unknown", "unknown"],
    ];
    expect(valuesOf((await read(meshLayer(heights.map((row) => numbered("G04a", row))))).raster)).toEqual([12.5, null]);
  });

  test("G02 whose months do not sum to its year is doubted, and a table's words are named", async () => {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    for (const year of [12_000, 55])
      await read(meshLayer([numbered("G02", ["55386000", ...Array(12).fill(1000), year])]), { warn });
    table(["mesh,町,v", "53394611,甲,1"], { warn });
    expect(warnings).toEqual([expect.stringMatching(/55386000.*do not sum/), expect.stringMatching(/ignored "町"/)]);
  });

  test("any other layer of mesh squares stays vector features", async () => {
    expect((await read(meshLayer([{ mesh: "55386000", people: 3 }]))).kind).toBe("features");
  });
});
