import * as Plot from "@observablehq/plot";
import { groups, mean } from "d3";
import { html } from "htl";
import { XE_BANG_FAI } from "../../presentation/claims.js";
import { choice } from "../controls.js";
import type { Row } from "../data.js";
import { figure, legend, remark, scatterFrame, tableFigure, withControls } from "../figure.js";
import { counted, fixed, short } from "../format.js";
import { basinMap, ELEVATION, pairedMapWidth } from "../map.js";
import { eventChoice, type FloodChapter, labelOf, pointChoice } from "./chapter.js";

const DEM_NAMES: Record<string, string> = { "terrain.dem": "The basin's DEM", "floods.dem": "The plains' DEM" };

export function pointMap(chapter: FloodChapter, cells: readonly Row[], width: number): HTMLElement {
  const points = chapter.report.points.map(({ position, name, areaKm2, gauge }) => ({
    position,
    name,
    detail: `Flood point, ${short(areaKm2)} km²`,
    labelled: !gauge,
  }));
  return basinMap({
    ...chapter,
    cells,
    width,
    layer: ELEVATION,
    overlay: {
      lines: { label: "", colour: "none", paths: [] },
      symbols: [{ label: "Flood point", colour: "#0072b2", sign: "diamond", points }],
    },
    caption: {
      title: "Flood points",
      text: "A point that stands at a gauge lies under its sign.",
      answers: "Yoshida's Fig. 5.2",
    },
  });
}

export function sectionTable(chapter: FloodChapter): HTMLElement {
  const level = (heading: string, name: string) => ({
    heading,
    value: (row: Row) => row[name],
    format: (m: number) => fixed(m, 2),
  });
  return tableFigure(
    chapter.sections,
    [
      { heading: "Point", value: ({ point }: FloodChapter["sections"][number]) => labelOf(chapter, point) },
      { heading: "Capacity (m³/s)", value: (row) => row.capacity_m3s, format: short },
      level("Bed (m)", "bed_m"),
      level("Ground (m)", "ground_m"),
      level("Crest (m)", "crest_m"),
      { heading: "Width (m)", value: (row) => row.width_m, format: fixed },
      { heading: "Slope", value: (row) => row.slope, format: (slope) => `1/${fixed(1 / slope)}` },
      { heading: "N", value: (row) => row.roughness, format: (n) => fixed(n, 3) },
    ],
    {
      title: "Sections",
      text: "What the study leaves out follows from Manning's formula and the terrain.",
      answers: "Yoshida's Fig. 5.6",
    },
  );
}

export function curveCharts(
  chapter: FloodChapter,
  curves: readonly (Row & { point: string })[],
  width: number,
): HTMLElement {
  const point = pointChoice("curves", chapter);
  return withControls([point], () => {
    const { id } = point.value;
    const { crest_m } = chapter.sections.find((row) => row.point === id) ?? chapter.sections[0];
    const highestM = Math.max(
      crest_m,
      ...chapter.events.flatMap((event) => (event.point === id ? event.peak_level_m : [])),
    );
    const rows = curves.filter((row) => row.point === id && row.level_m <= highestM + 2);
    const chart = (label: string, x: (row: Row) => number): Element =>
      Plot.plot({
        ...scatterFrame(pairedMapWidth(width), 300, label),
        x: { label, labelArrow: false, nice: true, ticks: 5 },
        y: { label: "Level (m)", labelArrow: false, grid: true, nice: true },
        marks: [
          Plot.ruleY([highestM], { stroke: "var(--red)", strokeDasharray: "4 3" }),
          Plot.ruleY([crest_m], { strokeDasharray: "4 3" }),
          Plot.line(rows, { x, y: "level_m", stroke: "var(--blue)" }),
          Plot.tip(
            rows,
            Plot.pointerY({
              x,
              y: "level_m",
              title: (row) =>
                `${fixed(row.level_m, 2)} m\n${short(row.area_km2)} km²\n${short(row.volume_m3 / 1e6)} × 10⁶ m³`,
            }),
          ),
        ],
      });
    const key = legend([
      { label: "Crest", colour: "var(--theme-foreground)", sign: "dash" },
      { label: "Highest flood", colour: "var(--red)", sign: "dash" },
    ]);
    const charts = html`<div class="side-by-side">${chart("Area (km²)", (row) => row.area_km2)}${chart("Volume (10⁶ m³)", (row) => row.volume_m3 / 1e6)}</div>`;
    const text = `${labelOf(chapter, id)}. A level stretch is a hollow that fills once the water tops its rim.`;
    return figure([key, charts], { title: "Level, area and volume", text }, () => rows);
  });
}

export function paddyTable(
  chapter: FloodChapter,
  paddies: readonly (Row & Record<"point" | "start", string>)[],
): HTMLElement {
  if (!paddies.some((row) => row.paddy_ha > 0)) return remark("No paddy goes under water.");
  const event = eventChoice("paddies", chapter);
  return withControls([event], () => {
    const own = paddies.filter(({ point, start }) => point === event.value.point && start === event.value.start);
    type Line = [number, typeof own];
    const columns = [...new Set(own.map((row) => row.days))].map((days) => ({
      heading: days === 0 ? "At any time" : `${days} d`,
      value: ([, rows]: Line) => rows.find((row) => row.days === days)?.paddy_ha,
      format: fixed,
    }));
    return tableFigure(
      groups(own, (row) => row.depth_m),
      [
        { heading: "Depth", value: ([depthM]: Line) => (depthM > 0 ? `${short(depthM)} m or more` : "Any") },
        ...columns,
      ],
      {
        title: "Paddies under water",
        text: "Hectares that lie at least this deep for at least this many days in a row.",
      },
    );
  });
}

export function demErrorChart(errors: readonly (Row & Record<"dem" | "id", string>)[], width: number): HTMLElement {
  if (errors.length === 0) return remark("This study names no surveyed heights under floods.benchmarks.");
  const dem = choice("DEM errors", "DEM", new Map(groups(errors, (row) => DEM_NAMES[row.dem]).reverse()));
  return withControls([dem], () => {
    const rows = dem.value;
    const plot = Plot.plot({
      ...scatterFrame(Math.min(width, 640), 300, "The DEM's error"),
      x: { label: "Surveyed height (m)", labelArrow: false, nice: true },
      y: { label: "DEM less survey (m)", labelArrow: false, grid: true, nice: true },
      marks: [
        Plot.ruleY([0]),
        Plot.dot(rows, {
          x: "surveyed_m",
          y: "error_m",
          fill: "var(--blue)",
          r: 4,
          tip: true,
          title: (row) => `${row.id}\nSurveyed ${fixed(row.surveyed_m, 2)} m\nDEM ${fixed(row.dem_m, 2)} m`,
        }),
      ],
    });
    const rmseM = Math.sqrt(mean(rows, (row) => row.error_m ** 2) ?? 0);
    const text = `At ${counted(rows.length, "place")}, ${DEM_NAMES[rows[0].dem].replace("The", "the")} has a mean error of ${fixed(
      mean(rows, (row) => row.error_m),
      2,
    )} m and an RMSE of ${fixed(rmseM, 2)} m. The thesis found ${XE_BANG_FAI.demRmseM} m for ASTER GDEM, most of it in the mountains.`;
    return figure(plot, { title: "The DEM against surveyed heights", text, answers: "Yoshida's Fig. 5.4" }, () => rows);
  });
}
