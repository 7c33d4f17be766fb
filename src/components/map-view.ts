/** What every map shares: kilometres from its centre, fitted to a width, with a scale. */
import * as Plot from "@observablehq/plot";
import { extent, geoIdentity, tickStep } from "d3";
import { type LonLat, offsetM } from "../model/terrain/geo/earth.js";

export type Km = [east: number, north: number];

export const RIVER = "#1565b0";
const MIN_MAP_WIDTH = 320;

export function kmAround(centre: LonLat): (position: LonLat) => Km {
  return (position) => offsetM(centre, position).map((metres) => metres / 1000) as Km;
}

export function projectionOf({ pixelsPerKm, origin }: View): Plot.PlotOptions["projection"] {
  return () => geoIdentity().reflectY(true).scale(pixelsPerKm).translate(origin);
}

interface View {
  width: number;
  height: number;
  pixelsPerKm: number;
  origin: [number, number];
}

export function fitView(points: readonly Km[], width: number): View {
  const [[left = 0, right = 1], [bottom = 0, top = 1]] = [0, 1].map((axis) => extent(points, (point) => point[axis]));
  const [side, above, below] = [36, 22, 50];
  const pixelsPerKm = Math.min((width - 2 * side) / (right - left), 540 / (top - bottom));
  return {
    width: Math.min(width, Math.max(MIN_MAP_WIDTH, (right - left) * pixelsPerKm + 2 * side)),
    height: (top - bottom) * pixelsPerKm + above + below,
    pixelsPerKm,
    origin: [side - left * pixelsPerKm, above + top * pixelsPerKm],
  };
}

export function toPixel({ pixelsPerKm, origin }: View, [east, north]: Km): [x: number, y: number] {
  return [origin[0] + east * pixelsPerKm, origin[1] - north * pixelsPerKm];
}

/** West, south, east and north of the view, above its scales. */
export function frameKm({ width, height, pixelsPerKm, origin: [x, y] }: View): [number, number, number, number] {
  return [-x / pixelsPerKm, (y - height + 26) / pixelsPerKm, (width - x) / pixelsPerKm, y / pixelsPerKm];
}

/** A point on the line under the map that holds its scales. */
export function onFooter({ height, pixelsPerKm, origin }: View, leftPx: number): Km {
  return [(leftPx - origin[0]) / pixelsPerKm, (origin[1] - height + 8) / pixelsPerKm];
}

export function scaleBar(view: View): Plot.Markish[] {
  const km = tickStep(0, 100 / view.pixelsPerKm, 1);
  const [x, y] = onFooter(view, 4);
  return [
    Plot.line(
      [
        [x, y],
        [x + km, y],
      ],
      { marker: "tick", strokeWidth: 1.5 },
    ),
    Plot.text([[x + km / 2, y]], { text: [`${km} km`], dy: -10 }),
    Plot.text([[x + km, y]], { text: ["↑ N"], dx: 24, dy: -3 }),
  ];
}
