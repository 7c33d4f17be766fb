import { expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import {
  agedAlbedo,
  freshAlbedo,
  netRadiationWm2,
  rainMeltMmD,
  surfaceMeltMmD,
  turbulentMeltMmD,
} from "../../model/surface/snow/melt.js";
import { snowShare } from "../../model/surface/snow/snowfall.js";
import { dailyRadiationRatio, meanIncidence } from "../../model/weather/slope-day.js";
import { noonZenithTangent, slopeRadiationRatio, southwardTilt } from "../../model/weather/sun.js";
import { chain, setupOf } from "../support/basins.js";

const RAD = Math.PI / 180;
const day = (weather) => ({
  temperatureC: 0,
  shortwaveWm2: 0,
  sunshineRatio: 0,
  rainMmD: 0,
  pressureKpa: 101.3,
  ...weather,
});

test("100 W/m² melts 26.18 mm a day, half that at −1.5 °C and none at −3 °C", () => {
  expect([0, -1.5, -3].map((temperatureC) => surfaceMeltMmD(day({ temperatureC }), 100, 2).toFixed(2))).toEqual([
    "26.18",
    "13.09",
    "0.00",
  ]);
});

test("a 10° slope at 37°N in midwinter gets 1.3054 of level ground's sun facing south and 0.6946 facing north", () => {
  const ratio = (aspectDeg, lat = 37, declination = -23) =>
    slopeRadiationRatio(southwardTilt(Math.tan(10 * RAD), aspectDeg), noonZenithTangent(lat * RAD, declination * RAD));
  expect([180, 0, 90].map((aspect) => ratio(aspect).toFixed(4))).toEqual(["1.3054", "0.6946", "1.0000"]);
  expect(ratio(0, -37, 23)).toBeCloseTo(1.3054, 4);
  expect(slopeRadiationRatio(southwardTilt(1, 0), noonZenithTangent(37 * RAD, -23 * RAD))).toBe(0);
});

test("each term of the heat balance matches a hand calculation", () => {
  expect(netRadiationWm2(day({ shortwaveWm2: 200, sunshineRatio: 0.5 }), 0.6)).toBeCloseTo(80 - 26.505 - 11.08, 9);
  expect(rainMeltMmD(day({ temperatureC: 10, rainMmD: 33 }))).toBeCloseTo(4.186, 9);
  expect(turbulentMeltMmD(day({ temperatureC: 10 }), 2)).toBe(20);
  // Saturated air at 10 °C holds 12.28 hPa: 2488 K × 0.622 × (12.28 − 6.11) / 1013 = 9.42 K more.
  expect(turbulentMeltMmD(day({ temperatureC: 10, rainMmD: 5 }), 2)).toBeCloseTo(38.85, 1);
  expect(turbulentMeltMmD(day({ temperatureC: 6.9, rainMmD: 5 }), 2)).toBeCloseTo(13.8, 9);
});

test("albedo starts by temperature, never below 0.4, and decays by e in four warm days", () => {
  expect([-5, 1, 4].map(freshAlbedo)).toEqual([0.88, 0.64, 0.4]);
  expect(agedAlbedo(0.8, 3, 4)).toBeCloseTo(0.4 + 0.4 / Math.E, 12);
  expect(agedAlbedo(0.8, -5, 29)).toBeCloseTo(0.4 + 0.4 / Math.E, 12);
});

test("rain and snow mix from 0.5 to 4 °C", () => {
  expect([0.5, 2.25, 4].map((t) => snowShare(t, 2.25))).toEqual([1, 0.5, 0]);
});

test("the catch ratio corrects snow alone, by the station's own coefficient, and is booked apart", () => {
  const fluxesAt = (temperature_c, station = {}) => {
    const stations = [{ id: "a", lon: 138, lat: 37, elevationM: 0, windHeightM: 2, ...station }];
    let seen = {};
    simulate(
      setupOf(chain(), 1, { precipitation_mm: 10, temperature_c, wind_ms: 2 }, { stations }),
      resolveParameters(),
      { onStep: ({ fluxes }) => (seen = fluxes) },
    );
    return ["precipitation_mm", "rain_mm", "snowfall_mm", "precipitation_correction_mm"].map(
      (name) => +seen[name][0].toFixed(2),
    );
  };
  expect(fluxesAt(-5)).toEqual([10, 0, 16.92, 6.92]);
  expect(fluxesAt(2.25)).toEqual([10, 5, 8.46, 3.46]);
  expect(fluxesAt(10)).toEqual([10, 10, 0, 0]);
  expect(fluxesAt(-5, { catchCoefficientSM: 0.1 })).toEqual([10, 0, 12, 2]);
});

test("in hard frost only the ground melts the pack, and a south slope melts out before a north one", () => {
  const weather = {
    precipitation_mm: (d) => (d === 0 ? 200 : 0),
    temperature_c: (d) => (d < 10 ? -10 : 8),
    sunshine_h: 8,
  };
  const packs = [];
  simulate(
    setupOf(chain(2, { slope: 0.4, aspectDeg: [180, 0] }), 40, weather),
    resolveParameters({ precipitation_gradient_per_km: 0 }),
    {
      onStep: ({ state }) => packs.push([...state.snow_mm]),
    },
  );
  expect(packs[9]).toEqual([190, 190]);
  const meltOut = (cell) => packs.findIndex((pack) => pack[cell] === 0);
  expect(meltOut(0)).toBeGreaterThan(10);
  expect(meltOut(0)).toBeLessThan(meltOut(1));
});

test("over the day, a 20° slope at 43°N gets 1.4685 of level ground's sun facing south, 1.0079 east and 0.4248 north", () => {
  const incidence = (slope, aspectDeg) => meanIncidence(43 * RAD, -10 * RAD, slope, aspectDeg);
  const ratios = [180, 90, 0].map((aspectDeg) => incidence(Math.tan(20 * RAD), aspectDeg) / incidence(0, 0));
  expect(ratios).toEqual([1.4685, 1.0079, 0.4248].map((ratio) => expect.closeTo(ratio, 4)));
});

test("the day's closed form is the sum over the sun's path, in either hemisphere and in polar day and night", () => {
  const cases = [-75, -35, 0, 43, 80].flatMap((lat) =>
    [-23, 0, 23].flatMap((declination) => [0, 70, 180, 300].map((aspect) => [lat * RAD, declination * RAD, aspect])),
  );
  const [tilt, steps] = [55 * RAD, 20_000];
  for (const [lat, declination, aspect] of cases) {
    let sum = 0;
    for (let step = 0; step < steps; step++) {
      const hour = (2 * Math.PI * (step + 0.5)) / steps;
      const height = Math.asin(
        Math.sin(lat) * Math.sin(declination) + Math.cos(lat) * Math.cos(declination) * Math.cos(hour),
      );
      const azimuth =
        Math.PI + Math.atan2(Math.sin(hour), Math.cos(hour) * Math.sin(lat) - Math.tan(declination) * Math.cos(lat));
      const cosine =
        Math.sin(height) * Math.cos(tilt) + Math.cos(height) * Math.sin(tilt) * Math.cos(azimuth - aspect * RAD);
      if (height > 0 && cosine > 0) sum += cosine / steps;
    }
    expect(meanIncidence(lat, declination, Math.tan(tilt), aspect)).toBeCloseTo(sum, 3);
    expect(dailyRadiationRatio(lat, declination, Math.tan(tilt), aspect)).toBeLessThan(10);
  }
});

test("an east slope melts like level ground by the noon ratio, and faster over the day in winter", () => {
  const weather = {
    precipitation_mm: (day) => (day === 0 ? 400 : 0),
    temperature_c: (day) => (day < 60 ? -5 : 1),
    sunshine_h: 9,
  };
  const [noon, integrated] = ["noon", "integrated"].map((slope_radiation) => {
    const methods = { soil: "bypass", slope_radiation };
    const setup = setupOf(chain(2, { slope: [0, 0.6], aspectDeg: 90 }), 70, weather, { methods });
    return simulate(setup, resolveParameters()).saveState().values.snow_mm;
  });
  expect([noon[1], integrated[0]]).toEqual([expect.closeTo(noon[0], 9), expect.closeTo(noon[0], 9)]);
  expect(integrated[1]).toBeLessThan(noon[0] - 1);
});
