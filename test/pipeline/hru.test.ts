import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { findingsOf } from "../../model/analysis/paddy-findings.js";
import { simulate } from "../../model/basin/simulate.js";
import { areaWeights, basinMean } from "../../model/core/balance.js";
import { followPaddies } from "../../model/land/hru/recorder.js";
import { writeExample } from "../../pipeline/example.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { readStudy } from "../../pipeline/study/study.js";
import { pixel, raster } from "../support/basins.js";
import { deliveriesCsv, prepareUnits, SOILS, SUBBASINS, UNITS, unitStudy } from "../support/hru.js";
import { readCsv } from "../support/shared.js";
import { dateOf, problemsOf, scratch, smallStudy, suiden, warningsOf } from "../support/studies.js";

describe("the example", () => {
  let arata = {};
  beforeAll(async () => {
    const folder = scratch();
    await writeExample("arata", folder);
    arata = await prepare(readStudy(folder));
  });

  test("has the Arata's published size, paddies and ponds", () => {
    const { setup, warnings } = arata;
    const shares = ["paddy", "upland", "water"].map((use) =>
      basinMean(setup.cells.landUse[use], areaWeights(setup.cells)),
    );
    expect([setup.hru.reaches.length, warnings]).toEqual([17, []]);
    expect(setup.cells.upstreamAreaM2[setup.gaugeCells[0]] / 1e6).toBeCloseTo(3, 1);
    expect([shares[0], 304.3 * shares[2]]).toEqual([expect.closeTo(0.18, 2), expect.closeTo(2.1, 2)]);
  });

  test("bears out the thesis's finding on the three methods", () => {
    const [module, pothole, curve] = ["module", "pothole", "curve_number"].map((paddy) => {
      const setup = { ...arata.setup, methods: { ...arata.setup.methods, paddy } };
      const { onStep, days } = followPaddies(setup);
      simulate(setup, arata.parameters, { onStep });
      return findingsOf(setup, days, paddy);
    });
    expect(module.percolatingShare).toBeGreaterThan(0.97);
    expect(Math.abs(module.percolationMm / 1520 - 1)).toBeLessThan(0.25);
    expect(pothole.percolatingShare).toBeLessThan(0.4);
    expect(curve.fairPercolatingShare).toBeLessThan(curve.percolatingShare / 2);
    expect(module.runoffRatio.heavy).toBeGreaterThan(3 * module.runoffRatio.light);
  });
});

describe("units from maps", () => {
  const halves = toGeoTiff([raster(12, 16, (column) => (column < 6 ? 1 : 2))]);
  const settings = { model: "hru", land_use: { shares: { paddy: "paddy.tif" } } };
  const files = {
    "paddy.tif": toGeoTiff([raster(12, 16, (_, row) => (row > 9 ? 0.4 : 0))]),
    "soil.tif": halves,
    "soils.csv": SOILS.replaceAll("loam", "1").replaceAll("pan", "2"),
  };
  const load = (more, others) => prepare(readStudy(smallStudy({ ...settings, ...more }, { ...files, ...others })));
  const areaOf = ({ setup }, counts) => setup.cells.areaM2.reduce((sum, m2, cell) => sum + m2 * counts(cell, setup), 0);
  const soilShare = (prepared, id) =>
    areaOf(prepared, (cell, { hru }) => hru.soils[hru.units[cell].soil].id === id) / areaOf(prepared, () => 1);

  test("keep the grid's area, land use and gauged catchment, with a default soil", async () => {
    const [units, grid] = [await load(), await load({ model: "grid" })];
    const measures = (prepared) => [
      areaOf(prepared, () => 1),
      areaOf(prepared, (cell, { cells }) => cells.landUse.paddy[cell]),
      prepared.setup.cells.upstreamAreaM2[prepared.setup.gaugeCells[0]],
    ];
    expect(measures(units).map((m2, i) => m2 / measures(grid)[i])).toEqual(Array(3).fill(expect.closeTo(1, 4)));
    expect([soilShare(units, "loam"), warningsOf(units)]).toEqual([1, []]);
  });

  test("a stream starts at the threshold: each side's rows of 6 and 5 pixels join the valley, or none does", async () => {
    const pixelKm2 = areaOf(await load(), () => 1) / 192 / 1e6;
    const count = async (pixels) =>
      (await load({ hru: { threshold_km2: pixels * pixelKm2 } })).setup.hru.reaches.length;
    expect([await count(1000), (await count(4.5)) > 30]).toEqual([1, true]);
  });

  test("take their soils from a raster or from polygons", async () => {
    const hru = { soils: "soils.csv", soil_map: "soil.tif", least_unit_pct: 0 };
    expect(soilShare(await load({ hru }), "1")).toBeCloseTo(0.5, 6);
    const ring = [pixel(8.5, -1), pixel(13, -1), pixel(13, 17), pixel(8.5, 17), pixel(8.5, -1)];
    const east = JSON.stringify({
      type: "Feature",
      properties: { kind: 2 },
      geometry: { type: "Polygon", coordinates: [ring] },
    });
    const mapped = await load(
      { hru: { ...hru, soil_map: "soil.geojson", soil_field: "kind" } },
      { "soil.geojson": east },
    );
    expect(soilShare(mapped, "2")).toBeCloseTo(0.25, 6);
    expect(warningsOf(mapped)).toEqual([expect.stringMatching(/blank over 75 %/)]);
  });
});

test("a soil survey's international texture and retention points become USDA's texture and available water", async () => {
  // Carsel and Parrish's loam, whose curve holds 0.077 between 33 and 1,500 kPa.
  const soils = `soil,depth_mm,bulk_density,conductivity_mm_h,clay_pct,silt_isss_pct,sand_isss_pct,theta_0kpa,theta_3kpa,theta_49kpa,theta_1569kpa,theta_31380kpa
loam,500,1.4,10,20,30,50,0.43,0.3453,0.1476,0.088,0.0799\npan,500,1.4,10,20,30,50,0.43,0.3453,0.1476,0.088,0.0799\n`;
  const [layer] = (await prepareUnits({}, { "soils.csv": soils })).setup.hru.soils[0].layers;
  expect(layer).toMatchObject({
    clayPct: 20,
    siltPct: expect.closeTo(53.1216, 4),
    sandPct: expect.closeTo(26.8784, 4),
  });
  expect(layer.availableWater).toBeCloseTo(0.077, 2);
});

test("a soil on one row, as SEIMS writes it, is the same soil", async () => {
  const rows = `# Soils\nSEQN,SOL_Z,SOL_BD,SOL_AWC,SOL_K,SOL_CLAY,SOL_SILT,SOL_SAND
loam,200-700-1100,1.2-1.4-1.5,0.15-0.12-1e-1,80-15-5,20-25-25,40-40-35,40-35-40\npan,150-450,1.0-1.4,0.14-0.08,300-1.2,26-16,47-38,27-46\n`;
  expect((await prepareUnits({}, { "soils.csv": rows })).setup.hru.soils).toEqual(
    (await prepareUnits()).setup.hru.soils,
  );
});

test("a row of units, and ids written with a point, change nothing", async () => {
  const numbered = (text, high, low) => text.replaceAll("high", high).replaceAll("low", low);
  const files = {
    "soils.csv": SOILS.replace("\n", "\n,mm,g/cm3,,mm/h,%,%,%\n"),
    "subbasins.csv": numbered(SUBBASINS.replace("high,low", "high,1.0"), 2, 1),
    "units.csv": numbered(UNITS, 2, 1),
  };
  const { soils, reaches } = (await prepareUnits({ hru: { ponds: {} } }, files)).setup.hru;
  expect(soils).toEqual((await prepareUnits()).setup.hru.soils);
  expect(reaches.map(({ id, next }) => [id, next])).toEqual([
    ["2", 1],
    ["1", -1],
  ]);
});

test.each([
  [
    {},
    { "soils.csv": SOILS.replace("200,1.2", "200,1200") },
    /soils.csv, line 2: bulk_density_g_cm3 is 1200.*Check its unit/,
  ],
  [{}, { "soils.csv": SOILS.replace("loam,700", "loam,150") }, /line 3: "loam" ends at 150 mm, no deeper/],
  [{}, { "soils.csv": SOILS.replace("1.2,0.15", "1.2,0.5") }, /line 2: the field capacity, 0.60, leaves no room/],
  [{}, { "soils.csv": SOILS.replace("20,40,40", "0.2,0.4,0.4") }, /line 2: clay, silt and sand do not make up/],
  [{}, { "soils.csv": SOILS.replace("1.2,0.15", "1.2,") }, /line 2: the layer has no available_water/],
  [{}, { "soils.csv": UNITS }, /soils.csv is a table of units, but hru.soils needs a table of soil layers/],
  [{}, { "subbasins.csv": SUBBASINS.replace("low,,", "low,high,") }, /runs in a circle/],
  [
    {},
    { "subbasins.csv": SUBBASINS.replace("high,low", "high,lo") },
    /line 3: it drains to "lo", which is no sub-basin/,
  ],
  [{}, { "subbasins.csv": SUBBASINS.replace(",g\n", ",\n") }, /Gauge "g" stands in 0 rows/],
  [{}, { "units.csv": UNITS.replace("forest", "forst") }, /line 2: "forst" is no land use.*Did you mean "forest"/],
  [{}, { "units.csv": UNITS.replace("forest,loam", "forest,peat") }, /line 2 names the soil "peat"/],
  [{}, { "units.csv": UNITS.replace(/high.*\n/g, "") }, /gives sub-basin "high" no land/],
  [
    { hru: { deliveries: "canal.csv" } },
    { "canal.csv": deliveriesCsv(1).replace(`${dateOf(9)},1`, `${dateOf(9)},`) },
    /no flow on 1 days, first on 2003-10-10/,
  ],
  [{ hru: { deliveries: "canal.csv", delivery_pct: { mian: 50 } } }, {}, /names "mian", but the canals are "main"/],
  [{ hru: { covers: { tea: {} } } }, {}, /hru.covers.tea is none of the land uses/],
  [
    { hru: { ponds: { lake: { subbasin: "low", area_ha: 500, catchment_pct: 5 } } } },
    {},
    /hru.ponds.lake is as large as its sub-basin/,
  ],
  [{ methods: { runoff: "green_ampt" } }, {}, /green_ampt needs rain and a time_step_min shorter than a day/],
])("bad input %# is named", async (settings, files, message) => {
  expect(await problemsOf(unitStudy(settings, files))).toMatch(message);
});

test("a run scores sediment from concentrations, and its tables can be queried, exported and verified", async () => {
  const sediment = `gauge,date,SS (mg/L)\n${[3, 4, 5].map((day) => `g,${dateOf(day)},${100 * day}`).join("\n")}\n`;
  const folder = unitStudy({ sediment: "ss.csv", methods: { nitrate: "experimental" } }, { "ss.csv": sediment });
  const results = join(folder, "results");
  expect((await suiden(["run", folder])).stdout).toMatch(/9 units in 2 sub-basins.*Sediment load.*Nitrate balance/s);
  // 0.3 g/L in 0.45 m³/s for a day.
  expect(readCsv(join(results, "loads.csv"))[3].observed_sediment_t).toBeCloseTo(11.664, 9);
  const [columns, worst, exported, verified] = await Promise.all([
    suiden(["query", results]),
    suiden(["query", results, "SELECT max(abs(water_residual_mm)) < 1e-8 AS closes FROM units"]),
    suiden(["export", results, "--out", join(folder, "gis")]),
    suiden(["verify", folder, results]),
  ]);
  expect(columns.stdout.split("\n").filter((line) => line.endsWith(","))).toEqual([]);
  expect([worst.stdout, exported.code, verified.code]).toEqual(["closes\ntrue\n", 0, 0]);
  const { features } = JSON.parse(readFileSync(join(folder, "gis/cells.geojson"), "utf8"));
  expect(features.map(({ geometry }) => geometry.coordinates[0].length)).toEqual(Array(9).fill(25));
});
