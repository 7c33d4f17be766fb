import { describe, expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { createRandom } from "../../model/core/random.js";
import { solveTwoLayers } from "../../model/surface/heat/two-layer.js";
import { settledDensityKgM3, settlingRatio } from "../../model/surface/snow/depth.js";
import { chain, setupOf } from "../support/basins.js";

const glow = (c) => 5.67e-8 * (c + 273.15) ** 4;
const overWater = (c) => 0.6108 * Math.exp((17.27 * c) / (c + 237.3));
const overIce = (c) => 0.6108 * Math.exp((21.875 * c) / (c + 265.5));

function solved(air, surface) {
  const solution = {};
  solveTwoLayers(air, surface, solution);
  return solution;
}

/** Usutani eqs. 14 and 15, left side less right, from nothing but the two temperatures and the melt. */
function imbalances(air, { transmittance: fv, canopy, ground, snow, soilHeatWm2 }, { canopyC, groundC, meltWm2 }) {
  const density = (1000 * air.pressureKpa) / (287.05 * (air.temperatureC + 273.15));
  const sensible = ({ bulk }, c) => 1005 * density * bulk * air.windMs * (c - air.temperatureC);
  const vapour = ({ bulk, efficiency, freeMmS, soilMmS }, kpa) => {
    const wet = (density * bulk * air.windMs * 0.622 * (kpa - air.vapourKpa)) / air.pressureKpa;
    return Math.min(wet, freeMmS) + Math.min(soilMmS, efficiency * Math.max(0, wet - freeMmS));
  };
  const emissivity = snow ? 0.97 : 1;
  const qG = meltWm2 - soilHeatWm2;
  const qR = 4186 * air.rainMmS * (air.temperatureC - groundC);
  const groundLatent = snow ? 2.834e6 * vapour(ground, overIce(groundC)) : 2.5e6 * vapour(ground, overWater(groundC));
  return [
    fv * ((1 - ground.albedo) * air.shortwaveWm2 + emissivity * air.longwaveWm2) +
      (1 - fv) * glow(canopyC) -
      qG +
      qR -
      (emissivity * glow(groundC) + sensible(ground, groundC) + groundLatent),
    (1 - fv) * ((1 - canopy.albedo) * air.shortwaveWm2 + air.longwaveWm2 + emissivity * glow(groundC)) -
      (2 * (1 - fv) * glow(canopyC) + sensible(canopy, canopyC) + 2.5e6 * vapour(canopy, overWater(canopyC))),
  ];
}

describe("the two layers", () => {
  test("both balance to 0.01 W/m² in any weather, and snow is never above 0 °C", () => {
    const random = createRandom(6);
    const between = (low, high) => low + (high - low) * random.uniform();
    const sometimes = (most) => (random.uniform() < 0.5 ? 0 : between(0, most));
    let melting = 0;
    for (let trial = 0; trial < 3000; trial++) {
      const [temperatureC, snow] = [between(-35, 35), trial % 2 === 0];
      const air = {
        temperatureC,
        vapourKpa: between(0.1, 1) * overWater(temperatureC),
        pressureKpa: between(60, 103),
        windMs: between(0.5, 20),
        shortwaveWm2: between(0, 450),
        longwaveWm2: between(0.6, 1) * glow(temperatureC),
        rainMmS: sometimes(200 / 86400),
      };
      const layer = (freeMmS) => ({
        albedo: between(0.05, 0.9),
        bulk: between(1e-4, 0.02),
        efficiency: between(0, 1),
        freeMmS,
        soilMmS: between(0, 1e-4),
      });
      const surface = {
        transmittance: trial % 7 ? between(0, 1) : 1,
        canopy: layer(sometimes(1e-4)),
        ground: layer(snow ? Infinity : 0),
        snow,
        soilHeatWm2: snow ? 3.86 : 0,
      };
      const solution = solved(air, surface);
      for (const wm2 of imbalances(air, surface, solution)) expect(Math.abs(wm2)).toBeLessThan(0.01);
      if (snow) expect(solution.groundC).toBeLessThanOrEqual(0);
      if (solution.meltWm2 > 0) melting++;
      if (solution.meltWm2 > 0) expect([snow, solution.groundC]).toEqual([true, 0]);
    }
    expect(melting).toBeGreaterThan(300);
  });

  test("take the air's temperature under a black, saturated sky", () => {
    const air = {
      temperatureC: 12,
      vapourKpa: overWater(12),
      pressureKpa: 100,
      windMs: 2,
      shortwaveWm2: 0,
      longwaveWm2: glow(12),
      rainMmS: 0,
    };
    const layer = { albedo: 0.2, bulk: 0.005, efficiency: 0.1, freeMmS: 0, soilMmS: 1 };
    const solution = solved(air, { transmittance: 0.3, canopy: layer, ground: layer, snow: false, soilHeatWm2: 0 });
    expect(solution).toMatchObject({ canopyC: expect.closeTo(12, 3), groundC: expect.closeTo(12, 3) });
  });

  test("melt open snow by the measured radiation", () => {
    // Air at 0 °C that is saturated trades no heat with melting snow, so radiation and the ground alone are left.
    const weather = {
      precipitation_mm: (day) => (day === 0 ? 200 : 0),
      temperature_c: (day) => (day === 0 ? -10 : 0),
      humidity_pct: 100,
      wind_ms: 2,
      shortwave_wm2: 0,
      longwave_wm2: (day) => (day === 0 ? 250 : glow(0) + 40),
    };
    const cells = chain(1);
    cells.landUse.forest.fill(0);
    cells.landUse.urban.fill(1);
    const melted = [];
    simulate(
      setupOf(cells, 3, weather, { methods: { soil: "bypass", heat_balance: "two_layer" } }),
      resolveParameters(),
      {
        onStep: ({ fluxes }) => melted.push(fluxes.melt_mm[0]),
      },
    );
    expect(melted).toEqual([0, ...Array(2).fill(expect.closeTo((0.97 * 40 * 86400) / 0.334e6 + 1, 3))]);
  });

  test("catch rain in a forest up to its capacity, and lose it when the sun returns", () => {
    const weather = { precipitation_mm: (day) => (day === 0 ? 20 : 0), temperature_c: 15, wind_ms: 3 };
    const sky = {
      humidity_pct: (day) => (day === 0 ? 100 : 50),
      shortwave_wm2: (day) => (day === 0 ? 0 : 250),
      longwave_wm2: glow(15),
    };
    const days = [];
    simulate(
      setupOf(chain(1), 2, { ...weather, ...sky }, { methods: { soil: "bypass", heat_balance: "two_layer" } }),
      resolveParameters(),
      {
        onStep: ({ state, fluxes }) =>
          days.push([state.canopy_mm[0], fluxes.throughfall_mm[0], fluxes.interception_loss_mm[0]]),
      },
    );
    const heldMm = (1 - 0.22) * 2;
    expect(days.flat()).toEqual([heldMm, 20 - heldMm, 0, 0, 0, heldMm].map((mm) => expect.closeTo(mm, 3)));
  });
});

describe("the pack", () => {
  test("settles by 0.999 a day at 309 kg/m³ and 0.985 at 700, which it never passes", () => {
    expect([309, 504.5, 700].map(settlingRatio)).toEqual(
      [0.999, 0.992, 0.985].map((ratio) => expect.closeTo(ratio, 12)),
    );
    expect(settledDensityKgM3(699, 1)).toBe(700);
  });

  test("follows Usutani eqs. 17 to 19 as printed, from the depth of new snow", () => {
    const newCm = (day) => (day % 5 === 0 && day < 40 ? 25 : 0);
    const weather = {
      precipitation_mm: 0,
      snowfall_cm: newCm,
      temperature_c: (day) => (day < 40 ? -8 : 6),
      humidity_pct: 70,
    };
    const methods = { soil: "bypass", heat_balance: "two_layer", snowfall: "depth" };
    const cells = chain(1);
    cells.landUse.forest.fill(0);
    cells.landUse.upland.fill(1);
    let [waterMm, depthMm, density, melted] = [0, 0, 309, 0];
    simulate(
      setupOf(cells, 50, weather, { methods }),
      resolveParameters({ canopy_capacity_mm: 0, transmittance_farmland: 1, canopy_bulk_farmland: 1e-5 }),
      {
        onStep({ state, fluxes }, _, day) {
          const frostMm =
            state.snow_mm[0] - (waterMm + 1.6 * newCm(day) - fluxes.melt_mm[0] - fluxes.snow_evaporation_mm[0]);
          expect(frostMm).toBeGreaterThan(-1e-9);
          expect(frostMm).toBeLessThan(fluxes.condensation_mm[0] + 1e-9);
          const lossMm = fluxes.melt_mm[0] + fluxes.snow_evaporation_mm[0] - frostMm;
          const settling = 0.999 - (0.014 * (density - 309)) / (700 - 309);
          waterMm += 0.16 * 10 * newCm(day) - lossMm;
          depthMm = (depthMm - (lossMm * 1000) / density + (10 * newCm(day) * 160) / density) * settling;
          density = (1000 * waterMm) / depthMm;
          melted += fluxes.melt_mm[0];
          expect(1000 * fluxes.snow_depth_m[0]).toBeCloseTo(depthMm, 6);
        },
      },
    );
    expect(Math.min(melted, waterMm)).toBeGreaterThan(5);
  });
});
