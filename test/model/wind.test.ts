import { expect, test } from "vitest";
import { trimSetup } from "../../model/analysis/calibration/problem.js";
import { createRandom } from "../../model/core/random.js";
import { createWeather } from "../../model/weather/cells/weather.js";
import { solvePotential } from "../../model/weather/wind/adjust.js";
import { AirMesh } from "../../model/weather/wind/air-mesh.js";
import { describeWind } from "../../model/weather/wind/describe.js";
import { WindField } from "../../model/weather/wind/field.js";
import { DEPTH_M, LAYERS } from "../../model/weather/wind/layers.js";
import { DAY, frameOf, START } from "../support/basins.js";
import { mountainsM, windSetup } from "../support/wind.js";

/** FAO-56 eq. 47. */
const to2m = (heightM) => 4.87 / Math.log(67.8 * heightM - 5.42);
const SQUARE = [-8, 0, 8].flatMap((x) => [-8, 0, 8].map((y) => [x, y]));
const flat = () => 300;

function windOn(setup, day = 0) {
  const field = new WindField(setup.cells, setup.forcing, setup.wind);
  expect(field.moveTo(START + day * DAY)).toBe(true);
  return field.fields;
}

function scatter(seed, count, reachKm) {
  const random = createRandom(seed);
  return Array.from({ length: count }, () => [0, 1].map(() => reachKm * (2 * random.uniform() - 1)));
}

test("flat ground leaves a uniform wind alone, whatever the masts' heights and the wind aloft", () => {
  const masts = scatter(1, 7, 15).map(([x, y], i) => [x, y, 6 + 3 * i]);
  const weather = { wind_ms: (_, station) => 3 / to2m(masts[station][2]), wind_direction_deg: 300 };
  const upper = { speedMs: 15, fromDeg: 200 };
  const { speed, east, north } = windOn(windSetup({ groundM: flat, places: SQUARE, masts, weather, upper }));
  for (let cell = 0; cell < SQUARE.length; cell++) {
    expect(speed[cell]).toBeCloseTo(3, 3);
    expect(east[cell]).toBeCloseTo((3 * Math.sqrt(3)) / 2, 3);
    expect(north[cell]).toBeCloseTo(-1.5, 3);
  }
});

test.each([1, 0.3])(
  "the divergence over mountains falls by a factor of 1,000 or more, at a vertical ratio of %f",
  (verticalRatio) => {
    const random = createRandom(2);
    const weather = {
      wind_ms: (day) => (day > 0 && random.uniform() < 0.2 ? Number.NaN : 1 + 6 * random.uniform()),
      wind_direction_deg: (day) => (90 * day + 300 + 120 * random.uniform()) % 360,
    };
    const [places, masts] = [scatter(3, 30, 40), scatter(4, 20, 50)];
    const upper = { speedMs: 10, fromDeg: 280 };
    const setup = windSetup({ groundM: mountainsM, places, masts, days: 8, weather, upper, verticalRatio, cellKm: 2 });
    expect(setup.wind.responses.some(({ patch }) => patch.width < setup.wind.lattice.width)).toBe(true);
    const { cases } = describeWind(setup, setup.wind).report;
    expect(cases).toHaveLength(5);
    for (const { divergence } of cases) {
      expect(divergence.beforePerS).toBeGreaterThan(1e-4);
      expect(divergence.beforePerS / divergence.afterPerS).toBeGreaterThan(1000);
    }
  },
);

/** The eastward wind in the lowest layer at the centre, after adjusting 1 m/s from the west at every height. */
function uniformFlowOver(groundM, { width, height, spacingM, verticalRatio = 1 }) {
  const at = (i) =>
    groundM(((i % width) - (width - 1) / 2) * spacingM, (Math.floor(i / width) - (height - 1) / 2) * spacingM);
  const relief = { width, height, spacingM, groundM: new Float32Array(width * height).map((_, i) => at(i)) };
  const mesh = new AirMesh(relief, verticalRatio);
  const flow = mesh.allocateFlow();
  flow.east.fill(1);
  mesh.gradient(solvePotential(mesh, flow), flow);
  const box = ((width * height - 1) / 2) * LAYERS;
  return 1 + (flow.east[box] + flow.east[box - LAYERS]) / 2;
}

test.each([1, 0.5])(
  "low ridges speed the wind up by (kh/α) tanh(kH/α), as in potential flow, with α = %f",
  (verticalRatio) => {
    const [heightM, k] = [20, (2 * Math.PI) / 16_000];
    const size = { width: 129, height: 101, spacingM: 500, verticalRatio };
    const speedUp = uniformFlowOver((x) => heightM * Math.cos(k * x), size) - 1;
    const exact = ((k * heightM) / verticalRatio) * Math.tanh((k * DEPTH_M) / verticalRatio);
    expect(Math.abs(speedUp / exact - 1)).toBeLessThan(0.05);
  },
);

test("a steep ridge speeds the wind up as in the exact flow past a buried cylinder, which tests the terms in the slope", () => {
  // A doublet at depth d in a stream: the streamline ψ = z (1 − a²/(x² + z²)) = d is the ground, at z − d.
  const [a, d] = [900, 1500];
  const groundM = (x) => {
    let z = d;
    for (let i = 0; i < 60; i++) z = d + (a * a * z) / (x * x + z * z);
    return z - d;
  };
  const exact = (a / (d + groundM(0) + 20)) ** 2;
  const speedUp = uniformFlowOver(groundM, { width: 121, height: 121, spacingM: 200 }) - 1;
  expect(Math.abs(speedUp / exact - 1)).toBeLessThan(0.05);
});

test("a ridge speeds up a wind across it, and leaves one along it alone", () => {
  const groundM = (x) => 300 / (1 + (x / 3) ** 2);
  const weather = { wind_ms: 4, wind_direction_deg: (day) => [270, 90, 180][day] };
  const places = [-6, 0, 6].map((x) => [x, 0]);
  const setup = windSetup({ groundM, places, masts: [[-9, 2]], days: 3, weather });
  const [west, east, south] = [0, 1, 2].map((day) =>
    windOn(setup, day).speed.map((speedMs) => speedMs / (4 * to2m(10))),
  );
  expect(west[1]).toBeGreaterThan(1.07);
  expect(west[0]).toBeLessThan(1);
  expect(west[0]).toBeCloseTo(west[2], 3);
  expect(east[1]).toBeCloseTo(west[1], 9);
  for (const ratio of south) expect(ratio).toBeCloseTo(1, 4);
});

test("winds from opposite sides keep their speed, and a day without directions is not adjusted", () => {
  const masts = [-9, 9].map((x) => [x, 0]);
  const weather = { wind_ms: 4, wind_direction_deg: (day, station) => (day === 0 ? 180 * station : Number.NaN) };
  const opposed = windOn(windSetup({ groundM: flat, places: [[0, 0]], masts, weather }));
  expect(opposed.north[0]).toBeCloseTo(0, 3);
  expect(opposed.speed[0]).toBeCloseTo(4 * to2m(10), 3);
  const { speed } = windOn(windSetup({ groundM: mountainsM, places: SQUARE, masts, days: 2, weather }), 1);
  for (const speedMs of speed) expect(speedMs).toBeCloseTo(4 * to2m(10), 5);
});

test("a station takes what it lacks from the others, and stations without vanes take the upper wind's direction", () => {
  const common = { groundM: mountainsM, places: SQUARE, masts: scatter(5, 3, 10), upper: { speedMs: 9, fromDeg: 250 } };
  const lacking = (value, at) => (_, station) => (station === at ? Number.NaN : value);
  const [whole, ...others] = [
    { wind_ms: 5, wind_direction_deg: 250 },
    { wind_ms: (day, station) => (day === 0 && station === 0 ? Number.NaN : 5), wind_direction_deg: lacking(250, 1) },
    { wind_ms: 5 },
  ].map((weather) => windOn(windSetup({ ...common, days: 2, weather })).speed);
  for (const speed of others)
    for (const [cell, speedMs] of speed.entries()) expect(speedMs).toBeCloseTo(whole[cell], 9);
});

test("the grid's wind is the adjusted one, and is the same when calibration trims the cells", () => {
  const weather = { wind_ms: (_, station) => 2 + station, wind_direction_deg: (_, station) => 200 + 20 * station };
  const setup = windSetup({ groundM: mountainsM, places: SQUARE, masts: scatter(6, 6, 15), weather });
  const gridWind = (own) => {
    const weather = createWeather(frameOf(own));
    for (const process of weather.eachDay) process.step(0);
    return weather;
  };
  const whole = gridWind(setup);
  expect(whole.observed.wind_ms).toEqual(windOn(setup).speed);
  expect(whole.referenceEtMmD).not.toEqual(gridWind({ ...setup, wind: undefined }).referenceEtMmD);
  expect(gridWind(trimSetup(setup, setup.period, [3]).setup).observed.wind_ms).toEqual(
    whole.observed.wind_ms.slice(0, 4),
  );
});
