/** Equation numbers are Sakaguchi's. A figure without a source was worked out from the printed equation, apart from the model. */

import { describe, expect, test } from "vitest";
import { rate } from "../../model/analysis/scores.js";
import { allocate } from "../../model/core/part.js";
import { defaultDepthM, defaultSlopeLengthM } from "../../model/land/hru/defaults.js";
import * as erosion from "../../model/land/hru/erosion.js";
import { lagRunoff } from "../../model/land/hru/lags.js";
import { erodibilityOf } from "../../model/land/hru/pedotransfer.js";
import { bedExchangeT, carryingCapacity, carrySediment } from "../../model/land/hru/sediment.js";
import { SEDIMENT_FLUXES, SEDIMENT_STATE } from "../../model/land/hru/variables.js";
import * as river from "../../model/river/reaches.js";
import { landOf, started } from "../support/units.js";

const CHANNEL = { lengthM: 1000, slope: 0.01, widthM: 5, depthM: 1, roughness: 0.04 };

const sum = (values) => values.reduce((total, value) => total + value, 0);
const noSediment = () => ({
  state: allocate(Object.keys(SEDIMENT_STATE), 1),
  fluxes: allocate(Object.keys(SEDIMENT_FLUXES), 1),
});

/** What a reach passes and keeps in each step, and how fast it flows. */
function route(inflowsM3, options, values) {
  const { land, reaches } = landOf(options, values);
  const step = started(reaches.route());
  return inflowsM3.map((m3) => {
    land.fluxes.water_yield_mm[0] = m3 / 1000;
    step();
    const velocityMs = reaches.carried.velocityMs[0];
    return { outM3: 1000 * reaches.fluxes.outflow_mm[0], storedM3: 1000 * reaches.state.channel_mm[0], velocityMs };
  });
}

describe("channels", () => {
  test("Manning's formula, and the depth that carries 3 m³/s", () => {
    expect(river.velocityMs(CHANNEL, 1)).toBeCloseTo(1.997659, 6);
    expect(river.flowDepthM(CHANNEL, 3)).toBeCloseTo(0.4540658, 6);
    expect(river.flowDepthM(CHANNEL, 300)).toBe(1);
  });

  test.each([1440, 60, 10])("a steady 3 m³/s flows at Manning's velocity in steps of %i minutes", (stepMinutes) => {
    const steps = route(Array(500).fill(3 * 60 * stepMinutes), { stepMinutes, reach: { lengthM: 10_000 } });
    expect(steps.at(-1).velocityMs / 1.321394).toBeCloseTo(1, 1);
  });

  test("the last trickle of a drought leaves the reach's water a number", () => {
    expect(route([1e-320])[0].storedM3).toBeCloseTo(0, 12);
  });

  test("SWAT's bed loss is K t P L", () => {
    expect(river.bedLossM3(CHANNEL, 0.5, 10, 24)).toBeCloseTo(0.24 * 6 * 1000, 9);
  });

  test("banks are 0.13 A^0.4 deep, and slopes as long as contour farming allows", () => {
    expect(defaultDepthM(100e6)).toBeCloseTo(0.8202445, 6);
    const lengthsM = [0.02, 0.05, 0.08, 0.12, 0.16, 0.2, 0.25].map((slope) => defaultSlopeLengthM(slope, false));
    expect(lengthsM).toEqual([400, 300, 200, 120, 80, 60, 50].map((feet) => Math.round(0.3048 * feet)));
    expect(defaultSlopeLengthM(0.02, true)).toBe(35);
  });
});

describe("variable storage", () => {
  test("SC is 2 Δt / (2 TT + Δt), and at most 1", () => {
    expect([river.storageCoefficient(7200, 3600), river.storageCoefficient(600, 3600)]).toEqual([0.4, 1]);
  });

  test("eq. 2.19 over three days in a reach of 50 km", () => {
    const steps = route([20_000, 5000, 0], { reach: { lengthM: 50_000 } });
    expect(steps.map(({ outM3 }) => outM3)).toEqual([12_061.03, 6904.33, 2560.77].map((m3) => expect.closeTo(m3, 1)));
    expect(steps[2].storedM3).toBeCloseTo(3473.87, 1);
  });
});

describe("Muskingum", () => {
  // A reach of 20 km has a K of 2.84 hours.
  const options = { stepMinutes: 60, methods: { routing: "muskingum" }, reach: { lengthM: 20_000 } };
  const K_H = (20 * 511.1369) / 3600;

  test("SWAT's K, from the wave's celerity at full banks and at a tenth of their depth", () => {
    expect(river.muskingumTimeS(CHANNEL)).toBeCloseTo(511.1369, 3);
  });

  test("eq. 2.20 holds at the end of a step", () => {
    const outM3 = river.muskingumOutflowM3(500, 300, 2, 0.2);
    expect(500 + 300 - outM3).toBeCloseTo(2 * (0.2 * 300 + 0.8 * outM3), 9);
  });

  test.each([0, 0.2, 0.5])("eq. 2.20 with X = %f: a steady flow stores K q", (muskingum_weight) => {
    const last = route(Array(200).fill(3600), options, { muskingum_weight }).at(-1);
    expect(last.outM3).toBeCloseTo(3600, 6);
    expect(last.storedM3).toBeCloseTo(K_H * 3600, 1);
  });

  test.each([0, 0.2, 0.35])("eq. 2.20 with X = %f: a pulse's centroid lags by K", (muskingum_weight) => {
    const outM3 = route([1000, ...Array(200).fill(0)], options, { muskingum_weight }).map((step) => step.outM3);
    expect(sum(outM3)).toBeCloseTo(1000, 6);
    expect(sum(outM3.map((m3, hour) => m3 * hour)) / 1000).toBeCloseTo(K_H, 5);
  });
});

describe("soil loss", () => {
  test("eqs. 2.21 and 3.15, the MUSLE", () => {
    expect(erosion.musleT(20_000, 2.5, 0.28 * 1.2 * 0.2 * 0.5)).toBeCloseTo(169.6854, 3);
  });

  test("SWAT's peak rate αtc Q A / (3.6 tconc), for 20 mm on 1 km²", () => {
    expect(erosion.peakRunoffM3s(20_000, 1.5, 0.25)).toBeCloseTo(2.141204, 5);
  });

  test("L S is 1 on the USLE's unit plot, 22.1 m at 9 %", () => {
    expect(erosion.topographicFactor(22.1, 0.09)).toBeCloseTo(1, 2);
    expect(erosion.topographicFactor(50, 0.05)).toBeCloseTo(0.6856367, 6);
  });

  test("SWAT's C falls from 0.8 to the crop's least", () => {
    const factors = [0, 1, 30].map((leafArea) => erosion.cropFactor(0.2, leafArea));
    expect(factors).toEqual([0.8, 0.3330546, 0.2].map((factor) => expect.closeTo(factor, 6)));
    expect(erosion.cropFactor(0, 1)).toBe(0);
  });

  test("K of Williams (1995), for the first topsoil of Table 2.4 and for a sand", () => {
    expect(erodibilityOf({ clayPct: 20.7, siltPct: 38.9, sandPct: 40.4 }, 1.66)).toBeCloseTo(0.249563, 6);
    expect(erodibilityOf({ clayPct: 4, siltPct: 8, sandPct: 88 }, 0.5)).toBeCloseTo(0.1125457, 6);
  });

  test("eq. 2.21 on a unit of grass that sheds 20 mm", () => {
    const { land } = landOf({ covers: [{ landUse: "abandoned_paddy" }] });
    const sediment = noSediment();
    land.fluxes.surface_runoff_mm[0] = 20;
    started(lagRunoff(land), erosion.erodeLand(land, sediment))();
    expect(sediment.fluxes.erosion_t_ha[0]).toBeCloseTo(0.02807517, 7);
  });
});

describe("the paddies' loads", () => {
  test("eqs. 3.12 and 3.14: 30 mm carry 0.039462 t/ha, at 131.54 mg/L", () => {
    const loadTHa = erosion.overflowLoadTHa(30, 0.04, 1.35);
    expect(loadTHa).toBeCloseTo(0.039462, 6);
    expect((1e6 * loadTHa) / 300).toBeCloseTo(131.54, 2);
  });

  test("eq. 3.13: a normal curve over 6σ, scaled by the 0.9988 that its days hold", () => {
    const shares = erosion.puddlingShares(148, 14);
    expect(shares[148]).toBeCloseTo(0.1709753 / 0.9988, 5);
    for (const day of [145, 151]) expect(shares[day]).toBeCloseTo(0.0748128 / 0.9988, 5);
    expect([shares[140], shares[156]]).toEqual([0, 0]);
    expect(sum(erosion.puddlingShares(2, 14).subarray(1))).toBeCloseTo(1, 12);
  });

  test("eqs. 3.12 and 3.13 add up on a unit, over the hours of the middle day of puddling", () => {
    const hru = { puddling: { day: 274, days: 14 } };
    const { land } = landOf({ covers: [{ landUse: "paddy" }], stepMinutes: 60, hru });
    const sediment = noSediment();
    const step = started(erosion.loadFromPaddies(land, sediment));
    land.fluxes.pond_overflow_mm[0] = 30 / 24;
    for (let hour = 0; hour < 24; hour++) {
      step();
      land.clock.moveTo(land.clock.minute + 60);
    }
    expect(sediment.fluxes.sediment_yield_t_ha[0]).toBeCloseTo(0.039462 + (0.17 * 0.1709753) / 0.9988, 5);
  });
});

describe("sediment in a reach", () => {
  test("eq. 2.22, with Csp and spexp of Table 3.6", () => {
    expect(carryingCapacity(0.5, 0.08, 2.267)).toBeCloseTo(0.01662092, 8);
  });

  test("eqs. 2.23 and 2.24: all of an excess settles, and Kch Cch of a lack is lifted", () => {
    expect([bedExchangeT(50, 30, 0.25), bedExchangeT(10, 30, 0.25)]).toEqual([-20, 5]);
  });

  test("eqs. 2.22 to 2.26 day by day, through deposition and lifting", () => {
    const values = { resuspension_coefficient: 0.005, resuspension_exponent: 1.5, channel_erodibility: 0.1 };
    const { land, reaches } = landOf({ reach: { lengthM: 50_000 } }, values);
    const sediment = noSediment();
    const step = started(reaches.route(), carrySediment(land, sediment, reaches.carried));
    const loadsT = [300, 0, 0, 1];
    const settled = [];
    let heldT = 0;
    for (const [day, inflowM3] of [20_000, 5000, 60_000, 0].entries()) {
      const waterM3 = 1000 * reaches.state.channel_mm[0] + inflowM3;
      land.fluxes.water_yield_mm[0] = inflowM3 / 1000;
      sediment.fluxes.sediment_yield_t_ha[0] = loadsT[day] / 100;
      step();
      const excess = (heldT + loadsT[day]) / waterM3 - 0.005 * reaches.carried.velocityMs[0] ** 1.5;
      const [depositedT, liftedT] = excess > 0 ? [excess * waterM3, 0] : [0, -excess * waterM3 * 0.1];
      const suspendedT = heldT + loadsT[day] - depositedT + liftedT;
      const outT = (suspendedT * 1000 * reaches.fluxes.outflow_mm[0]) / waterM3;
      heldT = suspendedT - outT;
      settled.push(excess > 0);
      expect(100 * sediment.fluxes.deposition_t_ha[0]).toBeCloseTo(depositedT, 9);
      expect(sediment.fluxes.sediment_t[0]).toBeCloseTo(outT, 9);
    }
    expect(new Set(settled).size).toBe(2);
  });
});

test("the ratings of Moriasi et al. (2007) change at their limits", () => {
  const ratings = ["very good", "good", "good", "satisfactory", "satisfactory", "unsatisfactory"];
  expect([0.76, 0.75, 0.66, 0.65, 0.51, 0.5].map((nse) => rate("nse", nse, "flow"))).toEqual(ratings);
  expect([9.9, -10, 14.9, 15, -24.9, 25].map((bias) => rate("pbias", bias, "flow"))).toEqual(ratings);
  expect([14.9, 15, -29.9, 30, 54.9, -55].map((bias) => rate("pbias", bias, "sediment"))).toEqual(ratings);
  expect(rate("nse", Number.NaN, "flow")).toBe("");
});
