import { expect, test } from "vitest";
import { createRandom } from "../../model/core/random.js";
import { edgeKey } from "../../pipeline/aquifer/nodes.js";
import { distance, distanceToLine, isInside } from "../../pipeline/aquifer/plane.js";
import { triangulate } from "../../pipeline/aquifer/triangulate.js";
import { corners } from "../support/plains.js";

const areaM2 = ({ triangles }, ring) =>
  triangles.reduce((sum, own) => sum + (!ring || isInside([ring], own.centroid) ? own.areaM2 : 0), 0);
const missingEdges = ({ lines, edges }) =>
  lines.flatMap((line) =>
    line.filter((node, i) => i > 0 && node !== line[i - 1] && !edges.has(edgeKey(line[i - 1], node))),
  );

test("the mesh keeps the areas of an outline with a hole, and of blocks that share sides with each other and with a drain", () => {
  const blocks = [corners(130, 70, 470, 333), corners(470, 170, 820, 333), corners(0, 333, 610, 520)];
  const drain = [
    [60, 333],
    [1000, 333],
  ];
  const mesh = triangulate([corners(0, 0, 1000, 700), corners(700, 450, 900, 600)], [drain, ...blocks], 90);
  expect(areaM2(mesh)).toBeCloseTo(700_000 - 30_000, 3);
  expect(blocks.map((block) => Math.round(areaM2(mesh, block)))).toEqual([340 * 263, 350 * 163, 610 * 187]);
  expect(Math.max(...mesh.lines[0].map((node) => distanceToLine(drain, mesh.points[node])))).toBeLessThan(1e-9);
  expect(missingEdges(mesh)).toEqual([]);
});

test("a drain that stops just short of another joins it there, and lines that cross share a node", () => {
  const lines = [
    [
      [50, 200],
      [800, 200],
    ],
    [
      [333, 390],
      [333, 215],
    ],
    [
      [555, 60],
      [555, 340],
    ],
  ];
  const mesh = triangulate([corners(0, 0, 800, 500)], lines, 80);
  const [main, branch, across] = mesh.lines;
  expect(main).toContain(branch.at(-1));
  expect(distance(mesh.points[branch.at(-1)], [333, 200])).toBeLessThan(1e-9);
  expect(distance(mesh.points[across.find((node) => main.includes(node))], [555, 200])).toBeLessThan(1e-9);
});

test("lines thrown at random leave the area whole, and nearly every piece of them is an edge", () => {
  let [pieces, missing] = [0, 0];
  for (let seed = 1; seed <= 40; seed++) {
    const random = createRandom(seed);
    const place = () => [60 + 880 * random.uniform(), 60 + 580 * random.uniform()];
    const mesh = triangulate(
      [corners(0, 0, 1000, 700)],
      Array.from({ length: 6 }, () => [place(), place(), place()]),
      60,
    );
    expect(areaM2(mesh) / 700_000, `seed ${seed}`).toBeCloseTo(1, 6);
    pieces += mesh.lines.flat().length;
    missing += missingEdges(mesh).length;
  }
  expect(missing / pieces).toBeLessThan(0.005);
});
