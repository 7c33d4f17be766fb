import fc from "fast-check";
import { expect, test } from "vitest";
import { delayRunoff, delayStages } from "../../model/land/shared/delay.js";
import { routeHillslopes } from "../../model/land/yoshida/hillslopes.js";
import { createChannels } from "../../model/river/channels.js";
import { loadPerWater, outflowShare } from "../../model/river/kinematic-wave.js";
import { chain, columnOf, frameOf, setupOf } from "../support/basins.js";

function processOn(create, cells, settings, values) {
  const column = columnOf(frameOf(setupOf(cells, 1, {}, settings), values));
  const process = create(column);
  process.start?.();
  return { column, process };
}

test("the outflow meets the kinematic wave's equation, within its table and beyond", () => {
  const power = (low, high) => fc.double({ min: low, max: high, noNaN: true }).map((exponent) => 10 ** exponent);
  fc.assert(
    fc.property(power(-9, 12), power(-4, 7), (water, retention) => {
      const outflow = water * outflowShare(water * loadPerWater(retention));
      expect((outflow + retention * outflow ** 0.6) / water).toBeCloseTo(1, 11);
    }),
    { seed: 1, numRuns: 2000 },
  );
});

/** A plane 200 m long under 36 mm/h for an hour. Returns the mean error as a share of the peak. */
function errorOnPlane(segments, seconds) {
  const [lengthM, rainMS, stopS, alpha, m] = [200, 1e-5, 3600, Math.sqrt(0.01) / 0.1, 5 / 3];
  const exact = (t) => {
    if (t <= stopS) return Math.min(alpha * (rainMS * t) ** m, rainMS * lengthM);
    // After the rain, the flow q that reaches the foot set out from q / rain, at its own celerity.
    let [low, high] = [0, rainMS * lengthM];
    for (let i = 0; i < 50; i++) {
      const q = (low + high) / 2;
      if (q / rainMS + m * alpha ** (1 / m) * q ** (1 - 1 / m) * (t - stopS) > lengthM) high = q;
      else low = q;
    }
    return low;
  };
  const pieceM = lengthM / segments;
  const cells = chain(segments, { areaM2: pieceM, channelLengthM: pieceM, channelWidthM: 1, channelSlope: 0.01 });
  const column = columnOf(frameOf(setupOf(cells, 1, {}, { stepMinutes: seconds / 60 }), { channel_roughness: 0.1 }));
  const river = createChannels(column, { lateralMm: column.lateralMm, returnMm: new Float64Array(segments) });
  const process = river.route();
  process.start();
  let error = 0;
  for (let t = seconds; t <= 2 * stopS; t += seconds) {
    column.lateralMm.fill(t <= stopS ? 1000 * rainMS * seconds : 0);
    process.step(0);
    error += Math.abs(river.fluxes.discharge_m3s[segments - 1] - exact(t));
  }
  return error / ((2 * stopS) / seconds) / (rainMS * lengthM);
}

test("the scheme converges at first order on the analytic kinematic wave on a plane", () => {
  const [coarse, fine] = [errorOnPlane(50, 12), errorOnPlane(200, 3)];
  expect(fine).toBeLessThan(0.003);
  expect(coarse / fine).toBeGreaterThan(3);
});

test("a hillslope under steady excess holds Manning's depth for its outflow, whatever the step", () => {
  for (const stepMinutes of [1440, 10]) {
    const { column, process } = processOn(routeHillslopes, chain(), { stepMinutes }, {});
    column.fluxes.saturation_excess_mm.fill(86.4 * column.stepDays);
    for (let step = 0; step < 20 / column.stepDays; step++) process.step(0);
    const flowM2S = 1e-6 * 500;
    expect(column.state.hillslope_mm[0]).toBeCloseTo(1000 * ((1.5 * flowM2S) / Math.sqrt(0.1)) ** 0.6, 6);
  }
});

test.each([
  [1440, 0.4],
  [1440, 2.25],
  [60, 1.5],
])("at %i-minute steps a pulse comes out whole, %f days later on average", (stepMinutes, days) => {
  const { column, process } = processOn(
    (column) => delayRunoff(column, column.lateralMm, delayStages(column.state)),
    chain(),
    { stepMinutes },
    { runoff_delay_d: days },
  );
  let [total, moment] = [0, 0];
  for (let step = 0; step < 40 / column.stepDays; step++) {
    column.lateralMm[0] = step === 0 ? 1 : 0;
    process.step(0);
    total += column.lateralMm[0];
    moment += column.lateralMm[0] * step * column.stepDays;
  }
  expect(total).toBeCloseTo(1, 12);
  expect(moment).toBeCloseTo(days, 9);
});
