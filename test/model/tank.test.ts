import { expect, test } from "vitest";
import { CatchmentRecorder } from "../../model/basin/catchments.js";
import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { createRandom } from "../../model/core/random.js";
import { drainTank } from "../../model/land/tank/tank.js";
import { chain, setupOf } from "../support/basins.js";

function drained(...args) {
  const into = {};
  drainTank(...args, into);
  return into;
}

test("a tank with its outlet on the floor is a linear store", () => {
  const leftMm = 100 * Math.exp(-0.3 * 2);
  expect(drained({ bottomRate: 0.1, lowRate: 0.2, lowMm: 0, highRate: 0, highMm: 0 }, 100, 0, 2)).toEqual({
    storedMm: expect.closeTo(leftMm, 9),
    bottomMm: expect.closeTo((100 - leftMm) / 3, 9),
    sideMm: expect.closeTo((2 * (100 - leftMm)) / 3, 9),
  });
});

test("a day's step is the limit of many explicit ones, across both outlets", () => {
  const random = createRandom(3);
  for (let trial = 0; trial < 60; trial++) {
    const [bottomRate, lowRate, highRate] = [trial % 6 ? 2 : 0, 2, 4].map((most) => most * random.uniform());
    const [lowMm, aboveMm, startMm, inflowMm] = [30, 40, 100, trial % 2 ? 200 : 0].map(
      (most) => most * random.uniform(),
    );
    const tank = { bottomRate, lowRate, lowMm, highRate, highMm: lowMm + aboveMm };
    const explicit = { storedMm: startMm, sideMm: 0, bottomMm: 0 };
    for (let step = 0, dt = 1 / 50_000; step < 50_000; step++) {
      const s = explicit.storedMm;
      const side = dt * (lowRate * Math.max(0, s - lowMm) + highRate * Math.max(0, s - tank.highMm));
      explicit.sideMm += side;
      explicit.bottomMm += dt * bottomRate * s;
      explicit.storedMm += dt * (inflowMm - bottomRate * s) - side;
    }
    for (const [name, mm] of Object.entries(drained(tank, startMm, inflowMm, 1)))
      expect(mm).toBeCloseTo(explicit[name], 2);
  }
});

test("steady rain divides among the four tanks as their rates say, and all of it reaches the river", () => {
  const weather = { precipitation_mm: 10, temperature_c: 10, pet_mm: 0 };
  const parameters = resolveParameters({ tank_4_side_per_d: 0.05 }, { model: "tank", soil: "bypass" });
  let last = {};
  simulate(setupOf(chain(2), 900, weather, { model: "tank" }), parameters, { onStep: ({ fluxes }) => (last = fluxes) });
  // Inflow = floor × S + outlet × (S − height), with the default rates and heights.
  let inflowMm = 10;
  for (const [level, [floor, outlet, heightMm]] of [
    [0.25, 0.2, 10],
    [0.05, 0.06, 15],
    [0.01, 0.02, 15],
    [0, 0.05, 0],
  ].entries()) {
    const storedMm = (inflowMm + outlet * heightMm) / (floor + outlet);
    expect(last[`tank_${level + 1}_runoff_mm`][0]).toBeCloseTo(outlet * (storedMm - heightMm), 5);
    inflowMm = floor * storedMm;
  }
  expect(last.discharge_m3s[1]).toBeCloseTo((2e6 * 0.01) / 86400, 6);
});

test("a catchment's year is the mean by area above its gauge, and a broken year is left out", () => {
  const cells = chain(3, { areaM2: [1e6, 3e6, 1e6], elevationM: [1000, 200, 0] });
  const setup = setupOf(cells, 400, { precipitation_mm: 2, temperature_c: 20 }, { model: "tank", gaugeCells: [0, 1] });
  const recorder = new CatchmentRecorder(setup, ["rain_mm", "temperature_c", "wind_ms"]);
  simulate(setup, resolveParameters({ precipitation_gradient_per_km: 0 }), {
    onStep: (...args) => recorder.record(...args),
  });
  const year = (heightM) => ({
    rain_mm: expect.closeTo(732, 9),
    temperature_c: expect.closeTo(20 - 0.0065 * heightM, 9),
  });
  expect(recorder.years).toEqual([{ steps: [0, 366], values: [year(1000), year(400)] }]);
});
