/** Equation numbers are Ichikawa's. Each figure was worked out from the equation, apart from the model. */
import { expect, test } from "vitest";
import { flowM2s, freeWaterM, inclineOf, topsoilOf, waterM } from "../../model/land/hillslope/equations.js";
import { PAPER } from "../support/slopes.js";

const near = (values) => values.map((value) => expect.closeTo(value, 7));
// d = 0.2 m, hc = 0.1 m, k = 0.015 m/s and n = 0.6 are the paper's. N = m = 2 keep the arithmetic short.
const soil = topsoilOf({ ...PAPER, slope_retention_exponent: 2, slope_flow_exponent: 2 });

test("eq. 2: capillary water fills along an ellipse for N = 2, and is full at saturation", () => {
  expect([0, 0.08, 0.2, 0.5].map((freeM) => waterM(soil, freeM))).toEqual(near([0, 0.08 + 0.1 * 0.8, 0.3, 0.6]));
});

test("eqs. 1 and 3: flow in the soil and over it, and the free water that carries it", () => {
  const incline = inclineOf(soil, 0.36);
  expect([incline.a, incline.alpha]).toEqual(near([0.027, 1]));
  const flows = [0.0027, 0.0135 + 0.3 ** 2];
  expect([0.1, 0.5].map((freeM) => flowM2s(soil, incline, freeM))).toEqual(near(flows));
  expect(flows.map((flow) => freeWaterM(soil, incline, flow))).toEqual(near([0.1, 0.5]));
});
