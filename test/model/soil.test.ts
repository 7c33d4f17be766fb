import { describe, expect, test } from "vitest";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { Curve } from "../../model/core/curve.js";
import { infiltrationMm, pondingDepthMm } from "../../model/land/soil/green-ampt.js";
import { retainedMm } from "../../model/land/soil/root-zone.js";
import { exponentialOutflowMm } from "../../model/land/yoshida/groundwater.js";
import { drainedMm } from "../../model/land/yoshida/unsaturated-zone.js";
import { chain, setupOf } from "../support/basins.js";

/** The value of dy/dt = rate(y) at t = 1, by many midpoint steps. */
function integrate(rate, start, steps = 20_000) {
  let y = start;
  for (let i = 0; i < steps; i++) y += rate(y + rate(y) / steps / 2) / steps;
  return y;
}

function trace(setup, values) {
  const steps = [];
  const onStep = ({ state, fluxes }) =>
    steps.push(Object.fromEntries(Object.entries({ ...state, ...fluxes }).map(([name, cells]) => [name, cells[0]])));
  simulate(setup, resolveParameters(values, setup.methods), { onStep });
  return steps;
}

describe("Green-Ampt, on the silt loam of Chow, Maidment and Mays (1988), examples 4.3.1 to 4.4.2", () => {
  const loam = { conductivityMmH: 6.5, suctionMm: 56.8, infiltratedMm: 0 };

  test("ponds after 10.5 h under 1 cm/h and after 0.17 h under 5 cm/h", () => {
    expect(pondingDepthMm(loam, 10) / 10).toBeCloseTo(10.5, 1);
    expect(pondingDepthMm(loam, 50) / 50).toBeCloseTo(0.17, 2);
    expect(pondingDepthMm(loam, 6)).toBe(Number.POSITIVE_INFINITY);
  });

  test("takes 3.02 cm in an hour of 5 cm/h, and 3.17 cm if ponded from the start", () => {
    expect(infiltrationMm(loam, 50, 1)).toBeCloseTo(30.2, 1);
    expect(infiltrationMm(loam, 1e6, 1)).toBeCloseTo(31.7, 1);
  });

  test("the model first sheds water in the step that holds the ponding time, and starts afresh in the next storm", () => {
    // The root zone starts 20 % empty, so 284 mm of suction gives the example's 56.8 mm.
    const weather = { precipitation_mm: (day) => (day === 1 ? 0 : 240), temperature_c: 15, pet_mm: 0 };
    const setup = setupOf(chain(), 3, weather, { stepMinutes: 10, methods: { soil: "published" } });
    const steps = trace(setup, { conductivity_forest_mm_h: 6.5, suction_mm: 284, root_zone_forest_mm: 1e6 });
    const firstExcess = (from) => steps.slice(from).findIndex((step) => step.infiltration_excess_mm > 0);
    expect(firstExcess(0)).toBe(Math.floor(10.549 * 6));
    expect(firstExcess(288)).toBe(Math.floor(10.549 * 6));
  });
});

test("the unsaturated zone's step is the solution of its equation", () => {
  for (const delays of [0.001, 0.7, 12]) {
    expect(drainedMm(50, 20, delays)).toBeCloseTo(50 - integrate((stored) => 20 - delays * stored, 30), 5);
  }
});

test("the saturated zone's step is the solution of its equation, filling, draining or leaking", () => {
  for (const inflow of [0, 0.001, 60, -3]) {
    const deficit = integrate((ds) => 200 * Math.exp(-ds / 15) - inflow, 50);
    expect(exponentialOutflowMm(200 * Math.exp(-50 / 15), inflow, 15)).toBeCloseTo(deficit - 50 + inflow, 5);
  }
});

test("with an exponent of 2 the root zone fills as a hyperbolic tangent", () => {
  const bypass = new Curve(0, 1, 2048).tabulate((wetness) => wetness ** 2);
  for (const water of [1, 30, 250]) {
    expect(retainedMm(80, 200, water, bypass) / (200 * Math.tanh(Math.atanh(0.4) + water / 200) - 80)).toBeCloseTo(
      1,
      3,
    );
  }
});

describe("the published column", () => {
  const published = { methods: { soil: "published" } };

  test("passes nothing until the root zone is full", () => {
    const steps = trace(setupOf(chain(), 4, { precipitation_mm: 50, temperature_c: 15, pet_mm: 0 }, published), {});
    expect(steps.map((step) => step.percolation_mm)).toEqual([0, 0, 30, 50]);
  });

  test("evaporates Kc × wetness × ET0, with each land use's share applied once", () => {
    const cells = chain();
    Object.assign(cells.landUse, {
      forest: Float64Array.of(0.5),
      upland: Float64Array.of(0.3),
      water: Float64Array.of(0.2),
    });
    const [step] = trace(setupOf(cells, 1, { precipitation_mm: 0, temperature_c: 15, pet_mm: 5 }, published), {});
    expect(step.evapotranspiration_mm).toBeCloseTo((0.5 * 1.1 + 0.3 * 0.6) * 0.8 * 5 + 0.2 * 5, 12);
  });

  test("sheds all rain beyond its greatest drainage once it is saturated", () => {
    const last = trace(setupOf(chain(), 30, { precipitation_mm: 80, temperature_c: 15, pet_mm: 0 }, published), {
      baseflow_m2_d: 10,
      groundwater_flow_m2_d: 0,
    }).at(-1);
    expect([last.deficit_mm, last.baseflow_mm, last.saturation_excess_mm].map((mm) => +mm.toFixed(9))).toEqual([
      0, 10, 70,
    ]);
  });
});

test("under steady rain the deficit settles where eqs. 2.5 and 2.6 carry it all away", () => {
  const setup = setupOf(
    chain(1, { channelSlope: 0.2 }),
    400,
    { precipitation_mm: 4, temperature_c: 15, pet_mm: 0 },
    { stepMinutes: 60, methods: { soil: "published" } },
  );
  const last = trace(setup, {
    baseflow_m2_d: 30,
    groundwater_flow_m2_d: 50,
    baseflow_decay_mm: 25,
    groundwater_decay_mm: 25,
  }).at(-1);
  expect(last.deficit_mm).toBeCloseTo(25 * Math.log((30 + 50 * 0.2) / 4), 1);
  expect(24 * last.groundwater_outflow_mm).toBeCloseTo(1, 2);
});

test("the deep exchange is its share of what emerges, and the slow store holds inflow times its recession", () => {
  const values = {
    deep_exchange: -0.25,
    saturated_share: 0,
    slow_share: 0.5,
    slow_recession_d: 20,
    groundwater_flow_m2_d: 0,
  };
  const last = trace(setupOf(chain(), 700, { precipitation_mm: 4, temperature_c: 15, pet_mm: 0 }), values).at(-1);
  expect([last.deep_exchange_mm, last.outflow_mm, last.slow_groundwater_mm].map((mm) => +mm.toFixed(3))).toEqual([
    -1, 3, 40,
  ]);
});
