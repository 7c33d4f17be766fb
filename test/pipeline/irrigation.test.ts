import { join } from "node:path";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster } from "../support/basins.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";
import { problemsOf, scratch, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

/** The river runs south along column 10, and a tributary joins it from the west along row 5. A cell is 4 × 4 pixels. */
function heightM(column, row) {
  const river = 400 - 10 * row + 30 * Math.abs(column - 10);
  return column < 10 && row < 12 ? Math.min(river + 200, 351 + 2 * (10 - column) + 25 * Math.abs(row - 5)) : river;
}

const VALLEY = {
  "dem.tif": toGeoTiff([raster(20, 32, heightM)]),
  "paddy.tif": toGeoTiff([raster(20, 32, (_, row) => (row >= 16 ? 0.5 : 0))]),
  "gauges.csv": `id,lon,lat\ng,${pixel(10, 31)}\n`,
};
const studyWith = (irrigation, files = {}) =>
  smallStudy({ land_use: { shares: { paddy: "paddy.tif" } }, irrigation }, { ...VALLEY, ...files });
async function linked(irrigation, files) {
  const prepared = await prepare(readStudy(studyWith(irrigation, files)));
  return { ...prepared, warnings: warningsOf(prepared) };
}

const box = (left, top, right, bottom) =>
  [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ].map(([x, y]) => pixel(x - 0.5, y - 0.5));
const layer = (type, ...features) =>
  JSON.stringify({
    type: "FeatureCollection",
    features: features.map(([properties, coordinates]) => ({
      type: "Feature",
      properties,
      geometry: { type, coordinates },
    })),
  });
const line = (...points) => points.map((point) => pixel(...point));
/** A district's cells as [column, row] of their squares, in the order of service. */
const squaresOf = ({ setup: { cells } }, district) =>
  district.cells.map((cell) =>
    [Math.floor((cells.lon[cell] - 138) * 80), Math.floor((37.25 - cells.lat[cell]) * 120)].join(),
  );

describe("from GIS layers", () => {
  const files = {
    "weirs.geojson": layer(
      "Point",
      [{ 施設名: "east", 取水量: "５００", 用途: "用水" }, pixel(10, 14)],
      [{ 施設名: "west", 用途: "用水" }, pixel(10, 18)],
      [{ 施設名: "drain", 用途: "排水" }, pixel(10, 28)],
    ),
    "canals.geojson": layer(
      "LineString",
      [{}, line([10, 14], [14, 17])],
      [{}, line([14, 17], [14, 27])],
      [{}, line([10, 18], [13, 19])],
      [{}, line([10, 18], [5, 19], [5, 26])],
      [{ name: "stray" }, line([1, 29], [2, 30])],
    ),
    "areas.geojson": layer(
      "Polygon",
      [{ name: "A" }, [box(12, 16, 20, 24)]],
      [{ name: "B" }, [box(4, 20, 8, 28)]],
      [{ name: "far" }, [box(16, 28, 20, 32)]],
    ),
  };
  const headworks = {
    file: "weirs.geojson",
    fields: { id: "施設名", capacity_m3s: { field: "取水量", scale: 0.001 } },
    where: { 用途: "用水" },
  };
  const gis = { headworks, canals: "canals.geojson", areas: "areas.geojson" };

  test("canals join weirs into systems, each area goes to the one that overlaps it most, and the rest is reported", async () => {
    const prepared = await linked({ gis }, files);
    const { weirs, districts } = prepared.setup.works;
    expect(weirs.map(({ id, capacityM3s }) => [id, capacityM3s])).toEqual([
      ["east", 0.5],
      ["west", Number.POSITIVE_INFINITY],
    ]);
    expect(districts.map((district) => squaresOf(prepared, district))).toEqual([
      ["3,4", "3,5", "4,4", "4,5"],
      ["1,5", "1,6"],
    ]);
    expect(prepared.warnings).toEqual([
      expect.stringMatching(/No intake .* area "far"/),
      expect.stringMatching(/canal "stray" leads to no intake/),
      expect.stringMatching(/"east" needs 0.5\d+ m³\/s for puddling, but its weirs can take only 0.5 /),
    ]);
  });

  test("at one distance a cell on the canal comes before a higher one, which comes first without the canal", async () => {
    const prepared = await linked({
      weirs: { east: { at: pixel(10, 14) } },
      districts: { east: { polygon: box(12, 16, 20, 24) } },
    });
    expect(squaresOf(prepared, prepared.setup.works.districts[0])).toEqual(["3,4", "4,4", "3,5", "4,5"]);
  });

  test("an area that names its system goes there whatever it overlaps", async () => {
    const areas = layer("Polygon", [{ system: "west" }, [box(12, 16, 20, 24)]]);
    const prepared = await linked({ gis }, { ...files, "areas.geojson": areas });
    expect(prepared.setup.works.districts.map(({ id }) => id)).toEqual(["west"]);
    expect(prepared.warnings.join()).toMatch(/District "east" is left out: no area is linked/);
  });

  test("a canal that runs beside an area serves it, and a weir that the study calls by name keeps its links", async () => {
    const beside = {
      "weirs.geojson": layer("Point", [{ id: "H1", name: "East" }, pixel(10, 14)]),
      "canals.geojson": layer("LineString", [{ system: "H1" }, line([11.3, 12], [11.3, 30])]),
      "areas.geojson": layer("Polygon", [{}, [box(12, 16, 20, 24)]]),
    };
    const { setup } = await linked(
      { gis: { ...gis, headworks: "weirs.geojson" }, weirs: { East: { capacity_m3s: 1 } } },
      beside,
    );
    expect(setup.works).toMatchObject({
      weirs: [{ id: "East", capacityM3s: 1 }],
      districts: [{ id: "East", cells: { length: 4 } }],
    });
  });

  test("a zip of several layers must say which is meant", async () => {
    const bytes = (text) => new TextEncoder().encode(text);
    const zip = zipSync({
      "a.geojson": bytes(files["weirs.geojson"]),
      "b.geojson": bytes(files["weirs.geojson"]),
      "c.geojson": bytes(files["areas.geojson"]),
    });
    const zipped = (settings) =>
      studyWith(
        { gis: { ...gis, areas: "all.zip", headworks: { ...headworks, file: "all.zip", ...settings } } },
        { ...files, "all.zip": zip },
      );
    expect(await problemsOf(zipped({}))).toMatch(/several layers of points: a, b/);
    expect(await problemsOf(zipped({ layer: "b" }))).toBe("");
  });

  test.each([
    [{ fields: { id: "施設" } }, /no attribute "施設".*Did you mean "施設名"/],
    [{ fields: { capacity_m3s: "用途" } }, /feature 1: 用途 is "用水", but capacity_m3s must be a plain number/],
    [{ where: { 用途: "発電" } }, /no points that match/],
    [{ file: "areas.geojson", fields: {}, where: {} }, /areas\.geojson has no points/],
    [{ file: "gone.shp" }, /gone\.shp, but there is no such file/],
  ])("the layer settings %j are refused", async (settings, message) => {
    expect(await problemsOf(studyWith({ gis: { ...gis, headworks: { ...headworks, ...settings } } }, files))).toMatch(
      message,
    );
  });
});

describe("from a list in the study", () => {
  const main = { weirs: { main: { at: pixel(10, 14) } }, districts: { main: { area_ha: 200 } } };

  test("a tributary's dam stays on it, within the radius of the main river, and a weir off its river finds it", async () => {
    const { irrigation } = await linked({
      ...main,
      weirs: { main: { at: pixel(12, 14) } },
      reservoirs: { dam: { at: pixel(7, 5), capacity_m3: 1e6 } },
    });
    const pixelKm2 = 0.277 * 0.231;
    expect(irrigation.layout.reservoirs[0].position[0]).toBeLessThan(pixel(9, 5)[0] + 1e-9);
    expect(irrigation.layout.reservoirs[0].areaKm2).toBeLessThan(10 * 12 * pixelKm2);
    expect(irrigation.layout.reservoirs[0].areaKm2).toBeGreaterThan(7 * 11 * pixelKm2);
    expect(irrigation.layout.weirs[0].position[0]).toBeCloseTo(pixel(10, 14)[0], 9);
  });

  test("an area without an outline takes the nearest paddies on its bank", async () => {
    for (const [bank, columns] of Object.entries({ left: /^[234]/, right: /^[012]/ })) {
      const prepared = await linked({
        weirs: { main: { at: pixel(10, 14), pump: true } },
        districts: { main: { area_ha: 200, bank } },
      });
      expect(squaresOf(prepared, prepared.setup.works.districts[0])).toEqual(
        Array(4).fill(expect.stringMatching(columns)),
      );
    }
  });

  test("an outline that crosses the divide counts its paddies beyond", async () => {
    const { irrigation } = await linked({ ...main, districts: { main: { polygon: box(16, 20, 28, 24) } } });
    const [{ paddyHa, outsideHa }] = irrigation.layout.districts;
    expect(outsideHa / paddyHa).toBeCloseTo(2, 1);
  });

  test("a weir off the basin is reported until it is confirmed", async () => {
    const outside = (settings) => linked({ ...main, weirs: { main: { at: pixel(24, 20), ...settings } } });
    expect((await outside({})).warnings.join()).toMatch(/"main" .* lies outside the basin/);
    expect(await outside({ outside: true })).toMatchObject({
      warnings: [],
      setup: { works: { weirs: [{ cell: -1 }] } },
    });
  });

  test("a dam that serves a district goes by its largest weir, and a small pond stays on its slope", async () => {
    const weirs = {
      upper: { at: pixel(10, 12), system: "main", capacity_m3s: 0.1 },
      lower: { at: pixel(10, 15), system: "main" },
    };
    const reservoirs = {
      dam: { at: pixel(10, 8), capacity_m3: 1e6, serves: "main" },
      pond: { at: pixel(13, 3), capacity_m3: 3e4 },
    };
    const { irrigation } = await linked({ ...main, weirs, reservoirs });
    expect(irrigation.layout.reservoirs).toMatchObject([{ id: "pond" }, { serves: "lower" }]);
    expect(irrigation.layout.reservoirs[0].areaKm2).toBeLessThan(1);
  });

  test("a calendar whose dates are swapped is refused", async () => {
    const paddy = { calendar: [{ start: "07-10", end: "07-01", drained: true }] };
    expect(await problemsOf(smallStudy({ paddy }))).toMatch(/paddy\.calendar\.0 must lie within the season/);
  });

  const dam = (settings) => ({ ...main, reservoirs: { dam: { at: pixel(10, 10), capacity_m3: 1e6, ...settings } } });
  test.each([
    [dam({ serves: "mian" }), /is to serve "mian".*weirs below it are "main"/],
    [dam({ serves: "main", at: pixel(10, 26) }), /No weir lies below it/],
    [dam({ at: [139, 37] }), /lies outside the basin/],
    [dam({ at: undefined }), /irrigation\.reservoirs\.dam has no position/],
    [dam({ capacity_m3: undefined }), /has no capacity/],
    [dam({ built: 19790401 }), /Give a year/],
    [dam({ release_season: { start: "11-01", end: "12-01" } }), /outside the rice season/],
    [{ ...main, districts: { main: { area_ha: 5, outside_ha: 9 } } }, /more outside_ha than area_ha/],
    [dam({ capacity: 5 }), /Did you mean "capacity_m3"/],
    [dam({ upper_m3: { "06-01": 2e6 } }), /upper_m3 above its capacity/],
    [dam({ upper_m3: { "06-01": 0.8 } }), /a volume, not a share/],
    [dam({ upper_m3: { "02-30": 5e5 } }), /line \d+.*02-30 must be a day of the year/],
    [{ ...main, districts: { other: { area_ha: 5 } } }, /districts\.other has no weir/],
    [{ weirs: main.weirs }, /no area is linked to "main"/],
    [{ ...main, districts: { main: { polygon: box(0, 0, 8, 8) } } }, /no irrigated paddy/],
  ])("fault %# is refused with its cause", async (irrigation, message) => {
    expect(await problemsOf(studyWith(irrigation))).toMatch(message);
  });

  test("a run writes tables whose reservoir and district balances close, and a restart in mid-season continues them", async () => {
    const study = studyWith(
      dam({
        serves: "main",
        capacity_m3: 3e5,
        power_m3s: 0.05,
        upper_m3: { "02-29": 1e5, "05-01": 3e5, "10-01": 3e5 },
      }),
    );
    write(study, {
      "first.yaml": "extends: study.yaml\nperiod: { end: 2005-07-14 }\n",
      "second.yaml": "extends: study.yaml\ninitial_state: first/state.json\n",
    });
    const run = async (name) => {
      const { code, stderr, stdout } = await suiden([
        "run",
        join(study, `${name}.yaml`),
        "--out",
        join(study, name === "study" ? "whole" : name),
      ]);
      expect(code, stderr).toBe(0);
      return stdout;
    };
    const [printed] = await Promise.all([run("study"), run("first")]);
    await run("second");
    const table = (name, folder = "whole") => readCsv(join(study, folder, `${name}.csv`));
    expect(printed).toMatch(/District +Season from +Demand +Intake.*\nmain +2004-04-25 +\d/);
    expect(table("return_ratio")).toMatchObject(
      [2004, 2005].map((year) => ({ district: "main", year, return_ratio: expect.any(Number) })),
    );

    const days = table("reservoirs");
    const keptM3 = days.slice(1).reduce((sum, day) => sum + (day.inflow_m3s - day.outflow_m3s) * 86_400, 0);
    expect(keptM3).toBeCloseTo(days.at(-1).storage_m3 - days[0].storage_m3, 3);
    for (const row of table("district_balance")) {
      const out = row.evapotranspiration_mm + row.net_outflow_mm + row.groundwater_export_mm + row.storage_change_mm;
      expect(row.precipitation_mm + row.intake_mm).toBeCloseTo(out, 6);
    }
    expect(table("districts").some((day) => day.shortage_m3s > 0)).toBe(true);
    for (const name of ["districts", "reservoirs", "flow"])
      expect(table(name, "second")).toEqual(table(name).slice(-table(name, "second").length));
    expect(table("return_ratio", "second")).toEqual([]);
  });
});

sharedTest("the national W01 file gives the Seki its own dams, and the study adds to them", async () => {
  const study = `extends: ${JSON.stringify(shared("basins/seki/study.yaml"))}
irrigation:
  gis: { dams: ${JSON.stringify(shared("formats/ksj/W01-14-g_Dam.geojson"))} }
  reservoirs: { 正善寺: { municipal_m3s: 0.3 } }
  weirs: { itakura: { at: [138.273, 36.968] } }
  districts: { itakura: { area_ha: 5000, bank: right } }`;
  const { setup, warnings } = await prepare(readStudy(write(scratch(), { "study.yaml": study })));
  const dams = Object.fromEntries(setup.works.reservoirs.map((reservoir) => [reservoir.id, reservoir]));
  expect(dams.笹ヶ峰).toMatchObject({ capacityM3: 10.6e6, builtYear: 1979, serves: 0 });
  expect(dams.正善寺.municipalM3s[1]).toBe(0.3);
  expect(Object.keys(dams)).not.toContain("柿崎川");
  expect(warnings.join()).toMatch(/outside the basin are left out: .*柿崎川/);
});
