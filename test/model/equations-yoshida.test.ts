/** Equation numbers are Yoshida's. Each figure was worked out from the equation, apart from the model. */
import { expect, test } from "vitest";
import { recharge } from "../../model/land/yoshida/unsaturated-zone.js";
import { surfaceMeltMmD } from "../../model/surface/snow/melt.js";
import { SunBands, transmissionFromRange, transmissionFromSunshine } from "../../model/weather/sun.js";
import { DistrictAccount } from "../../model/works/irrigation/accounts.js";
import { chain, columnOf, frameOf, setupOf } from "../support/basins.js";
import { district } from "../support/works.js";

test("eqs. 2.2 and 2.3: the unsaturated zone empties with the time constant Ds Td", () => {
  const column = columnOf(frameOf(setupOf(chain(), 1, {}), { drainage_delay_d_mm: 0.02 }));
  column.state.deficit_mm[0] = 100;
  column.state.unsaturated_mm[0] = 30;
  column.fluxes.percolation_mm[0] = 10;
  recharge(column).step();
  // Ds Td is 2 days, so Su heads from 30 mm for 20 mm: 20 + 10 exp(−1/2).
  expect(column.state.unsaturated_mm[0]).toBeCloseTo(26.06531, 5);
  expect(column.fluxes.recharge_mm[0]).toBeCloseTo(13.93469, 5);
});

test("eq. 2.32: a range of 9 °C lets 0.48 of the radiation through", () => {
  expect(transmissionFromRange(9)).toBeCloseTo(0.48, 12);
});

test("eqs. 3.13 to 3.15: Qnet is the flow at the return points less that at the inflow points", () => {
  // Cells 0 and 1 flow into the district of cells 2 to 4, which drains from cells 3 and 4 to cell 5.
  const cells = chain(6);
  cells.downstream.set([2, 4, 3, 5, 5, -1]);
  const works = { reservoirs: [], weirs: [], districts: [district([2, 3, 4])] };
  const none = new Float64Array(6);
  const fluxes = {
    discharge_m3s: Float64Array.of(1, 2, 1.25, 1.5, 2.25, 9),
    rain_mm: none,
    snowfall_mm: none,
    evapotranspiration_mm: none,
    groundwater_flow_mm: none,
    deep_exchange_mm: none,
  };
  const flows = { reservoirs: {}, districts: { intake: [0], exported: [0] } };
  const [, netM3] = new DistrictAccount(setupOf(cells, 1, {}, { works }), 0).addStep({ fluxes, flows });
  expect(netM3).toBeCloseTo((1.5 + 2.25 - 1 - 2) * 86_400, 6);
});

test("eq. 4.1: radiation, the air and the rain melt snow together", () => {
  // 50 W/m² melt 13.091 mm, k_sl = 2 at 5 °C melts 10 mm, and 33 mm of rain melt 2.093 mm.
  expect(surfaceMeltMmD({ temperatureC: 5, rainMmD: 33, pressureKpa: 101.3 }, 50, 2)).toBeCloseTo(25.184, 3);
});

test("eq. 4.4: no, half and full sunshine let 0.118, 0.4995 and 0.755 through", () => {
  expect([0, 0.5, 1].map(transmissionFromSunshine)).toEqual(
    [0.118, 0.4995, 0.755].map((share) => expect.closeTo(share, 12)),
  );
});

test("eqs. 4.5 to 4.7 on the equator at the equinox, where refraction lengthens the day", () => {
  const sun = new SunBands(Float64Array.of(0));
  sun.moveTo(81);
  // H = π/2 and H0 = π/2 + 0.01. The distance factor is 1.00579, and the solar constant FAO-56's 1,366.7 W/m².
  expect(sun.daylightH[0]).toBeCloseTo((Math.PI + 0.02) / 0.2618, 3);
  expect(sun.extraterrestrialMj[0] / 0.0864).toBeCloseTo((1366.67 * 1.00579) / Math.PI, 1);
});
