import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseCrs } from "../../loaders/crs.js";
import { createRandom } from "../../model/core/random.js";
import { totalAreaM2 } from "../../model/terrain/cells.js";
import { distanceM } from "../../model/terrain/geo/earth.js";
import { gridToLonLat } from "../../model/terrain/geo/raster.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import { createMesh } from "../../model/terrain/mesh.js";
import { deriveTerrain } from "../../model/terrain/terrain.js";
import { pixel, raster } from "../support/basins.js";

/** 100 m pixels at the origin of Japan's eighth plane zone, where the map's scale is 0.9999. */
const METRIC = { left: -1000, top: 2000, pixelWidth: 100, pixelHeight: 100, projection: parseCrs("EPSG:6676", "test") };
const HECTARE_M2 = 1e4 / 0.9999 ** 2;
const metric = (width, height, heightAt) => raster(width, height, heightAt, METRIC);
const at = (column, row) => gridToLonLat(METRIC, column + 0.5, row + 0.5);
const valley = (column, row) => 100 - row + 5 * Math.abs(column - 10);
const gauge = (id, position, statedAreaKm2) => ({ kind: "gauge", id, position, statedAreaKm2 });

function derive(dem, options, warnings = []) {
  return deriveTerrain(dem, { cell: 500, gauges: [], snapRadiusM: 150, ...options }, (message) =>
    warnings.push(message),
  );
}
const hectares = (terrain) => Math.round(totalAreaM2(terrain.cells) / HECTARE_M2);

describe("drainage", () => {
  const outlet = at(10, 19);

  test("a valley drains whole, through a pit, a dam, a flat and a blank lake", () => {
    const flaws = [
      valley,
      (c, r) => (c === 10 && r === 8 ? 20 : valley(c, r)),
      (c, r) => valley(c, r) + (r === 12 && Math.abs(c - 10) < 2 ? 4 : 0),
      (c, r) => (Math.abs(c - 10) < 3 && r > 5 && r < 12 ? 92 : valley(c, r)),
      (c, r) => (Math.abs(c - 10) < 2 && r > 5 && r < 9 ? Number.NaN : valley(c, r)),
    ];
    for (const heightAt of flaws) expect(hectares(derive(metric(21, 20, heightAt), { outlet }))).toBe(420);
  });

  test("the sea is no part of the basin, but a polder below it is", () => {
    const coast = (c, r) => (r > 15 ? 0 : c === 10 && r === 12 ? -2 : valley(c, r));
    expect(hectares(derive(metric(21, 20, coast), { outlet: at(10, 16) }))).toBe(21 * 16);
  });

  test("a DEM clipped to its basin keeps the water that a low spot on its rim would lose", () => {
    const clipped = metric(23, 22, (c, r) =>
      c === 0 || c === 22 || r === 0 || r === 21 ? Number.NaN : r === 3 && c < 12 ? 80 + c / 10 : valley(c - 1, r),
    );
    const warnings = [];
    expect(hectares(derive(clipped, { outlet: at(11, 20) }, warnings))).toBe(420);
    expect(warnings.join()).toMatch(/looks clipped/);
    expect(hectares(derive(clipped, { outlet: at(11, 20), clipped: false }))).toBeLessThan(380);
  });

  test("a mask is the basin, as polygons with holes or as a raster", () => {
    const box = (west, north, east, south) =>
      [
        [west, north],
        [east, north],
        [east, south],
        [west, south],
      ].map(([c, r]) => gridToLonLat(METRIC, c, r));
    expect(hectares(derive(metric(21, 20, valley), { outlet, mask: [[box(5, 10, 15, 20), box(6, 11, 8, 13)]] }))).toBe(
      96,
    );
    expect(hectares(derive(metric(21, 20, valley), { outlet, mask: metric(21, 20, (_, r) => +(r >= 15)) }))).toBe(105);
  });

  test("a river line leads water across a plain that slopes another way", () => {
    const plain = metric(20, 20, (_, r) => 50 - r / 10);
    const options = { outlet: at(19, 15), snapRadiusM: 0 };
    expect(hectares(derive(plain, options))).toBe(16);
    expect(hectares(derive(plain, { ...options, rivers: [[at(1, 5), at(19, 15)]] }))).toBeGreaterThan(180);
  });

  test("given directions overrule the heights, and a loop or a foreign code is refused", () => {
    const codes = (change = () => undefined) => ({
      outlet: at(0, 0),
      snapRadiusM: 0,
      flowDirection: metric(21, 20, (c, r) => change(c, r) ?? (c > 0 ? 16 : 64)),
    });
    expect(hectares(derive(metric(21, 20, valley), codes()))).toBe(420);
    expect(() =>
      derive(
        metric(21, 20, valley),
        codes((c, r) => (c === 4 && r === 4 ? 1 : undefined)),
      ),
    ).toThrow(/runs in a circle/);
    expect(() =>
      derive(
        metric(21, 20, valley),
        codes((c) => (c === 4 ? 3 : undefined)),
      ),
    ).toThrow(/has the code 3/);
  });
});

describe("cells", () => {
  test("on any terrain they form a tree in order, fit their squares, and keep each gauge's area exactly", () => {
    const check = (seed) => {
      const random = createRandom(seed);
      const dem = metric(24, 24, (c, r) => Math.round(valley(c, r) + 15 * random.uniform()));
      const gauges = [0, 1, 2].map((i) => gauge(`g${i}`, at(random.index(24), random.index(24))));
      const { cells, points } = derive(dem, { gauges, cell: 300 + 100 * random.index(5) });
      for (const { cell, snap } of points) expect(cells.upstreamAreaM2[cell] / 1e6).toBeCloseTo(snap.areaKm2, 9);
      expect(cells.downstream.every((next, cell) => next === -1 || next > cell)).toBe(true);
      expect(Math.max(...cells.areaM2)).toBeLessThan(49.01 * HECTARE_M2);
      for (const name of ["areaM2", "hillslopeGradient", "channelLengthM", "channelSlope", "channelWidthM"])
        expect(Math.min(...cells[name]), name).toBeGreaterThan(0);
    };
    fc.assert(fc.property(fc.nat(), check), { seed: 7, numRuns: 60, endOnFailure: true });
  });

  test("an edge cell holds only its share, and a channel has the valley's length and fall", () => {
    const { cells } = derive(metric(21, 20, valley), { outlet: at(10, 19) });
    expect([...new Set(cells.areaM2.map((m2) => Math.round(m2 / HECTARE_M2)))].sort()).toEqual([25, 5]);
    expect(cells.channelLengthM.at(-1)).toBeCloseTo(500, 0);
    expect(cells.channelSlope.at(-1)).toBeCloseTo(0.01, 5);
    expect(cells.channelWidthM.at(-1)).toBeCloseTo(2 * Math.sqrt(4.2), 2);
  });

  test("a tilted plane gives its slope, its aspect, and the thesis's hillslope gradient", () => {
    const { cells } = derive(
      metric(5, 5, (c, r) => 500 + 30 * c - 40 * r),
      { outlet: at(0, 4), clipped: true },
    );
    expect(cells.count).toBe(1);
    expect(cells.elevationM[0]).toBeCloseTo(480, 3);
    expect(cells.slope[0]).toBeCloseTo(0.5, 3);
    expect(cells.aspectDeg[0]).toBeCloseTo(180 + (Math.atan(3 / 4) * 180) / Math.PI, 1);
    expect(cells.hillslopeGradient[0]).toBeCloseTo((50 * Math.SQRT2) / 250, 3);
  });

  test("Tokyo Station lies in mesh square 53394611, and a degree of latitude at 45° is 111,132 m", () => {
    const mesh = createMesh(
      "jis-3",
      raster(4, 4, () => 1),
    );
    expect(mesh.code(...mesh.fromLonLat([139.7671, 35.6812]).map(Math.floor))).toBe("53394611");
    expect(distanceM([10, 44.5], [10, 45.5])).toBeCloseTo(111_132, 0);
  });

  test("a DEM in degrees gives cells of true size on either mesh", () => {
    const dem = raster(40, 40, (c, r) => 300 - r + 5 * Math.abs(c - 20));
    // 45″ by 30″ at 37.2°N is 1,110 m by 925 m.
    expect(Math.max(...derive(dem, { outlet: pixel(20, 39), cell: "jis-3" }).cells.areaM2) / 1e6).toBeCloseTo(1.027, 2);
    expect(Math.max(...derive(dem, { outlet: pixel(20, 39), cell: 2500 }).cells.areaM2) / 1e6).toBeCloseTo(6.25, 0);
  });

  test("land use comes from shares first, and a finer raster of classes divides the rest", () => {
    const terrain = derive(metric(5, 5, valley), { outlet: at(4, 4), clipped: true });
    const fine = raster(20, 20, (c) => (c % 4 === 0 ? 7 : c % 4 === 1 ? 9 : 1), {
      ...METRIC,
      pixelWidth: 25,
      pixelHeight: 25,
    });
    const warnings = [];
    const sources = {
      rest: "upland",
      shares: { paddy: metric(5, 5, () => 0.25) },
      classified: { raster: fine, classes: { forest: [1], urban: [7] } },
    };
    const shares = landUseShares(terrain, sources, (message) => warnings.push(message));
    expect([shares.paddy[0], shares.forest[0], shares.urban[0], shares.upland[0]]).toEqual([
      0.25, 0.375, 0.1875, 0.1875,
    ]);
    expect(warnings.join()).toMatch(/codes 9/);
    expect(() =>
      landUseShares(terrain, { rest: "forest", shares: { paddy: metric(5, 5, () => 40) } }, () => {}),
    ).toThrow(/percentages/);
  });
});

describe("gauges", () => {
  const dem = metric(21, 20, valley);

  test("one with a stated area takes the stream that matches it, and one without takes the largest", () => {
    const { points } = derive(dem, {
      snapRadiusM: 250,
      gauges: [gauge("side", at(9, 10), 0.1), gauge("main", at(9, 10))],
    });
    expect(points.map(({ snap }) => [+snap.areaKm2.toFixed(2), Math.round(snap.movedM)])).toEqual([
      [0.1, 0],
      [2.73, 224],
    ]);
  });

  test("every misplaced gauge is named at once", () => {
    expect(() => derive(dem, { gauges: [gauge("a", [10, 50]), gauge("b", [139, 36])] })).toThrow(
      /"a".* off the DEM.*\n.*"b".* off the DEM/,
    );
    expect(() => derive(dem, { gauges: [gauge("a", at(10, 10), 300)] })).toThrow(/states 300 km²/);
    expect(() => derive(dem, { outlet: at(10, 5), gauges: [gauge("a", at(10, 18))] })).toThrow(
      /"a".* does not drain to terrain.outlet/,
    );
  });
});
