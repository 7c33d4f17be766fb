/** A flood point's plain, pixel by pixel. */
import * as Plot from "@observablehq/plot";
import { interpolateGreys, interpolateYlGnBu, min, range, rgb, scaleLinear } from "d3";
import { svg } from "htl";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import { type Caption, figure, type LegendItem, legend, PLOT_STYLE } from "../figure.js";
import { fixed, short } from "../format.js";
import { fitView, kmAround, projectionOf, RIVER, scaleBar, toPixel } from "../map-view.js";
import type { FloodChapter, Point } from "./chapter.js";

/** A point's part of the `plains` table, row by row from the north-west. */
export type PlainLayers = Record<string, Float32Array>;

export interface PlainLayer {
  label: string;
  /** NaN leaves the ground showing. */
  value(pixel: number): number;
  /** The top of a scale from 0, or the classes that the values index. */
  scale: number | { label: string; colour: string }[];
}

const HOVERED_PIXELS = 4000;
const water = (share: number): string => interpolateYlGnBu(0.25 + 0.75 * Math.min(1, share));

export function layersOf({ report }: FloodChapter, plains: PlainLayers, point: Point): PlainLayers {
  const size = ({ grid }: Point): number => grid.width * grid.height;
  const first = report.points.slice(0, report.points.indexOf(point)).reduce((sum, other) => sum + size(other), 0);
  return Object.fromEntries(
    Object.entries(plains).map(([name, values]) => [name, values.subarray(first, first + size(point))]),
  );
}

function paint({ grid }: Point, groundM: Float32Array, { value, scale }: PlainLayer): string {
  const canvas = Object.assign(document.createElement("canvas"), { width: grid.width, height: grid.height });
  const image = new ImageData(grid.width, grid.height);
  const lowestM = min(groundM) ?? 0;
  const shade = scaleLinear([lowestM, lowestM + 15], [0.08, 0.45]).clamp(true);
  groundM.forEach((metres, pixel) => {
    if (Number.isNaN(metres)) return;
    const own = value(pixel);
    const colour = Number.isNaN(own)
      ? interpolateGreys(shade(metres))
      : Array.isArray(scale)
        ? scale[own].colour
        : water(own / scale);
    const { r, g, b } = rgb(colour);
    image.data.set([r, g, b, 255], 4 * pixel);
  });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas.toDataURL();
}

export function plainMap(
  { shapes }: FloodChapter,
  point: Point,
  { ground_m }: PlainLayers,
  layer: PlainLayer,
  width: number,
  caption: Caption,
): HTMLElement {
  const { grid } = point;
  const positionOf = (column: number, row: number): LonLat => [
    grid.left + column * grid.pixelWidth,
    grid.top - row * grid.pixelHeight,
  ];
  const centreOf = (pixel: number): LonLat =>
    positionOf((pixel % grid.width) + 0.5, Math.floor(pixel / grid.width) + 0.5);
  const toKm = kmAround(positionOf(grid.width / 2, grid.height / 2));
  const [northWest, southEast] = [positionOf(0, 0), positionOf(grid.width, grid.height)].map(toKm);
  const view = fitView([northWest, southEast], Math.min(width, 660));
  const [[left, top], [right, bottom]] = [northWest, southEast].map((at) => toPixel(view, at));
  const inside = ([east, north]: readonly number[]): boolean =>
    east >= northWest[0] && east <= southEast[0] && north <= northWest[1] && north >= southEast[1];
  const rivers = shapes.rivers
    .map(({ line }) => ({ type: "LineString" as const, coordinates: line.map(toKm).filter(inside) }))
    .filter(({ coordinates }) => coordinates.length > 1);
  const { scale } = layer;
  const shown = (pixel: number): number | string =>
    Array.isArray(scale) ? scale[layer.value(pixel)].label : layer.value(pixel);
  const valued = range(ground_m.length).filter((pixel) => !Number.isNaN(layer.value(pixel)));
  const spots = valued
    .filter((_, i) => i % Math.ceil(valued.length / HOVERED_PIXELS) === 0)
    .map((pixel) => ({ pixel, at: toKm(centreOf(pixel)) }));
  const title = ({ pixel }: { pixel: number }): string =>
    `${Array.isArray(scale) ? shown(pixel) : `${layer.label}: ${short(layer.value(pixel))}`}\nGround ${fixed(ground_m[pixel], 2)} m`;

  const plot = Plot.plot({
    width: view.width,
    height: view.height,
    style: { ...PLOT_STYLE, overflow: "hidden" },
    ariaLabel: `Map of the plain: ${layer.label}`,
    projection: projectionOf(view),
    marks: [
      () =>
        svg`<image href=${paint(point, ground_m, layer)} x=${left} y=${top} width=${right - left} height=${bottom - top} preserveAspectRatio="none" style="image-rendering: pixelated"/>` as SVGElement,
      Plot.geo(rivers, { stroke: RIVER, strokeWidth: 1 }),
      Plot.dot([toKm(point.position)], { r: 5, symbol: "diamond", fill: "#d55e00", stroke: "white" }),
      ...scaleBar(view),
      Plot.tip(spots, Plot.pointer({ x: ({ at }) => at[0], y: ({ at }) => at[1], title })),
    ],
  });
  const key: LegendItem[] = [
    ...(Array.isArray(scale) ? scale.map((item) => ({ ...item, sign: "area" as const })) : []),
    { label: "Ground, darker with height", colour: "#bdbdbd", sign: "area" },
    { label: "River", colour: RIVER, sign: "line" },
    { label: "Flood point", colour: "#d55e00", sign: "diamond" },
  ];
  const ramp = Array.isArray(scale)
    ? []
    : [
        Plot.legend({
          color: { type: "linear", domain: [0, scale], interpolate: water },
          label: layer.label,
          ticks: 4,
        }),
      ];
  return figure([legend(key), ...ramp, plot], caption, () =>
    valued.map((pixel) => ({
      lon: centreOf(pixel)[0],
      lat: centreOf(pixel)[1],
      ground_m: ground_m[pixel],
      [layer.label]: shown(pixel),
    })),
  );
}
