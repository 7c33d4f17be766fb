import { expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { parseDate } from "../../model/core/time.js";
import {
  pressureKpa,
  saturationKpa,
  vapourFromExtremesKpa,
  vapourFromMeanKpa,
  windRatioTo2m,
} from "../../model/weather/air.js";
import { netLongwaveMj, psychrometricKpaPerC, referenceEtMm } from "../../model/weather/fao56.js";
import * as sun from "../../model/weather/sun.js";
import { chain, DAY, setupOf } from "../support/basins.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";

const RAD = Math.PI / 180;

/** FAO-56 prints each answer to a few digits, so ours must round to it. */
function expectAsPrinted(ours, printed) {
  for (const [name, value] of Object.entries(printed)) {
    const digits = String(value).split(".")[1]?.length ?? 0;
    expect(Math.abs(ours[name] - value), name).toBeLessThanOrEqual(0.5 * 10 ** -digits);
  }
}

const ANSWERS = {
  2: (i) => ({
    pressure_kpa: pressureKpa(i.elevation_m),
    gamma_kpa_per_c: psychrometricKpaPerC(pressureKpa(i.elevation_m)),
  }),
  3: (i) => ({
    e0_tmax_kpa: saturationKpa(i.tmax_c),
    e0_tmin_kpa: saturationKpa(i.tmin_c),
    es_kpa: (saturationKpa(i.tmax_c) + saturationKpa(i.tmin_c)) / 2,
  }),
  5: (i) => ({
    ea_kpa: vapourFromExtremesKpa(saturationKpa(i.tmin_c), saturationKpa(i.tmax_c), i.rhmax, i.rhmin),
    ea_from_rhmean_kpa: vapourFromMeanKpa(saturationKpa(i.tmin_c), saturationKpa(i.tmax_c), (i.rhmax + i.rhmin) / 2),
  }),
  "8,9": (i) => ({
    dr: sun.inverseSunDistance(i.doy),
    declination_rad: sun.declinationRad(i.doy),
    sunset_angle_rad: sun.sunsetAngleRad(i.lat_rad, sun.declinationRad(i.doy)),
    ra_mj: sun.extraterrestrialMj(i.lat_rad, i.doy),
    daylight_h: sun.daylightHours(sun.sunsetAngleRad(i.lat_rad, sun.declinationRad(i.doy))),
  }),
  10: (i) => {
    const daylightH = sun.daylightHours(sun.sunsetAngleRad(i.lat_deg * RAD, sun.declinationRad(i.doy)));
    return {
      rs_mj: sun.transmissionFromSunshine(i.sunshine_h / daylightH) * sun.extraterrestrialMj(i.lat_deg * RAD, i.doy),
    };
  },
  11: (i) => ({
    rnl_mj: netLongwaveMj({
      tminC: i.tmin_c,
      tmaxC: i.tmax_c,
      vapourKpa: i.ea_kpa,
      shortwaveMj: i.rs_mj,
      clearSkyMj: i.rso_mj,
    }),
  }),
  18: (i) => {
    const [low, high] = [saturationKpa(i.tmin_c), saturationKpa(i.tmax_c)];
    const day = {
      temperatureC: (i.tmin_c + i.tmax_c) / 2,
      tminC: i.tmin_c,
      tmaxC: i.tmax_c,
      saturationKpa: (low + high) / 2,
      wind2mMs: i.u2_ms,
      shortwaveMj: i.rs_mj,
    };
    const clearSkyMj = sun.clearSkyTransmission(i.elevation_m) * sun.extraterrestrialMj(i.lat_deg * RAD, i.doy);
    return {
      et0_mm: referenceEtMm({
        ...day,
        vapourKpa: vapourFromExtremesKpa(low, high, i.rhmax, i.rhmin),
        clearSkyMj,
        pressureKpa: pressureKpa(i.elevation_m),
      }),
    };
  },
};

/**
 * Each example's number, inputs and printed answers, from Allen, Pereira, Raes and Smith (1998), Crop evapotranspiration,
 * FAO Irrigation and Drainage Paper 56, as the tests of pyet transcribe them.
 */
const EXAMPLES = [
  ["2", { elevation_m: 1800 }, { pressure_kpa: 81.8, gamma_kpa_per_c: 0.054 }],
  ["3", { tmax_c: 24.5, tmin_c: 15 }, { e0_tmax_kpa: 3.075, e0_tmin_kpa: 1.705, es_kpa: 2.39 }],
  ["5", { tmax_c: 25, tmin_c: 18, rhmax: 82, rhmin: 54 }, { ea_kpa: 1.7, ea_from_rhmean_kpa: 1.78 }],
  [
    "8,9",
    { lat_rad: -0.35, doy: 246 },
    { dr: 0.985, declination_rad: 0.12, sunset_angle_rad: 1.527, ra_mj: 32.2, daylight_h: 11.7 },
  ],
  ["10", { lat_deg: -22.9, doy: 135, sunshine_h: 7.1 }, { rs_mj: 14.5 }],
  ["11", { rs_mj: 14.5, rso_mj: 18.8, tmax_c: 25.1, tmin_c: 19, ea_kpa: 2.1 }, { rnl_mj: 3.5 }],
  [
    "18",
    {
      lat_deg: 50.8,
      elevation_m: 100,
      doy: 187,
      tmax_c: 21.5,
      tmin_c: 12.3,
      rhmax: 84,
      rhmin: 63,
      u2_ms: 2.078,
      rs_mj: 22.07,
    },
    { et0_mm: 3.9 },
  ],
];

test("FAO-56's worked examples come out as printed", () => {
  for (const [example, inputs, printed] of EXAMPLES) expectAsPrinted(ANSWERS[example](inputs), printed);
});

sharedTest("a run's reference ET matches CoAgMet's own over a station-year", () => {
  const days = readCsv(shared("reference/coagmet_hyk02_2020_asce_et.csv"));
  const stations = [{ id: "hyk02", lon: -102.3, lat: 40.49, elevationM: 1138, windHeightM: 2 }];
  const weather = {
    precipitation_mm: 0,
    temperature_c: (day) => (days[day].tmin + days[day].tmax) / 2,
    tmin_c: (day) => days[day].tmin,
    tmax_c: (day) => days[day].tmax,
    humidity_min_pct: (day) => 100 * days[day].rhmin,
    humidity_max_pct: (day) => 100 * days[day].rhmax,
    shortwave_wm2: (day) => days[day].solar,
    wind_ms: (day) => days[day].windrun / 86.4,
  };
  const setup = setupOf(chain(1, { lon: -102.3, lat: 40.49, elevationM: 1138 }), days.length, weather, { stations });
  setup.period = setup.forcing.period = {
    start: parseDate(days[0].date),
    end: parseDate(days[0].date) + days.length * DAY,
  };
  const errors = [];
  simulate(setup, resolveParameters(), {
    onStep: ({ fluxes }, _, day) => errors.push(fluxes.reference_et_mm[0] - days[day].et_asce0),
  });
  expect(errors).toHaveLength(366);
  // The network rounds to 0.1 mm.
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.07);
  expect(Math.abs(errors.reduce((sum, error) => sum + error))).toBeLessThan(2);
});

test("wind at 10 m falls to 0.748 of itself at 2 m (FAO-56 example 14)", () => {
  expect(windRatioTo2m(10)).toBeCloseTo(0.748, 3);
});

test("the tabulated saturation pressure stays within a millionth of its equation", () => {
  for (let t = -60; t < 60; t += 0.37)
    expect(saturationKpa(t) / (0.6108 * Math.exp((17.27 * t) / (t + 237.3)))).toBeCloseTo(1, 6);
});

test("the sun neither rises in polar night nor sets in polar day", () => {
  expect(sun.extraterrestrialMj(80 * RAD, 355)).toBe(0);
  expect(sun.daylightHours(sun.sunsetAngleRad(80 * RAD, sun.declinationRad(172)))).toBe(24);
});
