import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { incompleteBeta } from "../../model/land/hillslope/beta.js";
import { drainLump, RAINS_MM_H, storageAtMm, storageCurves } from "../../model/land/hillslope/curves.js";
import { DistributedSlopes } from "../../model/land/hillslope/distributed.js";
import { steadyWaterM, topsoilOf } from "../../model/land/hillslope/equations.js";
import { lumpElements } from "../../model/land/hillslope/lumps.js";
import { designStorm, runDistributed, runLumped } from "../../model/land/hillslope/storm.js";
import { PAPER, plane, relativeError } from "../support/slopes.js";

const SINE = Math.sin(Math.PI / 18);

describe("the incomplete beta function", () => {
  // SciPy 1.17: betainc(a, b, x) * beta(a, b).
  test.each([
    [0.001, 1.5, 0.5, 2.1088179013461757e-5],
    [0.3, 1.2, 0.2, 0.22832831393203593],
    [0.9, 1.2, 0.2, 1.606719369667131],
    [0.999999, 1.05, 0.05, 9.899728061619706],
    [1, 1.01, 0.01, 99.98378865794315],
    [0.6, 7, 3.5, 0.0006451456716787579],
  ])("at x = %f, a = %f, b = %f is SciPy's", (x, a, b, expected) => {
    expect(relativeError(incompleteBeta(a, b)(x), expected)).toBeLessThan(1e-11);
  });

  test("is 2 arcsin √x for a = b = 1/2", () => {
    for (const x of [0, 0.2, 0.5, 0.8, 1])
      expect(incompleteBeta(0.5, 0.5)(x)).toBeCloseTo(2 * Math.asin(Math.sqrt(x)), 12);
  });
});

/** Eq. 8 by the midpoint rule, from eqs. 2 and 3 alone. The points crowd toward the top, where h is steep. */
function integrateWaterM(p, { aboveM, lengthM, sine }, rainMs, points = 4000) {
  const [d, hc] = [p.slope_effective_porosity * p.slope_soil_m, p.slope_field_capacity * p.slope_soil_m];
  const [a, alpha] = [(p.slope_conductivity_ms * sine) / p.slope_effective_porosity, sine ** 0.5 / p.slope_roughness];
  const N = p.slope_retention_exponent;
  let sum = 0;
  for (let point = 0; point < points; point++) {
    const t = (point + 0.5) / points;
    const q = rainMs * (aboveM + lengthM * t * t);
    let hf = q / a;
    if (hf > d) {
      let low = d;
      for (let i = 0; i < 55; i++) {
        const middle = (low + hf) / 2;
        if (alpha * (middle - d) ** p.slope_flow_exponent + a * middle > q) hf = middle;
        else low = middle;
      }
    }
    sum += 2 * t * (hf + (hf < d ? hc * (1 - ((d - hf) / d) ** N) ** (1 / N) : hc));
  }
  return sum / points;
}

describe("an element's storage", () => {
  test.each([
    [1, 0, 626.9],
    [10, 0, 1065.67],
    [50, 0, 2030.21],
    [50, 20_000, 3435.71],
  ])("under %i mm/h with %i m² upslope is %f m³", (mmH, upslopeM2, expectedM3) => {
    const strip = { aboveM: upslopeM2 / 50, lengthM: 200, sine: SINE };
    expect(Math.abs(200 * 50 * steadyWaterM(topsoilOf(PAPER), strip, mmH / 3.6e6) - expectedM3)).toBeLessThan(0.01);
  });

  test("is the direct integral, whatever the parameters", () => {
    const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((at) => low * (high / low) ** (at / 1000));
    const parameters = fc.record({
      slope_conductivity_ms: between(1e-4, 0.3),
      slope_soil_m: between(0.1, 30),
      slope_effective_porosity: between(0.02, 0.4),
      slope_field_capacity: between(0.02, 0.5),
      slope_retention_exponent: between(1, 100),
      slope_roughness: between(0.05, 20),
      slope_flow_exponent: between(1, 3),
    });
    const aboveM = fc.oneof(fc.constant(0), between(1, 1e4));
    const strips = fc.record({ aboveM, lengthM: between(5, 500), sine: between(0.005, 0.9) });
    fc.assert(
      fc.property(parameters, strips, between(0.01, 200), (p, strip, mmH) => {
        const closedM = steadyWaterM(topsoilOf(p), strip, mmH / 3.6e6);
        expect(relativeError(closedM, integrateWaterM(p, strip, mmH / 3.6e6))).toBeLessThan(1e-5);
      }),
      { numRuns: 300, seed: 1 },
    );
  });
});

describe("a lump", () => {
  const [curveMm] = storageCurves(lumpElements(plane(200, 50, SINE, 20).elements, 1).slopes, topsoilOf(PAPER));

  test("of twenty elements stores what the whole slope does", () => {
    expect(relativeError(10 * storageAtMm(curveMm, 10), 1065.67)).toBeLessThan(1e-3);
  });

  test("on a straight curve is a linear reservoir", () => {
    const linear = RAINS_MM_H.map((mmH) => 8 * mmH);
    expect(drainLump(linear, 1, 100, 0, 24)).toBeCloseTo(100 * (1 - Math.exp(-3)), 9);
    expect(drainLump(linear, 2, 0, 48, 24)).toBeCloseTo(48 - 8 * (1 - Math.exp(-6)), 9);
  });

  test.each([
    [0, 235],
    [250, 0],
    [60, 3],
    [40, 1e5],
  ])("holding %f mm and given %f mm drains the same in a day as in its minutes", (startMm, rainMm) => {
    let storedMm = startMm;
    for (let minute = 0; minute < 1440; minute++)
      storedMm += rainMm / 1440 - drainLump(curveMm, 1, storedMm, rainMm / 1440, 1 / 60);
    expect(startMm + rainMm - drainLump(curveMm, 1, startMm, rainMm, 24)).toBeCloseTo(storedMm, 6);
  });
});

describe("the distributed run on a plane", () => {
  /** The flow for each metre of width, after each of `steps`, from a dry start. */
  function flows(parameters, rainMs, seconds, steps) {
    const slopes = new DistributedSlopes(plane(200, 1, SINE, 400).elements, topsoilOf({ ...PAPER, ...parameters }), 0);
    return Array.from({ length: steps }, () => {
      const channelM3 = new Float64Array(1);
      slopes.step(rainMs * seconds, seconds, channelM3);
      return channelM3[0] / seconds;
    });
  }

  test("rises as α (r t)^m over bare rock, and then carries all the rain", () => {
    const rainMs = 50 / 3.6e6;
    const flow = flows({ slope_soil_m: 1e-6, slope_conductivity_ms: 1e-8 }, rainMs, 5, 1400);
    expect(relativeError(flow[239], (SINE ** 0.5 / 0.6) * (rainMs * 1200) ** 1.667)).toBeLessThan(0.01);
    expect(relativeError(flow.at(-1), rainMs * 200)).toBeLessThan(1e-3);
  });

  test("gives a hf once the rain makes the h of eq. 2", () => {
    const [freeM, seconds] = [0.02, 9000];
    const waterM = freeM + 0.1 * (1 - 0.9 ** 6) ** (1 / 6);
    const flow = flows({}, waterM / seconds, seconds / 300, 300);
    expect(relativeError(flow.at(-1), ((0.015 * SINE) / 0.2) * freeM)).toBeLessThan(0.01);
  });

  test("cuts one long element into sections", () => {
    const [whole, cut] = [1, 10].map((count) => runDistributed(plane(200, 50, SINE, count), PAPER, designStorm(126)));
    for (const [hour, m3s] of cut.flowM3s.entries()) expect(whole.flowM3s[hour]).toBeCloseTo(m3s, 9);
  });

  test("settles, like the lumps, at the closed form's storage", () => {
    const [ground, rainMm] = [plane(200, 50, SINE, 40), new Float64Array(100).fill(50)];
    const lumped = [1, 4].map((n) =>
      runLumped(lumpElements(ground.elements, n).slopes, ground.subbasins, PAPER, rainMm),
    );
    for (const { flowM3s, storedM3 } of [runDistributed(ground, PAPER, rainMm), ...lumped]) {
      expect(relativeError(flowM3s.at(-1), (50 / 3.6e6) * 1e4)).toBeLessThan(1e-6);
      expect(relativeError(storedM3, 2030.21)).toBeLessThan(0.005);
    }
  });
});
