import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { simulate } from "../../model/basin/simulate.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { bandStudy } from "../support/bands.js";
import { raster } from "../support/basins.js";
import { readCsv } from "../support/shared.js";
import { DAYS, dateOf, problemsOf, smallStudy, suiden, write } from "../support/studies.js";

const prepared = (...args) => prepare(readStudy(bandStudy(...args)));
const cellsOf = async (bands, settings) => (await prepared({ terrain: { bands }, ...settings })).setup.cells;
const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const steady = (header, values) =>
  `station,date,${header}\n${Array.from({ length: DAYS }, (_, day) => `a,${dateOf(day)},${values}\n`).join("")}`;

async function succeeds(...args) {
  const { code, stdout, stderr } = await suiden(args);
  expect(code, stderr).toBe(0);
  return { stdout, stderr };
}

describe("bands of height", () => {
  test("lie at the middles of their fifths, and drain downhill along Hack's river", async () => {
    const cells = await cellsOf({ area_km2: 100.5, elevation_m: [0, 100, 200, 400, 1000] });
    expect([...cells.elevationM]).toEqual(near([760, 360, 200, 120, 40]));
    expect([...cells.downstream]).toEqual([1, 2, 3, 4, -1]);
    expect([...cells.upstreamAreaM2]).toEqual(near([20.1e6, 40.2e6, 60.3e6, 80.4e6, 100.5e6], 3));
    // 1.4 × 100.5^0.6 is 22.255 km, over which the river falls by 200 m.
    expect(5 * cells.channelLengthM[0]).toBeCloseTo(22_255, 0);
    expect(cells.channelSlope[0]).toBeCloseTo(200 / 22_255, 6);
  });

  test("from three heights follow a triangle on each side of the median", async () => {
    const { elevationM } = await cellsOf({ elevation_m: [100, 500, 1500] });
    // The area beyond a height in a triangular tail is the square of its share of the tail's length.
    const below = (z) => (z < 500 ? ((z - 100) / 400) ** 2 / 2 : 1 - ((1500 - z) / 1000) ** 2 / 2);
    expect([...elevationM].map(below)).toEqual(near([0.9, 0.7, 0.5, 0.3, 0.1]));
  });

  test.each([
    ["grid", [0, 500, 2000]],
    ["tank", [0, 500, 2000]],
    ["grid", [5, 5, 5]],
  ])("with model: %s and heights %j turn steady rain into rain × area", async (model, elevation_m) => {
    const { setup, parameters } = await prepared(
      {
        model,
        terrain: { bands: { elevation_m } },
        period: { warmup_years: 30 },
        parameters: { precipitation_gradient_per_km: 0 },
      },
      { "weather.csv": steady("precipitation_mm,temperature_c,pet_mm", "8.64,20,0") },
    );
    // 8.64 mm a day on 100 km² are 10 m³/s.
    expect(simulate(setup, parameters).dischargeM3s[0].at(-1)).toBeCloseTo(10, 1);
  });

  test("take a series without an elevation at their mean height, and cool by the lapse rate", async () => {
    const folder = bandStudy(
      { gauges: undefined, flow: undefined, parameters: { temperature_lapse_c_km: 5 } },
      { "stations.csv": "id,lon,lat\na,138.2,37\n", "weather.csv": steady("precipitation_mm,temperature_c", "3,10") },
    );
    expect((await succeeds("run", folder)).stderr).toContain(`the basin's mean height, 1000 m: "a"`);
    const cells = readCsv(join(folder, "results/cells.csv"));
    expect(cells.map((cell) => cell.temperature_c)).toEqual(near([6, 8, 10, 12, 14], 4));
    expect(readCsv(join(folder, "results/flow.csv"))[0].gauge).toBe("outlet");
  });

  test("set a station's snow depth beside the band of its height", async () => {
    const { snow } = await prepared(
      {},
      {
        "stations.csv": "id,lon,lat,elevation\na,138.2,37.05,550\n",
        "weather.csv": steady("precipitation_mm,temperature_c,snow_depth_m", "3,10,0"),
      },
    );
    expect(snow.depthStations.map(({ cell }) => cell)).toEqual([3]);
  });
});

describe("plain shares of land use", () => {
  const land_use = { shares: { paddy: 0.1, urban: 0.25 }, rest: "upland" };
  const sharesIn = ({ landUse }, cell) => ["paddy", "urban", "upland", "forest"].map((use) => landUse[use].at(cell));

  test("hold in every band, and in every cell of a DEM", async () => {
    const gridded = (await prepare(readStudy(smallStudy({ land_use })))).setup.cells;
    for (const cells of [await cellsOf({}, { land_use }), gridded])
      for (const cell of [0, -1]) expect(sharesIn(cells, cell)).toEqual(near([0.1, 0.25, 0.65, 0]));
  });

  test("leave the other ground to a map of classes", async () => {
    const folder = smallStudy(
      { land_use: { ...land_use, file: "cover.tif", classes: { forest: [1] } } },
      { "cover.tif": toGeoTiff([raster(12, 16, () => 1)]) },
    );
    expect(sharesIn((await prepare(readStudy(folder))).setup.cells, 0)).toEqual(near([0.1, 0.25, 0, 0.65]));
  });
});

describe("a study of bands", () => {
  test.each([
    [{ terrain: { dem: "flow.csv" } }, /line \d+: terrain.dem and terrain.bands each describe the whole basin/],
    [{ model: "hru", hru: { subbasins: "flow.csv" } }, /hru.subbasins and terrain.bands each describe/],
    ...["hru", "hillslope", "aquifer"].map((model) => [
      { model },
      /needs a DEM. Give terrain.dem, or use model: grid or tank/,
    ]),
    [{ terrain: { bands: { elevation_m: [500, 183, 1500] } } }, /elevation_m is out of order/],
    [{ terrain: { bands: { elevation_m: [183, 1500] } } }, /elevation_m has too few heights/],
    [{ terrain: { bands: { elevation_m: [600, 5000, 12_000] } } }, /elevation_m.2 must be a height in metres/],
    [{ terrain: { bands: { area_km2: 0 } } }, /area_km2 must be above 0/],
    [{ terrain: { bands: { area_km2: 103 } } }, /"g" states 100 km², but terrain.bands.area_km2 is 103/],
    [{ terrain: { cell: "jis-3", outlet: [138, 37] } }, /terrain.cell has no meaning.*\n.*terrain.outlet has no/],
    [{ land_use: { file: "flow.csv" } }, /land_use.file has no meaning with terrain.bands/],
    [{ land_use: { shares: { paddy: "flow.csv" } } }, /shares.paddy must be a number from 0 to 1, since/],
    [{ land_use: { shares: { paddy: 10 } } }, /shares.paddy must be a share from 0 to 1, not 10/],
    [{ land_use: { shares: { paddy: 0.6, urban: 0.5 } } }, /shares add up to more than 1/],
  ])("with %j is refused", async (settings, message) => {
    expect(await problemsOf(bandStudy(settings))).toMatch(message);
  });

  test("has one gauge, near its position", async () => {
    const two = bandStudy({}, { "gauges.csv": "id,lon,lat\ng,138.2,37\nh,138.21,37\n" });
    expect(await problemsOf(two)).toMatch(/gauges lists "g", "h", but terrain.bands has only the flow at/);
    const { warnings } = await prepared({}, { "gauges.csv": "id,lon,lat\ng,138.2,38\n" });
    expect(warnings.join()).toMatch(/"g" lies 111 km from terrain.bands.at/);
  });

  test("is offered to a study that has no terrain", async () => {
    const folder = write(bandStudy(), { "bare.yaml": "extends: study.yaml\nterrain: null\n" });
    expect(await problemsOf(join(folder, "bare.yaml"))).toMatch(
      /terrain.dem is missing. Add it, or give terrain.bands/,
    );
  });

  test.each(["grid", "tank"])("with model: %s continues exactly from a saved state", async (model) => {
    const folder = write(bandStudy({ model, land_use: { shares: { paddy: 0.2 } } }), {
      "first.yaml": "extends: study.yaml\nperiod: { end: 2004-12-31 }\n",
      "second.yaml": "extends: study.yaml\ninitial_state: state.json\n",
    });
    const run = async (name) => runStudy(await prepare(readStudy(join(folder, `${name}.yaml`))));
    write(folder, { "state.json": JSON.stringify((await run("first")).state) });
    const [whole] = (await run("study")).simulation.dischargeM3s;
    expect((await run("second")).simulation.dischargeM3s).toEqual([whole.slice(-273)]);
  });

  test("is verified, and exported without any geometry", async () => {
    const folder = bandStudy();
    const results = join(folder, "results");
    await succeeds("run", folder);
    await succeeds("verify", folder, results);
    const { stdout, stderr } = await succeeds("export", results);
    expect([stdout, stderr]).toEqual([expect.stringContaining("has no map to write"), ""]);
    const others = readdirSync(`${results}-export`).filter((name) => !name.endsWith(".parquet"));
    expect(others).toEqual(["columns.csv", "suiden-export.json"]);
  });
});
