/** The drains as a tree of the mesh's nodes, with their beds and structures. */
import { quote } from "../../loaders/text.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import type { DrainNode, Level } from "../../model/land/aquifer/setup.js";
import { formatLonLat, type LonLat } from "../../model/terrain/geo/earth.js";
import { toSchedule } from "../irrigation/link-reservoirs.js";
import type { AquiferSettings } from "./keys.js";
import type { DrainLine, Layers } from "./layers.js";
import { edgeKey } from "./nodes.js";
import { distance, nearest, type Point } from "./plane.js";
import type { Edge, TriangleMesh } from "./triangulate.js";

/** A bed that follows the ground is cut down to fall at least this much. */
const LEAST_SLOPE = 2e-4;
/** A smaller step between two drains' beds is none. */
const LEAST_DROP_M = 0.05;
/** A line whose ground rises by more is taken to be drawn the wrong way. */
const MOST_RISE_M = 2;

/** From a node of the mesh to the next, with any stated bed at its ends. */
interface Link {
  drain: DrainLine;
  to: number;
  edge: Edge;
  bedsM?: number[];
}

/** Its `host` and its banks are still the mesh's triangles, and the host is not yet chosen. */
export interface Network {
  nodes: DrainNode[];
  points: Point[];
}

export function levelOf(given: number | string | Record<string, number>): Level {
  return typeof given === "string" ? given : toSchedule(given, "curve");
}

function linkDrains(
  { drains, plane }: Layers,
  mesh: TriangleMesh,
  groundAt: (point: Point) => number,
  warn: Warn,
): Map<number, Link> {
  const links = new Map<number, Link>();
  const place = (node: number): string => formatLonLat(plane.toLonLat(mesh.points[node]));
  for (const [index, drain] of drains.entries()) {
    const path = mesh.lines[index];
    const steps = path.slice(1).map((to, i) => ({ from: path[i], to, edge: mesh.edges.get(edgeKey(path[i], to)) }));
    const inside = steps.flatMap(({ edge, ...step }) => (edge ? { ...step, edge } : []));
    if (inside.length === 0)
      warn(`The drain ${quote(drain.id)} lies outside the outline, or is shorter than a triangle. It is left out.`);
    const [first, last] = [inside[0], inside.at(-1)];
    if (!last) continue;
    if (!drain.bedsM && groundAt(mesh.points[last.to]) - groundAt(mesh.points[first.from]) > MOST_RISE_M)
      throw new InputError(
        `The drain ${quote(drain.id)} is drawn uphill from ${place(first.from)}. Reverse its line, or give its bed_start_m and bed_end_m.`,
      );
    const alongM = path.map((_, i) =>
      path.slice(1, i + 1).reduce((sum, node, j) => sum + distance(mesh.points[node], mesh.points[path[j]]), 0),
    );
    const [startM, endM] = drain.bedsM ?? [];
    const bedAt = (node: number): number =>
      Number(startM) + ((Number(endM) - Number(startM)) * alongM[path.indexOf(node)]) / alongM[path.length - 1];
    for (const [i, { from, to, edge }] of inside.entries()) {
      if (i > 0 && inside[i - 1].to !== from)
        warn(
          `The drain ${quote(drain.id)} is broken at ${place(inside[i - 1].to)}, where it leaves the outline or crosses a line. Its water leaves there.`,
        );
      const earlier = links.get(from);
      if (!earlier) links.set(from, { drain, to, edge, bedsM: drain.bedsM && [bedAt(from), bedAt(to)] });
      else if (earlier.to !== to && !links.has(to) && to !== last.to)
        warn(
          `The drain ${quote(drain.id)} touches ${quote(earlier.drain.id)} at ${place(from)}, and gives it its water. If they lie apart, lower aquifer.size_m.`,
        );
    }
  }
  return links;
}

function fromUpstream(links: ReadonlyMap<number, Link>): number[] {
  const steps = new Map<number, number>();
  for (const [start, { drain }] of links) {
    let count = 0;
    for (let link = links.get(start); link; link = links.get(link.to)) {
      if (++count > links.size)
        throw new InputError(
          `The drain ${quote(drain.id)} leads into a circle. Draw each line in the direction of its flow.`,
        );
      if (!links.has(link.to)) steps.set(link.to, 0);
    }
    steps.set(start, count);
  }
  return [...steps].sort((a, b) => b[1] - a[1]).map(([node]) => node);
}

export function layNetwork(
  settings: AquiferSettings,
  layers: Layers,
  mesh: TriangleMesh,
  groundAt: (point: Point) => number,
  warn: Warn,
): Network {
  const links = linkDrains(layers, mesh, groundAt, warn);
  const order = fromUpstream(links);
  const indexOf = new Map(order.map((node, index) => [node, index]));
  const points = order.map((node) => mesh.points[node]);
  const nodes = points.map((point, index): DrainNode => {
    const link = links.get(order[index]);
    const reach = link && {
      drain: link.drain.id,
      next: indexOf.get(link.to) ?? -1,
      lengthM: link.edge.lengthM,
      widthM: link.drain.widthM,
      roughness: link.drain.roughness,
      lined: link.drain.lined,
      banks: link.edge.sides.map(({ triangle, distanceM }) => ({ cell: triangle, distanceM })),
      endBedM: Number.NaN,
    };
    return {
      position: layers.plane.toLonLat(point),
      host: -1,
      bedM: Number.POSITIVE_INFINITY,
      groundM: groundAt(point),
      reach,
    };
  });

  /** A weir or a drop stands at the end of the reach that ends nearest, and anything else at a node. */
  const find = (key: string, at: LonLat, among: "ends" | "nodes" | "outlets"): DrainNode => {
    const away = (node: DrainNode): number =>
      distance(layers.plane.toPoint(at), points[among === "ends" ? (node.reach?.next ?? -1) : nodes.indexOf(node)]) -
      1e-6 * (node.reach?.widthM ?? 0);
    const found = nearest(
      nodes.filter(({ reach }) => !reach === (among === "outlets")),
      away,
    );
    if (found && away(found) <= 2 * settings.size_m) return found;
    throw new InputError(
      `aquifer.${key} lies near no ${among === "outlets" ? "outlet of a drain" : "drain"}. Correct its position.`,
    );
  };
  const once = (key: string, taken: unknown): void => {
    if (taken !== undefined)
      throw new InputError(
        `aquifer.${key} falls on the same node as another of its kind. Join them, or lower aquifer.size_m.`,
      );
  };
  for (const [id, { at, height_m, width_m }] of Object.entries(settings.weirs)) {
    const { reach } = find(`weirs.${id}`, at, "ends");
    once(`weirs.${id}`, reach?.weir);
    if (reach) reach.weir = { id, heightM: toSchedule(height_m), widthM: width_m ?? reach.widthM };
  }
  for (const [kind, field] of [
    ["intakes", "intakeM3s"],
    ["inflows", "inflowM3s"],
  ] as const)
    for (const [id, { at, m3s }] of Object.entries(settings[kind])) {
      const node = find(`${kind}.${id}`, at, "nodes");
      node[field] = toSchedule(m3s).map((flow, day) => flow + (node[field]?.[day] ?? 0));
    }
  for (const [id, { at, level_m }] of Object.entries(settings.outlets)) {
    const node = find(`outlets.${id}`, at, "outlets");
    once(`outlets.${id}`, node.level);
    node.level = levelOf(level_m);
  }
  const dropsM = new Map<DrainNode, number>();
  for (const [id, { at, height_m }] of Object.entries(settings.drops)) {
    const node = find(`drops.${id}`, at, "ends");
    dropsM.set(node, height_m + (dropsM.get(node) ?? 0));
  }

  for (const [index, node] of nodes.entries()) {
    const [link, { reach }] = [links.get(order[index]), node];
    if (!link || !reach) continue;
    const { bedsM, drain } = link;
    node.bedM = Math.min(node.bedM, bedsM?.[0] ?? node.groundM - drain.depthM);
    reach.endBedM =
      bedsM?.[1] ?? Math.min(nodes[reach.next].groundM - drain.depthM, node.bedM - LEAST_SLOPE * reach.lengthM);
    nodes[reach.next].bedM = Math.min(nodes[reach.next].bedM, reach.endBedM - (dropsM.get(node) ?? 0));
  }
  for (const { reach } of nodes)
    if (reach && reach.endBedM < nodes[reach.next].bedM + LEAST_DROP_M) reach.endBedM = nodes[reach.next].bedM;
  return { nodes, points };
}
