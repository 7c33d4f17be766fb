import { describe, expect, test } from "vitest";
import { createRandom } from "../../model/core/random.js";
import { createDrains } from "../../model/land/aquifer/drains.js";
import { inHalves } from "../../model/land/aquifer/halving.js";
import { criticalDepthM, weirFlowM3s } from "../../model/land/aquifer/momentum.js";
import { readCsv, shared, sharedTest } from "../support/shared.js";

const total = (values) => values.reduce((sum, value) => sum + value, 0);

/** Nodes in a row. `reachAt` changes a reach. */
function row(bedsM, lengthM, widthM, reachAt = () => {}) {
  return bedsM.map((bedM, i) => ({
    bedM,
    reach: i + 1 < bedsM.length ? { next: i + 1, lengthM, widthM, endBedM: bedsM[i + 1], ...reachAt(i) } : undefined,
  }));
}

function run(drains, seconds, steps = 1) {
  for (let step = 0; step < steps; step++) inHalves(seconds, drains.attempt, (node) => `node ${node}`);
  return drains;
}

const depthsOf = ({ volumeM3, planM2 }) => [...volumeM3.slice(0, -1)].map((m3, node) => m3 / planM2[node]);
const sloping = (count, fallM) => Array.from({ length: count }, (_, i) => (count - 1 - i) * fallM);

for (const [file, widthM, roughness, inflowM2s, rainMs] of [
  ["macdonald_swashes_norain", 1e5, 0.033, 2, 0],
  ["macdonald_swashes_rain", 1e5, 0.033, 1, 0.001],
  ["macdonald_rect_b10", 10, 0.03, 2, 0],
]) {
  sharedTest(`from a dry bed, the steady depths are within 2 % of ${file}`, () => {
    const rows = readCsv(shared(`reference/${file}.csv`));
    const lengthM = rows[1].x_m - rows[0].x_m;
    const drains = createDrains(
      row(
        rows.map(({ bed_m }) => bed_m),
        lengthM,
        widthM,
        () => ({ roughness }),
      ),
    );
    drains.inflowM3s.fill(rainMs * lengthM * widthM, 0, -1);
    drains.inflowM3s[0] += inflowM2s * widthM;
    drains.beyondM[rows.length - 1] = rows.at(-1).bed_m + rows.at(-1).depth_m;
    const errors = depthsOf(run(drains, 600, 40)).map((depthM, i) => Math.abs(depthM / rows[i].depth_m - 1));
    expect(Math.max(...errors)).toBeLessThan(0.02);
  });
}

test.each([0.001, 0.03])("a long drain at a slope of %d has Manning's normal depth", (slope) => {
  const [depthM, widthM] = [0.4, 1.5];
  const drains = createDrains(row(sloping(60, 50 * slope), 50, widthM));
  drains.inflowM3s[0] =
    (depthM * widthM * ((depthM * widthM) / (widthM + 2 * depthM)) ** (2 / 3) * Math.sqrt(slope)) / 0.025;
  expect(depthsOf(run(drains, 1800, 20))[10]).toBeCloseTo(depthM, 4);
});

test("still water stays still over an uneven bed, with islands", () => {
  const random = createRandom(3);
  const beds = Array.from({ length: 40 }, (_, i) => (i === 39 ? 0 : 1.3 * random.uniform()));
  const drains = createDrains(row(beds, 20, 1));
  drains.volumeM3.set(beds.map((bedM, i) => Math.max(0, 1 - bedM) * drains.planM2[i]));
  drains.beyondM[39] = 1;
  const before = drains.volumeM3.slice();
  run(drains, 600, 200);
  expect(Math.max(...drains.flowM3s.map(Math.abs))).toBeLessThan(1e-9);
  expect([...drains.volumeM3]).toEqual([...before].map((m3) => expect.closeTo(m3, 7)));
});

test("a small wave runs at √(g h)", () => {
  const drains = createDrains(row(Array(300).fill(0), 2, 1000, () => ({ roughness: 1e-4 })));
  drains.volumeM3.set(drains.planM2.map((m2, i) => m2 * (1 + 0.002 * Math.exp(-((i / 15) ** 2)))));
  drains.beyondM[299] = 1;
  const depthsM = depthsOf(run(drains, 0.25, 400));
  expect((2 * depthsM.indexOf(Math.max(...depthsM))) / (100 * Math.sqrt(9.80665))).toBeCloseTo(1, 1);
});

describe("structures", () => {
  const steady = (nodes, set = () => {}) => {
    const drains = createDrains(nodes);
    drains.inflowM3s[0] = 0.3;
    set(drains);
    return run(drains, 1800, 48);
  };

  test("a raised weir holds its head above the crest, and a drowned one passes Villemonte's share", () => {
    const drains = steady(
      row(sloping(20, 0.01), 10, 1, (i) => i === 9 && { weir: { widthM: 1 } }),
      ({ weirM }) => weirM.fill(0.8, 9, 10),
    );
    expect(depthsOf(drains)[9] + 0.01).toBeCloseTo(0.8 + (0.3 / 1.7) ** (2 / 3), 4);
    expect(weirFlowM3s(1, 2, 1.4, 1.2) / weirFlowM3s(1, 2, 1.4, 0)).toBeCloseTo(0.8454, 4);
    expect(weirFlowM3s(1, 2, 1.2, 1.4)).toBe(-weirFlowM3s(1, 2, 1.4, 1.2));
  });

  test("water leaves a free outlet and a drop at critical depth, and a deeper drop changes nothing above it", () => {
    const beds = (dropM) => sloping(41, 0.0005).map((bedM, i) => (i > 20 ? bedM - dropM : bedM));
    const [low, high] = [1, 3].map((dropM) =>
      depthsOf(steady(row(beds(dropM), 0.5, 1, (i) => i === 20 && { endBedM: beds(0)[21] }))),
    );
    expect(criticalDepthM(0.3, 1)).toBeCloseTo(0.2094, 4);
    for (const node of [20, 39]) expect(low[node] / 0.2094).toSatisfy((ratio) => ratio > 1 && ratio < 1.08);
    expect(high.slice(0, 21)).toEqual(low.slice(0, 21).map((depthM) => expect.closeTo(depthM, 6)));
  });

  test("a rising lake fills a drain from its outlet", () => {
    const drains = createDrains(row(sloping(11, 0.1), 50, 2));
    drains.beyondM[10] = 0.55;
    run(drains, 1800, 200);
    expect(depthsOf(drains)).toEqual(
      [0, 0, 0, 0, 0, 0.05, 0.15, 0.25, 0.35, 0.45].map((depthM) => expect.closeTo(depthM, 3)),
    );
    expect(drains.passedM3[10]).toBeCloseTo(-total(drains.volumeM3), 8);
  });
});

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "a random tree with pulses, intakes, weirs and a tide wets, dries and conserves its water (%d)",
  (seed) => {
    const random = createRandom(seed);
    const nodes = [{ bedM: 0 }];
    for (let i = 1; i < 50; i++) {
      const below = Math.max(0, i - 1 - (random.uniform() < 0.2 ? random.index(i) : 0));
      const endBedM = nodes[below].bedM + (random.uniform() < 0.1 ? 0.6 : 0);
      const reach = {
        next: 49 - below,
        lengthM: 10 + 80 * random.uniform(),
        widthM: 0.4 + 2 * random.uniform(),
        endBedM,
        weir: { widthM: 1 },
      };
      nodes.push({ bedM: endBedM + reach.lengthM * (0.03 * random.uniform() ** 3 - 0.001), reach });
    }
    const drains = createDrains(nodes.reverse());
    let [enteredM3, wettest] = [0, 0];
    for (let day = 0; day < 12; day++) {
      const storm = day % 4 === 0 && day < 9;
      drains.inflowM3s.set(nodes.map(() => (storm ? 0.1 * random.uniform() ** 4 : 0)));
      drains.askedM3s.set(nodes.map(() => (day > 9 ? 0.002 : random.uniform() < 0.1 ? 0.05 : 0)));
      drains.weirM.set(nodes.map(() => (day < 10 && random.uniform() < 0.06 ? 0.5 : 0)));
      drains.beyondM[49] = day < 10 ? 2 * random.uniform() - 1 : -1;
      enteredM3 += 86_400 * total(drains.inflowM3s);
      run(drains, 1800, 48);
      wettest = Math.max(wettest, total(drains.volumeM3));
      expect(Math.min(...drains.volumeM3)).toBeGreaterThanOrEqual(0);
    }
    expect((drains.passedM3[49] + total(drains.takenM3) + total(drains.volumeM3)) / enteredM3).toBeCloseTo(1, 12);
    expect(total(drains.volumeM3)).toBeLessThan(1e-4 * wettest);
  },
);

test("a step that does not converge is halved, and at last fails with its place", () => {
  const taken = [];
  inHalves(8, (span) => (span > 2 ? 7 : void taken.push(span)), String);
  expect(taken).toEqual([2, 2, 2, 2]);
  expect(() =>
    inHalves(
      8,
      () => 7,
      (node) => `at node ${node}`,
    ),
  ).toThrow("at node 7");
});
