/** Equation numbers are Sakaguchi's. A figure without a source was worked out from the printed equation, apart from the model. */
import { describe, expect, test } from "vitest";
import { drainAquifers, revapMm } from "../../model/land/hru/aquifers.js";
import * as cn from "../../model/land/hru/curve-number.js";
import { concentrationTimeH, lagRunoff, lateralTravelD } from "../../model/land/hru/lags.js";
import { releasedShare } from "../../model/land/hru/land.js";
import { dissolvedKgHa, mixedShare } from "../../model/land/hru/nitrate.js";
import { availableWaterOf, fitRetention, usdaSiltPct, waterContent } from "../../model/land/hru/pedotransfer.js";
import { lateralShare, percolationShare, porosityOf, wiltingOf } from "../../model/land/hru/profile.js";
import { drainLayers, sumSoilWater } from "../../model/land/hru/soil-water.js";
import { effectiveConductivityMmH, frontSuctionMm, runOffByGreenAmpt } from "../../model/land/hru/wetting-front.js";
import { LAYER, landOf, started } from "../support/units.js";

const PULSES_MM = [30, 0, 0, 12, 5, 0, 0, 0];

describe("the curve number", () => {
  test("eqs. 2.1 and 2.2: CN 82 sheds 15.953 mm of 50 mm, and nothing up to 0.2 S", () => {
    expect(cn.retentionMm(82)).toBeCloseTo(55.7561, 4);
    expect(cn.curveNumberRunoffMm(50, 55.7561)).toBeCloseTo(15.953, 3);
    for (const rainMm of [0, 5, 11.15]) expect(cn.curveNumberRunoffMm(rainMm, 55.7561)).toBe(0);
  });

  test("SWAT's CN I and CN III, with CN I at least 0.4 CN II", () => {
    expect(cn.dryAndWetNumbers(82)).toEqual([expect.closeTo(65.642, 3), expect.closeTo(92.56, 3)]);
    expect(cn.dryAndWetNumbers(25)[0]).toBe(10);
  });

  test("SWAT's S is that of CN I at the wilting point, of CN III at field capacity, and 2.54 mm when saturated", () => {
    const curve = cn.retentionCurve(82, 150, 350);
    expect(cn.retentionAtMm(curve, 0)).toBeCloseTo(25_400 / 65.64204 - 254, 3);
    expect(cn.retentionAtMm(curve, 75)).toBeCloseTo(50.36004, 4);
    expect(cn.retentionAtMm(curve, 150)).toBeCloseTo(25_400 / 92.5602 - 254, 3);
    expect(cn.retentionAtMm(curve, 350)).toBeCloseTo(2.54, 6);
  });

  test("a scaled number stays from 25 to 98", () => {
    const scaled = (factor) => cn.curveNumberOf({ curveNumber: 80 }, { curve_number_factor: factor });
    expect([0.1, 0.75, 1.25].map(scaled)).toEqual([25, 60, 98]);
  });

  test.each([1, 24])("eq. 2.1 on a unit gives the day's runoff in %i steps", (steps) => {
    const { land } = landOf({ stepMinutes: 1440 / steps });
    const step = started(sumSoilWater(land), cn.runOffByCurveNumber(land));
    let runoffMm = 0;
    for (let i = 0; i < steps; i++) {
      land.fluxes.throughfall_mm[0] = 50 / steps;
      step();
      runoffMm += land.fluxes.surface_runoff_mm[0];
      land.clock.moveTo(land.clock.minute + 1440 / steps);
    }
    expect(runoffMm).toBeCloseTo(19.2821, 4);
  });
});

describe("Green-Ampt", () => {
  test("Ke of Nearing et al. (1996), which stays above 0", () => {
    expect(effectiveConductivityMmH(100, 75)).toBeCloseTo(31.48378, 4);
    expect(effectiveConductivityMmH(0.01, 98)).toBe(0.001);
  });

  test("Ψwf of Rawls and Brakensiek (1985), in a loam and a clay", () => {
    expect(frontSuctionMm(0.463, 20, 40)).toBeCloseTo(192.7255, 3);
    expect(frontSuctionMm(0.475, 50, 20)).toBeCloseTo(688.8408, 3);
  });

  test("eq. 2.3, integrated over an hour of 60 mm with Ke 4.438 mm/h at the day's CN 84.7, Ψwf 158.8 mm and Δθ 0.095", () => {
    const { land } = landOf({ stepMinutes: 10 });
    const step = started(sumSoilWater(land), runOffByGreenAmpt(land));
    land.fluxes.throughfall_mm[0] = 10;
    for (let i = 0; i < 6; i++) step();
    expect(land.shared.infiltrationMm[0]).toBeCloseTo(14.614, 3);
  });
});

describe("the soil's layers", () => {
  test("eqs. 2.5 to 2.7: saturation, field capacity and the wilting point", () => {
    expect(porosityOf(LAYER)).toBeCloseTo(0.5, 12);
    expect(wiltingOf(LAYER)).toBeCloseTo(0.106, 12);
    const { wiltingMm, capacityMm, saturationMm } = landOf().land.shared;
    expect(wiltingMm[0]).toBeCloseTo(53, 9);
    expect(wiltingMm[0] + capacityMm[0]).toBeCloseTo(128, 9);
    expect(wiltingMm[0] + saturationMm[0]).toBeCloseTo(250, 9);
  });

  test("eqs. 2.9 to 2.11 as shares of the water above field capacity", () => {
    expect(percolationShare(122, 2, 24)).toBeCloseTo(0.32527, 5);
    expect(lateralShare(30, 0.1, 0.2, 35)).toBeCloseTo(0.02057143, 8);
  });

  function drained(infiltrationMm) {
    const { land, profile } = landOf();
    land.shared.infiltrationMm[0] = infiltrationMm;
    started(drainLayers(land, profile))();
    return [land.fluxes.percolation_mm[0], land.fluxes.lateral_flow_mm[0], land.soilMm[0][0]];
  }

  test("eqs. 2.9 to 2.13 and 2.38: what 40 mm above field capacity lose downward and sideways", () => {
    const [downMm, sideMm, leftMm] = drained(55);
    expect(downMm).toBeCloseTo(13.0108, 4);
    expect(sideMm).toBeCloseTo(0.0157377, 7);
    expect(leftMm).toBeCloseTo(115 - 13.0108 - 0.0157, 3);
  });

  test("eq. 2.39: nothing drains below field capacity", () => {
    expect(drained(14)).toEqual([0, 0, 74]);
  });
});

describe("pedotransfer", () => {
  // Carsel and Parrish (1988).
  const loam = { saturated: 0.43, residual: 0.078, alphaPerM: 3.6, n: 1.56 };

  test("eq. 2.30, and its second line where the first is negative", () => {
    expect(usdaSiltPct(30, 45)).toBeCloseTo(52.0861, 4);
    expect(usdaSiltPct(3, 10)).toBeCloseTo(2.6847, 4);
  });

  test("eqs. 2.31 and 2.8 on a loam", () => {
    expect(waterContent(loam, 0)).toBeCloseTo(0.43, 12);
    expect(waterContent(loam, 33)).toBeCloseTo(0.1644461, 6);
    expect(waterContent(loam, 1500)).toBeCloseTo(0.0882718, 6);
    expect(availableWaterOf(loam)).toBeCloseTo(0.0761744, 6);
  });

  test("eq. 2.31, fitted at the thesis's five suctions, recovers that loam", async () => {
    const contents = [0.43, 0.34487, 0.14751, 0.08802, 0.07987];
    const fitted = await fitRetention([0, 3, 49, 1569, 31_380].map((kpa, i) => [kpa, contents[i]]));
    // θr is the driest measurement, so the least squares lie 1 % from the loam's own α and n.
    expect(fitted.alphaPerM).toBeCloseTo(3.5647, 3);
    expect(fitted.n).toBeCloseTo(1.5724, 3);
    expect(Math.abs(availableWaterOf(fitted) - 0.0761744)).toBeLessThan(0.002);
  });
});

describe("lags", () => {
  test("a linear store loses half in ln 2 time constants", () => {
    expect(releasedShare(Math.LN2)).toBeCloseTo(0.5, 12);
  });

  test("eq. 2.4, with the channel's roughness and its length in km", () => {
    const overland = { lengthM: 50, slope: 0.05, roughness: 0.4 };
    expect(concentrationTimeH(overland, { lengthM: 2000, slope: 0.01, roughness: 0.014 }, 3)).toBeCloseTo(1.07087, 5);
  });

  test("eq. 2.4 on a unit lets 1 − exp(−SURLAG / tconc) of the runoff go on its day", () => {
    const { land } = landOf();
    land.fluxes.surface_runoff_mm[0] = 10;
    started(lagRunoff(land))();
    expect(land.shared.concentrationH[0]).toBeCloseTo(1.135326, 5);
    expect(land.fluxes.water_yield_mm[0]).toBeCloseTo(9.704956, 5);
  });

  test("eqs. 2.14 and 2.15, with the Ks of the most conductive layer", () => {
    expect(lateralTravelD(50, 130)).toBeCloseTo(4, 12);
    const { land } = landOf({ layers: [LAYER, { ...LAYER, bottomMm: 800, conductivityMmH: 130 }] });
    const step = started(lagRunoff(land));
    let storedMm = 0;
    for (const lateralMm of PULSES_MM) {
      const flowMm = (lateralMm + storedMm) * (1 - Math.exp(-1 / 4));
      storedMm += lateralMm - flowMm;
      land.fluxes.lateral_flow_mm[0] = lateralMm;
      step();
      expect(land.fluxes.water_yield_mm[0]).toBeCloseTo(flowMm, 10);
    }
  });
});

describe("aquifers", () => {
  test("eqs. 2.16 to 2.18, with baseflow from the recharge that does not go deep", () => {
    const { land } = landOf({}, { recharge_delay_d: 5, baseflow_recession_per_d: 0.3, deep_share: 0.2 });
    const step = started(drainAquifers(land));
    let [rechargeMm, baseflowMm] = [0, 0];
    for (const seepageMm of PULSES_MM) {
      rechargeMm = (1 - Math.exp(-1 / 5)) * seepageMm + Math.exp(-1 / 5) * rechargeMm;
      baseflowMm = baseflowMm * Math.exp(-0.3) + 0.8 * rechargeMm * (1 - Math.exp(-0.3));
      land.fluxes.percolation_mm[0] = seepageMm;
      step();
      expect(land.fluxes.recharge_mm[0]).toBeCloseTo(rechargeMm, 10);
      expect(land.fluxes.deep_recharge_mm[0]).toBeCloseTo(0.2 * rechargeMm, 10);
      expect(land.fluxes.baseflow_mm[0]).toBeCloseTo(baseflowMm, 10);
    }
  });

  test("SWAT's revap is nothing, the water above the threshold, or all that is sought", () => {
    expect([40, 50.25, 80].map((storedMm) => revapMm(0.5, storedMm, 50))).toEqual([0, 0.25, 0.5]);
  });
});

test("100 mm at 2 mg/L hold 2 kg/ha, and a quarter of the water takes a quarter of it", () => {
  expect(dissolvedKgHa(100, 2)).toBeCloseTo(2, 12);
  expect([mixedShare(25, 75), mixedShare(0, 0)]).toEqual([0.25, 0]);
});
