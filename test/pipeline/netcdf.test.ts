import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { tableFromIPC } from "apache-arrow";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { toGeoTiff } from "../../data/examples/rasters.js";
import { hashFile } from "../../pipeline/files.js";
import { griddedVariables } from "../../pipeline/grids/check.js";
import { Inputs } from "../../pipeline/prepare/inputs.js";
import { prepare } from "../../pipeline/prepare/prepare.js";
import { writeResults } from "../../pipeline/results/write.js";
import { runStudy } from "../../pipeline/run.js";
import { readStudy } from "../../pipeline/study/study.js";
import { gdal, needGdal } from "../loaders/map-files.js";
import { raster } from "../support/basins.js";
import { dumped, grid, ncdump, ncgen, needNetcdf, range } from "../support/netcdf.js";
import { dateOf, problemsOf, scratch, smallStudy, suiden, warningsOf, write } from "../support/studies.js";

beforeEach(({ skip }) => needNetcdf(skip));

const prepared = (folder) => prepare(readStudy(folder));
const rowsOf = (folder, name) =>
  tableFromIPC(readFileSync(join(folder, `${name}.arrow`)))
    .toArray()
    .map((row) => row.toJSON());

describe("a study with gridded weather", () => {
  // The valley lies between the middle two of each.
  const axes = { lon: [137.7, 137.9, 138.1, 138.3], lat: [37.5, 37.3, 37.1, 36.9] };
  const around = { "37.1N_137.9E": 9, "37.1N_138.1E": 10, "37.3N_137.9E": 5, "37.3N_138.1E": 6 };
  const [mm, celsius] = [(day, point) => (day % 5) * point, (day, point) => (day % 20) - point / 2];
  const file = (name, units, valueAt, first, days, kind) => {
    const values = range(16 * days, (i) => valueAt(first + (i >> 4), i % 16));
    const time = range(days, (day) => first + day + 0.5);
    return ncgen(
      grid({ [name]: { type: "double", units, values } }, { ...axes, time, units: "days since 2003-10-01" }),
      kind,
    );
  };
  const files = () => ({
    "nc/pr_1.nc": file("pr", "kg m-2 s-1", (day, point) => mm(day, point) / 86400, 0, 92, "classic"),
    "nc/pr_2.nc": file("pr", "mm/day", mm, 92, 274, "nc4"),
    "nc/tas.nc": file("tas", "K", (day, point) => celsius(day, point) + 273.15, 0, 366, "nc4"),
  });
  const orography = () =>
    ncgen(grid({ orog: { over: "lat, lon", units: "m", values: range(16, (i) => 50 * i) } }, axes));

  test("flows as it does with the same numbers in tables", async () => {
    const gridded = smallStudy({ stations: null, weather: "nc/*.nc" }, { ...files(), "nc/orog.nc": orography() });
    const points = Object.entries(around);
    const places = points.map(([id, point]) => `${id},${axes.lon[point % 4]},${axes.lat[point >> 2]},${50 * point}`);
    const rows = points.flatMap(([id, point]) =>
      range(366, (day) => `${id},${dateOf(day)},${mm(day, point)},${celsius(day, point)}`),
    );
    const tabled = smallStudy(
      {},
      {
        "stations.csv": ["id,lon,lat,elevation", ...places].join("\n"),
        "weather/all.csv": ["station,date,precipitation_mm,temperature_c", ...rows].join("\n"),
      },
    );
    const [ours, theirs] = [await prepared(gridded), await prepared(tabled)];
    expect(warningsOf(ours)).toEqual(warningsOf(theirs));
    expect(ours.setup.forcing).toEqual(theirs.setup.forcing);
    expect((await runStudy(ours)).simulation.dischargeM3s).toEqual((await runStudy(theirs)).simulation.dischargeM3s);
    expect((await suiden(["check", gridded])).code).toBe(0);
  });

  test("may have stations too, and its points take the heights that they list or the terrain's", async () => {
    const stations = "id,lon,lat,elevation\na,138.02,37.23,280\n37.3N_138.1E,138.1,37.3,777\n";
    const mixed = await prepared(
      smallStudy({ weather: ["weather/all.csv", "nc/*.nc"] }, { ...files(), "stations.csv": stations }),
    );
    const heights = Object.fromEntries(mixed.setup.forcing.stations.map(({ id, elevationM }) => [id, elevationM]));
    expect(Object.keys(heights).sort()).toEqual([...Object.keys(around), "a"]);
    expect(heights).toMatchObject({ a: 280, "37.3N_138.1E": 777 });
    expect([...mixed.setup.cells.elevationM]).toContain(heights["37.1N_137.9E"]);
    expect(mixed.warnings.join()).toMatch(/off it the nearest cell's \(3\)/);
  });

  test("gives any key its series and places", async () => {
    const study = readStudy(smallStudy({ weather: "nc/*.nc" }, { ...files(), "nc/orog.nc": orography() }));
    const inputs = new Inputs(study, () => {});
    expect(await inputs.places("climate", study.weather)).toHaveLength(16);
    inputs.focusOn([[138, 37.2]]);
    const places = await inputs.places("climate", study.weather);
    expect(Object.fromEntries(places.map(({ id, elevation }) => [id, elevation / 50]))).toEqual(around);
    const series = await inputs.series("climate", study.weather);
    expect(series.map(({ stations }) => stations.toSorted())).toEqual(range(3, () => Object.keys(around)));
  });

  test("is printed by read, and hashed, beyond the limit of other files", async () => {
    const path = join(
      write(scratch(), { "a.nc": ncgen(grid({ pr: { units: "mm", values: [4] } }), "classic") }),
      "a.nc",
    );
    truncateSync(path, 2 ** 30 + 1);
    const { stdout } = await suiden(["read", path]);
    expect(stdout).toBe("station,time,variable,value\n37N_138E,2001-01-01,precipitation_mm,4\n");
    expect(hashFile(path, "a.nc")).toMatch(/^[\da-f]{64}$/);
  });
});

describe("grids.nc", () => {
  const period = { start: "2004-01-20", end: "2004-03-10", warmup_years: 0 };
  async function results(settings, files = {}) {
    const study = smallStudy({ period, ...settings }, files);
    const out = join(study, "results");
    await writeResults(out, await runStudy(await prepared(study)));
    return { study, out, path: join(out, "grids.nc") };
  }
  const located = (path, name, { lon, lat }) =>
    gdal("gdallocationinfo", ["-valonly", "-wgs84", `NETCDF:${path}:${name}`, lon, lat])
      .trim()
      .split("\n")
      .map(Number);

  test("has CF's description, as ncdump reads it", async () => {
    const { path } = await results({ grids: { variables: ["melt_mm", "discharge_m3s", "temperature_c"] } });
    const header = ncdump("-h", path);
    for (const line of [
      "float melt_mm(time, lat, lon) ;",
      'melt_mm:cell_methods = "time: sum"',
      'discharge_m3s:cell_methods = "time: mean"',
      'discharge_m3s:units = "m3 s-1"',
      'temperature_c:units = "degC"',
      'time:units = "days since 2004-01-20 00:00:00"',
      ':Conventions = "CF-1.8"',
      ':title = "Test valley (synthetic)"',
    ])
      expect(header).toContain(line);
    expect(dumped(path, "time_bnds")).toEqual([0, 12, 12, 41, 41, 51]);
  });

  test.for([{}, { terrain: { cell: 700 }, time_step_min: 360 }])(
    "gives GDAL each cell's values at its place, with %j",
    async (settings, { skip }) => {
      needGdal(skip);
      const { out, path } = await results({ ...settings, grids: { variables: ["baseflow_mm", "root_zone_mm"] } });
      expect(JSON.parse(gdal("gdalinfo", ["-json", `NETCDF:${path}:baseflow_mm`])).stac["proj:epsg"]).toBe(4326);
      const cells = rowsOf(out, "cells").sort((a, b) => b.area_km2 - a.area_km2);
      for (const cell of [cells[0], cells[3]]) {
        const [fluxes, stores] = ["baseflow_mm", "root_zone_mm"].map((name) => located(path, name, cell));
        expect(((fluxes[0] + fluxes[1] + fluxes[2]) * 365.25) / 51 / cell.baseflow_mm).toBeCloseTo(1, 5);
        expect((12 * stores[0] + 29 * stores[1] + 10 * stores[2]) / 51 / cell.root_zone_mm).toBeCloseTo(1, 5);
      }
    },
  );

  test("has the fill value outside the basin", async () => {
    const heightAt = (column, row) => (column < 4 && row < 4 ? Number.NaN : 400 - 15 * row + 40 * Math.abs(column - 6));
    const dem = toGeoTiff([raster(12, 16, heightAt)]);
    const { path } = await results({ grids: { variables: ["snow_mm"], every: "year" } }, { "dem.tif": dem });
    expect(dumped(path, "snow_mm").map((value) => value === null)).toEqual(range(12, (pixel) => pixel === 0));
  });

  test("has each day's flow at the gauge", async ({ skip }) => {
    needGdal(skip);
    const { out, path } = await results({ grids: { variables: "discharge_m3s", every: "day" } });
    const cell = rowsOf(out, "cells")[rowsOf(out, "points").find(({ id }) => id === "g").cell];
    expect(located(path, "discharge_m3s", cell).map(Math.fround)).toEqual(
      rowsOf(out, "flow").map(({ simulated_m3s }) => Math.fround(simulated_m3s)),
    );
  });

  test.each([{ model: "grid", methods: { heat_balance: "two_layer" } }, { model: "tank" }])(
    "can hold every variable of %j",
    async (settings) => {
      const variables = griddedVariables((await prepared(smallStudy({ period, ...settings }))).setup);
      const { path } = await results({ ...settings, grids: { variables, every: "year" } });
      expect(ncdump("-h", path).match(/\(time, lat, lon\)/g)).toHaveLength(variables.length);
      expect(variables).toContain("snow_mm");
    },
  );

  test("verifies at another time, and not once it is altered", async () => {
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() - 3_600_000 });
    const { study, out } = await results({ grids: { variables: ["snow_mm"] } }).finally(() => vi.useRealTimers());
    expect(await suiden(["verify", study, out])).toMatchObject({ code: 0 });
    expect((await suiden(["diff", out, out])).code).toBe(0);
    write(out, { "grids.nc": "other" });
    expect((await suiden(["verify", study, out])).stdout).toMatch(/grids.nc differs/);
  });

  test("has the cells' means beside it in an export", async ({ skip }) => {
    needGdal(skip);
    const { out } = await results({});
    expect((await suiden(["export", out])).code).toBe(0);
    const [path, [cell]] = [`${out}-export/cells.nc`, rowsOf(out, "cells")];
    expect(ncdump("-h", path)).toContain('precipitation_mm:units = "mm year-1"');
    expect(located(path, "precipitation_mm", cell).map(Math.fround)).toEqual([Math.fround(cell.precipitation_mm)]);
  });

  test.each([
    [{ grids: { variables: ["snow"] } }, /Did you mean "snow_mm"/],
    [{ grids: { variables: ["transpiration_mm"] } }, /do not report/],
  ])("with %j is refused before the run", async (settings, message) => {
    expect(await problemsOf(smallStudy(settings))).toMatch(message);
  });
});
