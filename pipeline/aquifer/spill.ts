/** Takeuchi 2-1: where each triangle's surface water goes. Fields spill into their drain, and other land downhill. */
import FlatQueue from "flatqueue";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import type { Area } from "./layers.js";
import type { Network } from "./network.js";
import { distance, nearest } from "./plane.js";
import type { TriangleMesh } from "./triangulate.js";

export interface Land {
  groundM: Float64Array;
  /** Each triangle's block. One that is a field outside any block has one of its own. */
  blockOf: (Area | undefined)[];
  /** The triangles along a river or a lake. */
  ashore: ReadonlySet<number>;
}

/** Gives each node a triangle of its own, beside it if one is free. */
export function chooseHosts({ nodes, points }: Network, { triangles }: TriangleMesh): void {
  if (nodes.length > triangles.length)
    throw new InputError("The drains have more nodes than the mesh has triangles. Lower aquifer.size_m.");
  const free = new Set(triangles.keys());
  for (const [index, node] of nodes.entries()) {
    const bank = node.reach?.banks.find(({ cell }) => free.has(cell))?.cell;
    node.host = bank ?? nearest([...free], (triangle) => distance(triangles[triangle].centroid, points[index])) ?? -1;
    free.delete(node.host);
  }
}

function spillFields(
  { nodes, points }: Network,
  { triangles }: TriangleMesh,
  { blockOf }: Land,
  spillsTo: Int32Array,
): void {
  const flowing = [...nodes.keys()].filter((node) => nodes[node].reach);
  const members = new Map<Area, number[]>();
  for (const [triangle, block] of blockOf.entries())
    if (block) members.set(block, [...(members.get(block) ?? []), triangle]);
  for (const [block, own] of members) {
    const awayFrom = (triangle: number) => (node: number) => distance(triangles[triangle].centroid, points[node]);
    const closest = nearest(flowing, (node) => own.reduce((sum, triangle) => sum + awayFrom(triangle)(node), 0));
    const drain = block.drain ?? nodes[closest ?? -1]?.reach?.drain;
    const candidates = flowing.filter((node) => nodes[node].reach?.drain === drain);
    if (block.drain && candidates.length === 0)
      throw new InputError(
        `aquifer.blocks names the drain ${quote(block.drain)}, which aquifer.drains lacks. Correct the block's drain.`,
      );
    for (const triangle of own) spillsTo[triangle] = nearest(candidates, awayFrom(triangle)) ?? -1;
  }
}

/** The node that each triangle spills into or -1, and the triangle that its water passes next or -1. */
export function routeSurface(
  network: Network,
  mesh: TriangleMesh,
  land: Land,
): Record<"spillsTo" | "downstream", Int32Array> {
  const { nodes } = network;
  const { groundM, ashore } = land;
  const [spillsTo, downstream] = [0, 1].map(() => new Int32Array(mesh.triangles.length).fill(-1));
  for (const [index, { reach }] of nodes.entries()) for (const { cell } of reach?.banks ?? []) spillsTo[cell] = index;
  spillFields(network, mesh, land, spillsTo);
  for (const [index, { host }] of nodes.entries()) spillsTo[host] = index;

  const neighbours = mesh.triangles.map((): number[] => []);
  for (const { sides } of mesh.edges.values())
    for (const [i, { triangle }] of sides.entries())
      if (sides.length === 2) neighbours[triangle].push(sides[1 - i].triangle);
  const leaves = (triangle: number): boolean =>
    ashore.has(triangle) ||
    (neighbours[triangle].length < 3 && neighbours[triangle].every((other) => groundM[other] >= groundM[triangle]));
  // The search climbs from every place where water leaves the ground, so a hollow drains over its lowest rim.
  const queue = new FlatQueue<number>();
  const reached = new Set<number>();
  const reach = (triangle: number): void => {
    reached.add(triangle);
    queue.push(triangle, groundM[triangle]);
  };
  for (const triangle of mesh.triangles.keys()) if (spillsTo[triangle] >= 0 || leaves(triangle)) reach(triangle);
  while (reached.size < mesh.triangles.length || queue.length > 0) {
    const triangle = queue.pop();
    if (triangle === undefined) {
      const unreached = [...mesh.triangles.keys()].filter((own) => !reached.has(own));
      reach(nearest(unreached, (own) => groundM[own]) ?? -1);
      continue;
    }
    for (const other of neighbours[triangle].filter((own) => !reached.has(own))) {
      downstream[other] = triangle;
      reach(other);
    }
  }
  for (const [triangle, node] of spillsTo.entries()) {
    if (node < 0) continue;
    const { host, reach: below } = nodes[node];
    downstream[triangle] = triangle === host ? (nodes[below?.next ?? -1]?.host ?? -1) : host;
  }
  return { spillsTo, downstream };
}

/** The triangles, each before the one that it drains to. */
export function orderDownhill(downstream: Int32Array): number[] {
  const donors = new Int32Array(downstream.length);
  for (const next of downstream) if (next >= 0) donors[next]++;
  const order = [...donors.keys()].filter((triangle) => donors[triangle] === 0);
  for (const triangle of order)
    if (downstream[triangle] >= 0 && --donors[downstream[triangle]] === 0) order.push(downstream[triangle]);
  return order;
}
