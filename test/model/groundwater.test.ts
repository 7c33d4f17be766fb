import { describe, expect, test } from "vitest";
import { allocate } from "../../model/core/part.js";
import { bankConductanceMD, perchedLossM2D } from "../../model/land/aquifer/exchange.js";
import { createGroundwater } from "../../model/land/aquifer/groundwater.js";
import { inHalves } from "../../model/land/aquifer/halving.js";
import { triangulate } from "../../pipeline/aquifer/triangulate.js";
import { facesOf } from "../../pipeline/aquifer/underground.js";
import { corners } from "../support/plains.js";

const LENGTH_M = 400;
const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** A strip of triangles between two drains, at the `levelsM` that are given. Each field is a function of x. */
function strip(sizeM, { levelsM, headM, baseM = () => 0, groundM = () => 100, rechargeMD = 0, leakagePerD = 0 }) {
  const mesh = triangulate([corners(0, 0, LENGTH_M, 120)], [], sizeM);
  const xM = mesh.triangles.map(({ centre }) => centre[0]);
  const shores = [...mesh.edges.values()].flatMap(({ ends, lengthM, sides: [side] }) => {
    const end = [0, LENGTH_M].findIndex((x) => ends.every((node) => Math.abs(mesh.points[node][0] - x) < 1e-6));
    return levelsM[end] === undefined ? [] : { ...side, shape: lengthM / side.distanceM, levelM: levelsM[end] };
  });
  const field = (valueAt) => Float64Array.from(xM, valueAt);
  const aquifer = {
    faces: facesOf({ underflow: true }, mesh, { nodes: [] }, Int32Array.from(xM.keys())),
    ties: {
      cell: Int32Array.from(shores, ({ triangle }) => triangle),
      levelM: Float64Array.from(shores, ({ levelM }) => levelM),
      conductance: Float64Array.from(shores, ({ shape }) => 10 * shape),
      byThickness: new Uint8Array(shores.length).fill(1),
      mostInM3D: new Float64Array(shores.length).fill(Number.POSITIVE_INFINITY),
      passedM3: new Float64Array(shores.length),
    },
    areaM2: Float64Array.from(mesh.triangles, ({ areaM2 }) => areaM2),
    baseM: field(baseM),
    groundM: field(groundM),
    headM: field(headM),
    conductivityMD: field(() => 10),
    rechargeMD: field(() => rechargeMD),
    porosity: 0.2,
    leakagePerD,
    ...allocate(["seepedM3", "leakedM3"], xM.length),
  };
  const attempt = createGroundwater(aquifer);
  const run = (days, steps) => {
    for (let step = 0; step < steps; step++) inHalves(days / steps, attempt, (cell) => `cell ${cell}`);
  };
  const storedM3 = () =>
    total(aquifer.areaM2.map((m2, cell) => 0.2 * m2 * (aquifer.headM[cell] - aquifer.baseM[cell])));
  const worstM = (exactM) => Math.max(...xM.map((x, cell) => Math.abs(aquifer.headM[cell] - exactM(x))));
  return { aquifer, xM, attempt, run, storedM3, worstM };
}

function expectConvergence(errors) {
  expect(errors[1]).toBeLessThan(0.7 * errors[0]);
  expect(errors[2]).toBeLessThan(0.7 * errors[1]);
  expect(errors[2]).toBeLessThan(0.01);
}

test("Dupuit's mound between two drains is met within 1 % of its rise, and better on each finer mesh", () => {
  const exactM = (x) => Math.sqrt(100 + (0.005 / 10) * x * (LENGTH_M - x));
  const errors = [40, 20, 10].map((sizeM) => {
    const { run, worstM } = strip(sizeM, { levelsM: [10, 10], headM: () => 10, rechargeMD: 0.005 });
    run(1e4, 20);
    return worstM(exactM) / (exactM(200) - 10);
  });
  expectConvergence(errors);
});

test("a mound sinks as Boussinesq's nonlinear solution of 1904 says, and better on each finer mesh", () => {
  // x/L = ∫ u du / √(1 − u³) over its whole, for a drain on the base at x = 0 and a divide at L. With u³ = sin² t:
  const parts = Array.from({ length: 4000 }, (_, i) => Math.cbrt(Math.sin(((i + 0.5) * Math.PI) / 8000)));
  const sums = [0];
  for (const part of parts) sums.push(sums.at(-1) + part);
  const shape = (x) =>
    Math.sin((sums.findIndex((sum) => sum >= Math.min(x / LENGTH_M, 1) * sums[4000]) * Math.PI) / 8000) ** (2 / 3);
  const exactM = (x, days) => (8 * shape(x)) / (1 + (1.115 * 10 * 8 * days) / (0.2 * LENGTH_M ** 2));
  const errors = [32, 16, 8].map((sizeM) => {
    const { run, aquifer, xM } = strip(sizeM, { levelsM: [0], headM: (x) => exactM(x, 0) });
    run(200, 1600 / sizeM);
    // The exact water table stands upright at the drain, so the mean error is taken.
    const meanM =
      total(xM.map((x, cell) => aquifer.areaM2[cell] * Math.abs(aquifer.headM[cell] - exactM(x, 200)))) /
      (120 * LENGTH_M);
    return meanM / 8;
  });
  expectConvergence(errors);
});

test("a small wave on a thick aquifer decays as the linear solution says, and better on each finer mesh", () => {
  const exactM = (x, days) =>
    50 +
    0.05 * Math.sin((Math.PI * x) / LENGTH_M) * Math.exp((-(Math.PI ** 2) * 10 * 50 * days) / (0.2 * LENGTH_M ** 2));
  const errors = [40, 20, 10].map((sizeM) => {
    const { run, worstM } = strip(sizeM, { levelsM: [50, 50], headM: (x) => exactM(x, 0) });
    run(6, 16_000 / sizeM ** 2);
    return worstM((x) => exactM(x, 6)) / 0.05;
  });
  expectConvergence(errors);
});

describe("at its limits", () => {
  test("a slope drains dry and wets again, and no water is made or lost", () => {
    const baseM = (x) => 0.05 * x;
    const { aquifer, run, storedM3, xM } = strip(25, { levelsM: [1], baseM, headM: (x) => baseM(x) + 1 });
    const uphillM = () => xM.flatMap((x, cell) => (x > 300 ? aquifer.headM[cell] - baseM(x) : []));
    const startM3 = storedM3();
    run(1000, 100);
    expect(Math.max(...uphillM().map(Math.abs))).toBeLessThan(1e-3);
    aquifer.rechargeMD.fill(0.01);
    run(20, 20);
    expect(Math.min(...uphillM())).toBeGreaterThan(0.05);
    expect(storedM3() + total(aquifer.ties.passedM3) - startM3).toBeCloseTo(0.01 * 20 * 120 * LENGTH_M, 5);
  });

  test("a thin sheet on a steep base needs no halved step, and carries its recharge by Darcy's law", () => {
    const baseM = (x) => 0.2 * x;
    const { aquifer, attempt, xM } = strip(20, { levelsM: [0], baseM, headM: baseM, rechargeMD: 0.0005 });
    for (let step = 0; step < 100; step++) expect(attempt(1)).toBeUndefined();
    const sheetM = xM.flatMap((x, cell) => (Math.abs(x - 200) < 100 ? aquifer.headM[cell] - baseM(x) : []));
    expect(total(sheetM) / sheetM.length / ((0.0005 * 200) / (10 * 0.2))).toBeCloseTo(1, 1);
  });

  test("a full aquifer with no way out seeps all its recharge", () => {
    const { aquifer, run, worstM } = strip(40, { levelsM: [], headM: () => 4.9, groundM: () => 5, rechargeMD: 0.01 });
    run(12, 12);
    expect(worstM(() => 5)).toBeLessThan(1e-3);
    expect(total(aquifer.seepedM3) / (120 * LENGTH_M)).toBeCloseTo(0.1, 4);
  });

  test("leakage alone lowers the water table exponentially", () => {
    const { run, worstM } = strip(40, { levelsM: [], headM: () => 10, leakagePerD: 0.001 });
    run(100, 400);
    expect(worstM(() => 10 * Math.exp(-0.5))).toBeLessThan(0.005);
  });
});

test("eq. 6 has the values worked by hand", () => {
  expect(bankConductanceMD(2, 5, 10, 25)).toBe(2);
  expect(perchedLossM2D(2, 0.02, 10, 0.5, 2)).toBeCloseTo(0.25, 12);
  expect(perchedLossM2D(2, 0.02, 10, 0.5, 0)).toBeCloseTo(1.2, 12);
  expect(perchedLossM2D(2, 0.02, 10, 0, 2)).toBe(0);
});
