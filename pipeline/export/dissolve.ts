import type { LonLat } from "../../model/terrain/geo/earth.js";

export type Ring = LonLat[];

/** Twice the area, positive if the ring runs anticlockwise. */
function signedArea(ring: readonly LonLat[]): number {
  const [x0, y0] = ring[0];
  return ring.reduce((sum, [x, y], i) => {
    const [nextX, nextY] = ring[(i + 1) % ring.length];
    return sum + (x - x0) * (nextY - y0) - (nextX - x0) * (y - y0);
  }, 0);
}

/** Closed and anticlockwise, as RFC 7946 wants an outer ring. */
export function ringOf(corners: readonly LonLat[]): Ring {
  const open = signedArea(corners) > 0 ? corners : corners.toReversed();
  return [...open, open[0]];
}

type Edge = [from: LonLat, to: LonLat];

/** Squares of one mesh as polygons with holes. Left apart, squares that share a side would make an invalid shape. */
export function dissolve(given: readonly (readonly LonLat[])[]): Ring[][] {
  // Cells that drain to different gauges can share a square.
  const squares = [...new Map(given.map((square) => [String(square), square])).values()];
  const sides = squares.map(ringOf).map((ring) => ring.slice(1).map((to, i): Edge => [ring[i], to]));
  const owners = new Map(sides.flatMap((edges, square) => edges.map((edge) => [String(edge), square])));
  const waiting = new Set(squares.keys());
  const polygons: Ring[][] = [];
  for (const seed of waiting) {
    const patch = new Set([seed]);
    const border: Edge[] = [];
    for (const square of patch) {
      waiting.delete(square);
      for (const edge of sides[square]) {
        const neighbour = owners.get(String(edge.toReversed()));
        if (neighbour === undefined) border.push(edge);
        else patch.add(neighbour);
      }
    }
    polygons.push(traceRings(border).sort((a, b) => signedArea(b) - signedArea(a)));
  }
  return polygons;
}

/** A ring closes wherever the path meets itself, so a hole that touches another ring at a corner stays its own. */
function traceRings(border: readonly Edge[]): Ring[] {
  const onward = new Map<string, LonLat[]>();
  for (const [from, to] of border) onward.set(String(from), [...(onward.get(String(from)) ?? []), to]);
  const rings: Ring[] = [];
  for (const [start] of border) {
    const path: LonLat[] = [];
    const places = new Map<string, number>();
    for (let at: LonLat | undefined = start; at; at = onward.get(String(at))?.pop()) {
      const met = places.get(String(at));
      if (met !== undefined) {
        const loop = path.splice(met);
        for (const point of loop) places.delete(String(point));
        rings.push([...loop, at]);
      }
      places.set(String(at), path.push(at) - 1);
    }
  }
  return rings;
}
