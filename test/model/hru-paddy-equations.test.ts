/** Equation numbers are Sakaguchi's. A figure without a source was worked out from the printed equation, apart from the model. */
import { describe, expect, test } from "vitest";
import { FIELD_GROUPS } from "../../model/land/hru/assemble.js";
import { farmersDay, leafAreaOf, setOutlets } from "../../model/land/hru/calendar.js";
import { laterDay } from "../../model/land/hru/defaults.js";
import * as et from "../../model/land/hru/evaporation.js";
import { admittedMm, uplandDemandMm } from "../../model/land/hru/irrigation.js";
import {
  coneShare,
  holdPaddyPonds,
  overflowMm,
  pondEvaporationMm,
  potholeSeepageMmD,
} from "../../model/land/hru/paddy.js";
import { sumSoilWater } from "../../model/land/hru/soil-water.js";
import { hargreavesMm, priestleyTaylorMm } from "../../model/weather/simpler-et.js";
import { START } from "../support/basins.js";
import { LAYER, landOf, started, traceUnits } from "../support/units.js";

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe("reference evapotranspiration", () => {
  test("Priestley-Taylor on FAO-56's example 18, where Δ is 0.122, γ 0.0666 and Rn 13.28", () => {
    const air = { temperatureC: 16.9, tminC: 12.3, tmaxC: 21.5, vapourKpa: 1.409, pressureKpa: 100.1 };
    expect(priestleyTaylorMm({ ...air, shortwaveMj: 22.07, clearSkyMj: 30.9 })).toBeCloseTo(4.418, 2);
  });

  test("Hargreaves, FAO-56 eq. 52, on a July day at Lyon", () => {
    expect(hargreavesMm(20.7, 26.6 - 14.8, 40.55)).toBeCloseTo(5.032463, 5);
    expect(hargreavesMm(-25, 10, 5)).toBe(0);
  });
});

describe("SWAT's evaporation and transpiration", () => {
  test("leaves ask for LAI / 3 of the demand, and the soil for what they do not shade", () => {
    expect([0, 1.5, 3, 6].map((leaves) => et.potentialTranspirationMm(5, leaves))).toEqual([0, 2.5, 5, 5]);
    expect([0, 0.5].map((leaves) => et.potentialSoilEvaporationMm(5, leaves))).toEqual(near([5, 4.093654], 5));
  });

  test.each([2, 3, 4])("wet soil and leaves of LAI %i together give no more than the demand", (leafArea) => {
    const covers = [{ landUse: "forest", leafArea, canopyMm: 0 }];
    const [day] = traceUnits({ covers, weather: { precipitation_mm: 30, pet_mm: 5 } });
    expect(day.soil_evaporation_mm + day.transpiration_mm).toBeCloseTo(5, 2);
  });

  test("half of the evaporation is sought in 10 mm and 95 % in 100 mm, and uptake falls as exp(−10 z / zroot)", () => {
    expect([0, 10, 100].map(et.evaporationAbove)).toEqual(near([0, 0.5, 0.95], 4));
    expect([0, 80, 800, 900].map((mm) => et.uptakeAbove(mm, 800))).toEqual(near([0, 0.6321493, 1, 1], 6));
  });

  test("evaporation falls below field capacity, and uptake below a quarter of it", () => {
    expect([0.4, 1, 2].map(et.evaporationStress)).toEqual(near([0.2231302, 1, 1], 6));
    expect([0.1, 0.25, 1].map(et.uptakeStress)).toEqual(near([0.0497871, 1, 1], 6));
  });

  test("ESCO passes part of an upper layer's evaporation to the next", () => {
    const { land, profile } = landOf({ layers: [10, 200].map((bottomMm) => ({ ...LAYER, bottomMm })) });
    land.shared.demandMm[0] = 5;
    started(et.evaporateSoil(land, profile))();
    // The top layer is asked for 1.516 mm, and gives 80 % of its 1.2 mm.
    expect(land.soilMm.map(([mm]) => mm)).toEqual(near([0.24, 22.8 - 1.553595], 5));
  });

  test("EPCO passes part of what a dry layer fails to give to the next", () => {
    const layers = [100, 500].map((bottomMm) => ({ ...LAYER, bottomMm }));
    const { land, profile } = landOf({ layers }, { uptake_compensation: 0.5 });
    land.shared.demandMm[0] = 5;
    land.fluxes.leaf_area[0] = 3;
    land.soilMm[0][0] = 1.5;
    started(et.transpireLayers(land, profile))();
    expect(land.soilMm.map(([mm]) => mm)).toEqual(near([1.5 - 0.2152554, 48 - 2.730612], 5));
  });
});

describe("crops", () => {
  test("Fig. 2.3: leaves pass through the curve's two points, and die in a straight line", () => {
    const at = (share) => leafAreaOf({ firstLeafArea: 0, peakLeafArea: 7 }, share);
    expect([0, 0.3, 0.7, 0.9, 1].map(at)).toEqual(near([0, 0.15 * 7, 0.95 * 7, at(0.8) / 2, 0], 9));
    expect(leafAreaOf({ firstLeafArea: 0.1, peakLeafArea: 7 }, 0)).toBe(0.1);
  });

  test("days wrap around the new year", () => {
    expect([laterDay(360, 10), laterDay(3, -5)]).toEqual([5, 363]);
    expect([farmersDay({ calendarDay: 3 }, 5), farmersDay({ calendarDay: 360 }, -10)]).toEqual([363, 5]);
  });

  test("the groups of fields have means of 0, deviations of 1 and no correlation", () => {
    const mean = (of) => FIELD_GROUPS.reduce((sum, group) => sum + of(...group), 0) / FIELD_GROUPS.length;
    const moments = [(x) => x, (_, y) => y, (x) => x * x, (_, y) => y * y, (x, y) => x * y];
    expect(moments.map(mean)).toEqual(near([0, 0, 1, 1, 0], 12));
  });

  test("an upland field asks for what it lacks beyond half its available water", () => {
    expect([30, 50, 90].map((waterMm) => uplandDemandMm(waterMm, 100))).toEqual([20, 0, 0]);
  });
});

/** A day of a pond under 5 mm of demand, with the outlet at 30 mm. */
function pondDay(paddy, { pondMm, rainMm = 0, leafArea = 1 }) {
  const options = { covers: [{ landUse: "paddy" }], methods: { paddy } };
  const { land, profile } = landOf(options, { potential_percolation_mm_d: 20, paddy_outlet_mm: 30 });
  land.state.pond_mm[0] = pondMm;
  land.fluxes.throughfall_mm[0] = rainMm;
  land.fluxes.leaf_area[0] = leafArea;
  land.shared.demandMm[0] = 5;
  started(setOutlets(land), sumSoilWater(land), holdPaddyPonds(land), et.evaporateSoil(land, profile))();
  return {
    overflow: land.fluxes.pond_overflow_mm[0],
    seepage: land.fluxes.pond_percolation_mm[0],
    evaporation: land.fluxes.pond_evaporation_mm[0],
    fromSoil: land.fluxes.soil_evaporation_mm[0],
    left: land.state.pond_mm[0],
  };
}

describe("the pothole", () => {
  test("eqs. 2.32 to 2.34: 240 Ks m³ a hectare, less from half of field capacity, and none from all of it", () => {
    const m3PerHa = [0.49, 0.5, 0.8, 1, 1.3].map((wetness) => 10 * potholeSeepageMmD(2, wetness));
    expect(m3PerHa).toEqual(near([480, 240, 96, 0, 0], 9));
  });

  test("eq. 2.35: only what stands above the outlet overflows", () => {
    expect([overflowMm(42, 30), overflowMm(20, 30), overflowMm(20, 0)]).toEqual([12, 0, 20]);
  });

  test("eqs. 2.36 and 2.37: evaporation falls to nothing at LAIevap", () => {
    expect([0, 1, 4, 7].map((leaves) => pondEvaporationMm(5, leaves, 4))).toEqual([5, 3.75, 0, 0]);
  });

  test("Fig. 3.3: a cone 100 m in radius and 2 m deep covers its circle, up to the whole unit", () => {
    const volumeM3 = (Math.PI * 100 ** 2 * 2) / 3;
    expect(coneShare(volumeM3, 0.02, 1e5)).toBeCloseTo(Math.PI / 10, 12);
    expect(coneShare(volumeM3, 0.02, 1e4)).toBe(1);
  });

  test("eqs. 2.33 and 2.36 on a unit act over the cone's 1.654 ha", () => {
    const day = pondDay("pothole", { pondMm: 20 });
    expect([day.seepage, day.evaporation, day.fromSoil]).toEqual(near([0.1587725, 0.0620205, 0], 6));
  });
});

describe("the paddy module", () => {
  test("eqs. 3.1, 3.3 and 3.8: the whole unit percolates Pp and evaporates η (1 − LAI / LAIevap) E0", () => {
    const day = pondDay("module", { pondMm: 25, rainMm: 17 });
    expect([day.overflow, day.seepage, day.evaporation, day.fromSoil]).toEqual(near([12, 20, 2.25, 0], 12));
    expect(day.left).toBeCloseTo(7.75, 12);
  });

  test("eq. 3.2: a pond below Pp percolates whole", () => {
    expect(pondDay("module", { pondMm: 12 })).toMatchObject({ seepage: 12, evaporation: 0, left: 0 });
  });

  test("eq. 3.9: under full leaves neither the pond nor its soil evaporates", () => {
    expect(pondDay("module", { pondMm: 25, leafArea: 4 })).toMatchObject({ evaporation: 0, fromSoil: 0, left: 5 });
  });

  test("Fig. 3.6: the soil evaporates in place of a pond that holds less than its evaporation", () => {
    const day = pondDay("module", { pondMm: 22, leafArea: 0 });
    expect(day).toMatchObject({ evaporation: 0, left: 2 });
    // At 80 % of field capacity, and with 99.94 % of the demand sought in the layer's 500 mm.
    expect(day.fromSoil).toBeCloseTo(5 * 0.9994 * Math.exp(-0.5), 3);
  });

  test("eqs. 3.4 and 3.5: a pond takes what it has room for", () => {
    expect([admittedMm(15, 20, 30), admittedMm(5, 20, 30), admittedMm(5, 35, 30)]).toEqual([10, 5, 0]);
  });

  test("eqs. 3.1, 3.2 and 3.4 to 3.7 day by day: the water that a pond refuses joins its overflow", () => {
    const offeredMm = [12, 45, 25, 0, 8, 40];
    const rainMm = [0, 0, 18, 0, 50, 0];
    const days = traceUnits(
      {
        covers: [{ landUse: "paddy", canopyMm: 0 }],
        days: 6,
        weather: { precipitation_mm: (day) => rainMm[day] },
        hru: { deliveries: { start: START, m3s: Float64Array.from(offeredMm, (mm) => mm / 86.4) } },
      },
      { potential_percolation_mm_d: 20, paddy_outlet_mm: 30 },
    );
    let storedMm = 0;
    for (const [i, day] of days.entries()) {
      const refusedMm = Math.max(0, storedMm + offeredMm[i] - 30);
      storedMm += offeredMm[i] - refusedMm + rainMm[i];
      const spiltMm = Math.max(0, storedMm - 30);
      const seepageMm = Math.min(20, storedMm - spiltMm);
      storedMm -= spiltMm + seepageMm;
      expect(day.irrigation_mm).toBeCloseTo(offeredMm[i] - refusedMm, 9);
      expect(day.pond_percolation_mm).toBeCloseTo(seepageMm, 9);
      expect(day.pond_mm).toBeCloseTo(storedMm, 9);
      // Lateral flow, held for 260 days, adds under 0.001 mm.
      expect(day.water_yield_mm - day.baseflow_mm).toBeCloseTo(spiltMm + refusedMm, 2);
    }
  });
});
