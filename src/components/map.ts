import * as Plot from "@observablehq/plot";
import { extent, interpolateRgbBasis, max } from "d3";
import { meansByOutline } from "../model/land/hru/shared-outline.js";
import type { LonLat } from "../model/terrain/geo/earth.js";
import type { MapShapes, Summary } from "../presentation/study.js";
import { bandChart } from "./bands.js";
import { cellPicker } from "./cell-picker.js";
import type { Row } from "./data.js";
import { type Caption, figure, type LegendItem, legend, MAX_WIDTH, PLOT_STYLE, type Records } from "./figure.js";
import { short } from "./format.js";
import { type Arrows, arrowMarks, describeArrow } from "./map-arrows.js";
import { placeLabels } from "./map-labels.js";
import { reliefImage } from "./map-relief.js";
import { fitView, frameKm, type Km, kmAround, onFooter, projectionOf, RIVER, scaleBar, toPixel } from "./map-view.js";

/** What colours the cells. */
export interface Layer {
  label: string;
  value(cell: Row): number;
  /** A list names the classes that the values index. A cell without a value is not drawn. */
  scheme: Plot.ColorScheme | "terrain" | { label: string; colour: string }[];
  /** The ends of the scale, for maps that share one. */
  domain?: [lowest: number, highest: number];
}

export interface Symbols extends LegendItem {
  points: { position: LonLat; name: string; detail: string; labelled?: boolean }[];
}

export interface Lines {
  label: string;
  colour: string;
  paths: (readonly LonLat[])[];
  width?: number;
}

/** What a chapter draws over the basin. */
export interface Overlay {
  lines: Lines | Lines[];
  symbols: Symbols[];
  /** The view is fitted to these points. */
  focus?: LonLat[];
}

const SYMBOLS: Partial<Record<LegendItem["sign"], Plot.SymbolName>> = { area: "square", diamond: "diamond" };

export const ELEVATION: Layer = { label: "Elevation (m)", value: (cell) => cell.elevation_m, scheme: "terrain" };

const TERRAIN = interpolateRgbBasis(["#cfe3b4", "#dfdca4", "#cdb07a", "#a8825f", "#7d6558"]);
/** The cells keep their colours in the dark theme, so what lies on them does too. */
const [INK, HALO, GAUGE] = ["#1b1e23", "#ffffff", "#d55e00"];
const GROUND = "#eceae4";
const MAX_MAP_WIDTH = 660;
const TWO_MAPS_WIDTH = 700;
const MAX_LABELS = 15;

export interface MapOptions {
  summary: Summary;
  /** Null for bands of height, whose values are drawn as bars. */
  shapes: MapShapes | null;
  cells: readonly Row[];
  layer: Layer;
  width: number;
  caption: Caption;
  stations?: boolean;
  /** Whether the cells are outlined. */
  edges?: boolean;
  overlay?: Overlay;
  arrows?: Arrows;
}

/** The width of each of two maps that stand side by side where there is room. */
export function pairedMapWidth(width: number): number {
  return width < TWO_MAPS_WIDTH ? width : Math.min(width, MAX_WIDTH) / 2 - 16;
}

/** The basin's cells with its rivers and gauges, in kilometres from its centre. */
export function basinMap({
  summary,
  shapes,
  cells,
  layer,
  width,
  caption,
  stations = false,
  edges = false,
  overlay,
  arrows,
}: MapOptions): HTMLElement {
  if (!shapes) return bandChart(cells, layer, width, caption);
  const [west, south, east, north] = shapes.bounds;
  const toKm = kmAround([(west + east) / 2, (south + north) / 2]);
  const rings = (points: LonLat[]): Km[][] => [[...points, points[0]].map(toKm)];
  const outline = { type: "MultiPolygon" as const, coordinates: shapes.outline.map(rings) };
  const shown = stations
    ? summary.stations.map(({ id, name, lon, lat, elevationM }) => ({
        at: toKm([lon, lat]),
        name: name ?? id,
        detail: `Weather station, ${short(elevationM)} m`,
      }))
    : [];
  const gauges = summary.gauges.map(({ position, name, areaKm2 }) => ({
    at: toKm(position),
    name,
    detail: `Gauge, ${short(areaKm2)} km²`,
  }));
  const symbols = (overlay?.symbols ?? []).filter(({ points }) => points.length > 0);
  const marked = symbols.flatMap(({ points, colour, sign }) =>
    points.map((point) => ({ ...point, at: toKm(point.position), colour, symbol: SYMBOLS[sign] ?? "circle" })),
  );
  const lines = [overlay?.lines ?? []].flat().filter(({ paths }) => paths.length > 0);
  const everything = [...outline.coordinates.flat(2), ...[...shown, ...marked].map(({ at }) => at)];
  const view = fitView(overlay?.focus?.map(toKm) ?? everything, Math.min(width, MAX_MAP_WIDTH));
  const valued = cells.filter((cell) => !Number.isNaN(layer.value(cell)));
  const classes = Array.isArray(layer.scheme) ? layer.scheme : undefined;
  // A square that a gauge splits holds several cells, of which the largest is drawn last.
  const tiles = valued.filter(({ cell }) => shapes.squares[cell].length > 0).sort((a, b) => a.area_km2 - b.area_km2);
  const means =
    shapes.sharedWith &&
    !classes &&
    meansByOutline(
      shapes.sharedWith,
      cells.map((cell) => cell.area_km2),
      cells.map(layer.value),
    );
  const colourOf = (cell: Row): number => (means ? means[cell.cell] : layer.value(cell));
  const largestKm2 = max(shapes.rivers, (river) => river.areaKm2) ?? 1;
  const rivers = shapes.rivers.map(({ line, areaKm2 }) => ({
    type: "LineString" as const,
    coordinates: line.map(toKm),
    width: 0.7 + 2.3 * Math.sqrt(areaKm2 / largestKm2),
  }));
  const placed = valued.map((cell) => ({ cell, at: toKm([cell.lon, cell.lat]) }));
  const windOf = (cell: Row): Record<string, number> =>
    arrows ? { eastward_ms: arrows.eastMs(cell), northward_ms: arrows.northMs(cell) } : {};
  const spots = [
    ...gauges,
    ...shown,
    ...marked,
    ...placed.map(({ cell, at }) => ({
      at,
      name: `${layer.label}: ${classes?.[layer.value(cell)].label ?? short(layer.value(cell))}`,
      detail: arrows ? describeArrow(arrows, cell) : `Cell ${cell.cell}, draining ${short(cell.upstream_area_km2)} km²`,
    })),
  ];
  const place = { x: ({ at }: { at: Km }) => at[0], y: ({ at }: { at: Km }) => at[1] };
  const named = stations ? shown : gauges;
  const labels = placeLabels(
    [...(named.length <= MAX_LABELS ? named : []), ...marked.filter(({ labelled }) => labelled)],
    [...gauges, ...shown, ...marked],
    view.pixelsPerKm,
    frameKm(view),
  );
  const [[left, top], [right, bottom]] = [toKm([west, north]), toKm([east, south])].map((at) => toPixel(view, at));
  const [lowest = 0, highest = 1] = layer.domain ?? extent(cells, colourOf);
  const palette =
    layer.scheme === "terrain"
      ? { interpolate: TERRAIN }
      : {
          scheme: layer.scheme as Plot.ColorScheme,
          range: layer.scheme === "burd" || layer.scheme === "brbg" ? [0.1, 0.9] : [0.05, 0.8],
        };

  const plot = Plot.plot({
    width: view.width,
    height: view.height,
    style: { ...PLOT_STYLE, overflow: "hidden" },
    ariaLabel: `Map of the basin: ${layer.label}`,
    projection: projectionOf(view),
    color: classes
      ? { type: "ordinal", domain: [...classes.keys()], range: classes.map(({ colour }) => colour) }
      : {
          type: "linear",
          ...palette,
          domain: [lowest, highest > lowest ? highest : lowest + 1],
          legend: true,
          label: layer.label,
          ticks: 4,
        },
    marks: [
      valued.length < cells.length ? Plot.geo(outline, { fill: GROUND }) : null,
      Plot.geo(tiles, {
        geometry: (cell) => ({ type: "Polygon", coordinates: rings(shapes.squares[cell.cell]) }),
        fill: colourOf,
        stroke: shapes.sharedWith || edges ? HALO : colourOf,
        strokeWidth: 0.6,
        clip: outline,
      }),
      Plot.image([toKm([(west + east) / 2, (south + north) / 2])], {
        src: () => reliefImage(shapes.relief),
        width: right - left,
        height: bottom - top,
        preserveAspectRatio: "none",
        // Elsewhere it is faint, so that colours can still be read against the legend.
        opacity: layer.scheme === "terrain" ? 0.6 : 0.22,
        clip: outline,
      }),
      Plot.geo(outline, { stroke: "var(--grey)" }),
      Plot.geo(rivers, { stroke: HALO, strokeOpacity: 0.55, strokeWidth: (river) => river.width + 1.2 }),
      Plot.geo(rivers, { stroke: RIVER, strokeWidth: (river) => river.width }),
      ...lines.map(({ paths, colour, width: strokeWidth = 1.6 }) =>
        Plot.geo(
          paths.map((path) => ({ type: "LineString" as const, coordinates: path.map(toKm) })),
          { stroke: colour, strokeWidth },
        ),
      ),
      ...(arrows ? arrowMarks(arrows, placed, view.pixelsPerKm, onFooter(view, view.width - 40), [INK, HALO]) : []),
      ...marked.map(({ at, colour, symbol }) => Plot.dot([at], { r: 4.5, symbol, fill: colour, stroke: HALO })),
      Plot.dot(shown, { ...place, r: 4, fill: INK, stroke: HALO }),
      Plot.dot(gauges, { ...place, r: 6, symbol: "triangle", fill: GAUGE, stroke: HALO }),
      Plot.text(labels, { ...place, text: "name", fill: INK, stroke: HALO, strokeWidth: 3 }),
      ...scaleBar(view),
      Plot.tip(spots, Plot.pointer({ ...place, title: ({ name, detail }) => `${name}\n${detail}` })),
    ],
  });
  const key: LegendItem[] = [
    { label: summary.model === "aquifer" ? "Drain" : "River", colour: RIVER, sign: "line" },
    { label: summary.gauges[0].kind === "gauge" ? "Gauge" : "Outlet", colour: GAUGE, sign: "triangle" },
    ...(stations ? [{ label: "Weather station", colour: "currentColor", sign: "dot" } as const] : []),
    ...lines.map((own) => ({ ...own, sign: "line" }) as const),
    ...symbols,
  ];
  const swatches = classes ? [legend(classes.map((item) => ({ ...item, sign: "area" })))] : [];
  const picker = cellPicker({
    summary,
    cells,
    name: caption.title,
    image: (plot.matches("svg") ? plot : plot.lastElementChild) as SVGSVGElement,
    centreOf: ({ lon, lat }) => toPixel(view, toKm([lon, lat])),
    cornersOf: ({ cell }) =>
      shapes.squares[shapes.sharedWith?.[cell] ?? cell].map((corner) => toPixel(view, toKm(corner))),
    width: Math.min(width, MAX_MAP_WIDTH),
  });
  const records = (): Records =>
    valued.map((cell) => ({
      cell: cell.cell,
      lon: cell.lon,
      lat: cell.lat,
      area_km2: cell.area_km2,
      [layer.label]: classes?.[layer.value(cell)].label ?? layer.value(cell),
      ...windOf(cell),
    }));
  const ofUnits = shapes.sharedWith ? "Each sub-basin has the mean of its units." : "";
  const sketch = shapes.sketched ? "The sub-basins come from a table, and are drawn as discs of their area." : "";
  return figure(
    [legend(key), ...swatches, plot],
    { ...caption, text: [caption.text, ofUnits, sketch].join(" ").trim() },
    records,
    picker,
  );
}
