import { type LonLat, offsetM, RADIANS } from "../../model/terrain/geo/earth.js";

/** Metres east and north. */
export type Point = readonly [x: number, y: number];

export interface Plane {
  toPoint(position: LonLat): Point;
  toLonLat(point: Point): LonLat;
}

/** Flat about a centre, which is close enough over a few tens of kilometres. */
export function planeAround([lon, lat]: LonLat): Plane {
  const [eastM, northM] = offsetM([lon - 5e-4, lat - 5e-4], [lon + 5e-4, lat + 5e-4]).map((metres) => 1000 * metres);
  return {
    toPoint: (position) => [(position[0] - lon) * eastM, (position[1] - lat) * northM],
    toLonLat: ([x, y]) => [lon + x / eastM, lat + y / northM],
  };
}

export function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];
}

/** How far along a segment lies the place that is nearest to a point, from 0 to 1. */
export function shareAlong(a: Point, b: Point, [x, y]: Point): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  return Math.max(0, Math.min(1, ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy) || 0));
}

/** How far along the segment from `a` to `b` it crosses that from `c` to `d`, if it does so away from their ends. */
export function crossing(a: Point, b: Point, c: Point, d: Point): number | undefined {
  const cross = (p: Point, q: Point, r: Point, s: Point): number =>
    (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0]);
  const shares = [cross(a, c, c, d), cross(a, c, a, b)].map((area) => area / cross(a, b, c, d));
  return shares.every((share) => share > 1e-6 && share < 1 - 1e-6) ? shares[0] : undefined;
}

export function distanceToLine(line: readonly Point[], point: Point): number {
  return line.reduce((least, b, i) => {
    const a = line[Math.max(0, i - 1)];
    return Math.min(least, distance(point, between(a, b, shareAlong(a, b, point))));
  }, Number.POSITIVE_INFINITY);
}

/** Inside an odd number of the rings, so that a hole is outside. */
export function isInside(rings: readonly (readonly Point[])[], [x, y]: Point): boolean {
  let inside = false;
  for (const ring of rings)
    for (let i = 0; i < ring.length; i++) {
      const [[x0, y0], [x1, y1]] = [ring[i], ring[(i + 1) % ring.length]];
      if (y0 > y !== y1 > y && x < x0 + ((x1 - x0) * (y - y0)) / (y1 - y0)) inside = !inside;
    }
  return inside;
}

export function nearest<Item>(items: readonly Item[], away: (item: Item) => number): Item | undefined {
  let best: [Item, number] | undefined;
  for (const item of items) {
    const own = away(item);
    if (!best || own < best[1]) best = [item, own];
  }
  return best?.[0];
}

/** The gradient of the plane through three corners, and the way that it faces. */
export function tiltOf([a, b, c]: readonly Point[], heightsM: readonly number[]): [slope: number, aspectDeg: number] {
  const [bx, by, bz, cx, cy, cz] = [
    b[0] - a[0],
    b[1] - a[1],
    heightsM[1] - heightsM[0],
    c[0] - a[0],
    c[1] - a[1],
    heightsM[2] - heightsM[0],
  ];
  const [east, north] = [(bz * cy - cz * by) / (bx * cy - by * cx), (cz * bx - bz * cx) / (bx * cy - by * cx)];
  return [Math.hypot(east, north), (Math.atan2(-east, -north) / RADIANS + 360) % 360];
}
