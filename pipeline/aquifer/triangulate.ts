import { createRequire } from "node:module";
import Delaunator from "delaunator";
import { InputError } from "../../model/core/errors.js";
import { valueRange } from "../../model/terrain/geo/raster.js";
import { edgeKey, Nodes } from "./nodes.js";
import { distance, isInside, type Point } from "./plane.js";

/** Its package offers its sources as its types, and they do not compile here. */
const Constrainautor: new (
  triangulation: Delaunator<ArrayLike<number>>,
) => { constrainOne(from: number, to: number): number; delaunify(deep: boolean): void } = createRequire(
  import.meta.url,
)("@kninnug/constrainautor");

const MAX_TRIANGLES = 200_000;
/** A centre counts as at least these shares of an edge's length from that edge, and from the centre beyond it. */
const [LEAST_INSIDE, LEAST_APART] = [0.1, 0.02];

export interface Triangle {
  corners: number[];
  areaM2: number;
  centroid: Point;
  /** The circumcentre, where the head stands. A line between two of them crosses their edge at a right angle. */
  centre: Point;
}

/** `sides` has one triangle on the outline, and else two. Each has its distance from the edge. */
export interface Edge {
  ends: [number, number];
  lengthM: number;
  sides: { triangle: number; distanceM: number }[];
  /** Between the centres of its sides. */
  apartM: number;
}

export interface TriangleMesh {
  points: Point[];
  triangles: Triangle[];
  edges: Map<string, Edge>;
  /** The outline's rings and the lines, as nodes. */
  rings: number[][];
  lines: number[][];
}

function describe(points: readonly Point[], corners: number[]): Triangle {
  const [a, b, c] = corners.map((node) => points[node]);
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [cross, bb, cc] = [bx * cy - by * cx, bx * bx + by * by, cx * cx + cy * cy];
  return {
    corners,
    areaM2: Math.abs(cross) / 2,
    centroid: [a[0] + (bx + cx) / 3, a[1] + (by + cy) / 3],
    centre: [a[0] + (cy * bb - by * cc) / (2 * cross), a[1] + (bx * cc - cx * bb) / (2 * cross)],
  };
}

function edgesOf(points: readonly Point[], triangles: readonly Triangle[]): Map<string, Edge> {
  const edges = new Map<string, Edge>();
  for (const [triangle, { corners, centre }] of triangles.entries()) {
    for (let i = 0; i < 3; i++) {
      const [from, to, opposite] = [0, 1, 2].map((turn) => corners[(i + turn) % 3]);
      const [a, b] = [points[from], points[to]];
      const lengthM = distance(a, b);
      const across = ([x, y]: Point): number => ((b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0])) / lengthM;
      // The centre of an obtuse triangle lies beyond its long edge.
      const signedM = across(centre) * Math.sign(across(points[opposite]));
      const edge = edges.get(edgeKey(from, to)) ?? { ends: [from, to], lengthM, sides: [], apartM: 0 };
      edge.sides.push({ triangle, distanceM: Math.max(LEAST_INSIDE * lengthM, signedM) });
      edge.apartM += signedM;
      edges.set(edgeKey(from, to), edge);
    }
  }
  for (const edge of edges.values()) edge.apartM = Math.max(LEAST_APART * edge.lengthM, edge.apartM);
  return edges;
}

/** A constrained Delaunay mesh inside the rings. Earlier lines are followed more closely than later ones. */
export function triangulate(outline: readonly Point[][], given: readonly Point[][], sizeM: number): TriangleMesh {
  const [[west, east], [south, north]] = [0, 1].map((axis) => valueRange(outline.flat().map((point) => point[axis])));
  const estimate = ((east - west) * (north - south)) / ((Math.sqrt(3) / 4) * sizeM * sizeM);
  if (estimate > 2 * MAX_TRIANGLES)
    throw new InputError(
      `aquifer.size_m (${sizeM}) would give more than ${MAX_TRIANGLES} triangles. Raise it, or check the outline's CRS.`,
    );
  const nodes = new Nodes(sizeM);
  const all = nodes.lay([...outline.map((ring) => [...ring, ring[0]]), ...given]);
  const [rings, lines] = [all.slice(0, outline.length), all.slice(outline.length)];
  const { points } = nodes;
  const laid = rings.map((ring) => ring.map((node) => points[node]));
  nodes.fill([west, south, east, north], (point) => isInside(laid, point));
  // A frame keeps the outline off the hull, where points in a row would leave triangles without area.
  const marginM = east - west + north - south;
  for (const x of [west - marginM, east + marginM])
    for (const y of [south - marginM, north + marginM]) nodes.add([x, y]);

  const delaunay = Delaunator.from(
    points,
    ([x]) => x,
    ([, y]) => y,
  );
  const constrained = new Constrainautor(delaunay);
  for (const line of [...rings, ...lines])
    for (let i = 1; i < line.length; i++) {
      try {
        if (line[i - 1] !== line[i]) constrained.constrainOne(line[i - 1], line[i]);
      } catch {
        // It crosses an earlier edge, which stays. A drain is checked against the edges afterwards.
      }
    }
  constrained.delaunify(true);
  const triangles = Array.from({ length: delaunay.triangles.length / 3 }, (_, i) =>
    describe(points, [...delaunay.triangles.subarray(3 * i, 3 * i + 3)]),
  ).filter(({ centroid, areaM2 }) => areaM2 > 1e-6 * sizeM * sizeM && isInside(laid, centroid));
  if (triangles.length < 4)
    throw new InputError(
      `aquifer.size_m (${sizeM}) leaves only ${triangles.length} triangles in the outline. Lower it.`,
    );
  return { points, triangles, edges: edgesOf(points, triangles), rings, lines };
}
