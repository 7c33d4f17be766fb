/** The plain from above. */
import { extent, greatest, sum } from "d3";
import { LAND_USES, type LandUse } from "../../model/terrain/cells.js";
import type { NodeReport, PlainReport } from "../../presentation/groundwater.js";
import { choice, slider } from "../controls.js";
import type { Row } from "../data.js";
import { remark, withControls } from "../figure.js";
import { counted, LAND_USE_LABELS, short } from "../format.js";
import { basinMap, type Lines, type MapOptions } from "../map.js";

export interface PlainChapter extends Pick<MapOptions, "summary" | "shapes" | "cells"> {
  report: PlainReport;
}

const COVER_COLOURS: Record<LandUse, string> = {
  forest: "#6fa874",
  upland: "#d9b878",
  paddy: "#cfe59a",
  rainfed_paddy: "#e8e58a",
  abandoned_paddy: "#b9a6c9",
  urban: "#c4c4c4",
  water: "#9ccbe8",
};
const MONTH = new Intl.DateTimeFormat("en", { month: "long", timeZone: "UTC" });

function reaches(nodes: readonly NodeReport[], keeps: (node: NodeReport, index: number) => boolean): Lines["paths"] {
  return nodes
    .filter((node, i) => node.next >= 0 && keeps(node, i))
    .map((own) => [own.position, nodes[own.next].position]);
}

export function meshMap({ report: { nodes }, ...basin }: PlainChapter, width: number): HTMLElement {
  const mainUse = (cell: Row): LandUse => greatest(LAND_USES, (use) => cell[`${use}_share`]) as LandUse;
  const uses = LAND_USES.filter((use) => basin.cells.some((cell) => mainUse(cell) === use));
  const weirs = nodes.flatMap(({ weir, next }) =>
    weir === undefined ? [] : { position: nodes[next].position, name: weir, detail: "Weir" },
  );
  const km = sum(nodes, ({ lengthM }) => lengthM) / 1000;
  return basinMap({
    ...basin,
    width,
    edges: true,
    layer: {
      label: "Land use",
      value: (cell) => uses.indexOf(mainUse(cell)),
      scheme: uses.map((use) => ({ label: LAND_USE_LABELS[use], colour: COVER_COLOURS[use] })),
    },
    overlay: {
      lines: { label: "Lined drain", colour: "#555555", paths: reaches(nodes, ({ lined }) => lined), width: 3 },
      symbols: [{ label: "Weir", colour: "#8f3f97", sign: "diamond", points: weirs }],
    },
    caption: {
      title: "The mesh",
      text: `${counted(basin.cells.length, "triangle")}, with ${short(km)} km of drains along their edges.`,
      answers: "Takeuchi's Fig. 1",
    },
  });
}

export function waterTableMap(
  { report, ...basin }: PlainChapter,
  waterTablesM: Record<string, Float32Array>,
  width: number,
): HTMLElement {
  const depthM = (date: string, cell: Row): number => Math.max(0, cell.elevation_m - waterTablesM[date][cell.cell]);
  const meansM = basin.cells.map((cell) => sum(report.mapDates, (date) => depthM(date, cell)) / report.mapDates.length);
  const views = {
    "Rise above its mean (m)": (date: string, cell: Row) => meansM[cell.cell] - depthM(date, cell),
    "Depth to water (m)": depthM,
    "Water table (m)": (date: string, cell: Row) => waterTablesM[date][cell.cell],
  };
  const view = choice(
    "water table",
    "Show",
    new Map(Object.entries(views).map((entry) => [entry[0], entry])),
    "Depth to water (m)",
  );
  const date = slider("water table", "Date", report.mapDates, report.mapDates[Math.floor(report.mapDates.length / 2)]);
  return withControls([view, date], () => {
    const [label, value] = view.value;
    const all = report.mapDates.flatMap((own) => basin.cells.map((cell) => value(own, cell)));
    const [lowest = 0, highest = 1] = extent(all);
    const [isRise, farthest] = [label.startsWith("Rise"), Math.max(-lowest, highest)];
    return basinMap({
      ...basin,
      width,
      layer: {
        label,
        value: (cell) => value(date.value, cell),
        scheme: isRise ? "brbg" : value === depthM ? "ylorbr" : "ylgnbu",
        domain: isRise ? [-farthest, farthest] : [lowest, highest],
      },
      caption: {
        title: "The water table through the year",
        text: `At the end of ${date.value}. All dates share one scale.`,
      },
    });
  });
}

export function exchangeMap({ report, ...basin }: PlainChapter, width: number): HTMLElement {
  const { nodes } = report;
  if (nodes.length === 0) return remark("The study has no drains.");
  const months = Object.entries(report.netByMonthM3s).map(
    ([month, m3s]) => [MONTH.format(Date.UTC(2001, Number(month) - 1)), m3s] as const,
  );
  const when = choice(
    "exchange",
    "Mean over",
    new Map([["The whole run", nodes.map(({ netM3s }) => netM3s)], ...months]),
  );
  return withControls([when], () => {
    const kinds = [
      ["Gaining", "#009e73", (m3s: number) => m3s > 0],
      ["Losing", "#d55e00", (m3s: number) => m3s < 0],
      ["Lined, or dry", "#555555", (m3s: number) => m3s === 0],
    ] as const;
    const km = (holds: (m3s: number) => boolean): string =>
      short(sum(nodes, ({ lengthM }, i) => (holds(when.value[i]) ? lengthM : 0)) / 1000);
    return basinMap({
      ...basin,
      width,
      layer: { label: "Mean depth to water (m)", value: (cell) => cell.water_table_depth_m, scheme: "greys" },
      overlay: {
        lines: kinds.map(([label, colour, holds]) => ({
          label,
          colour,
          width: 4,
          paths: reaches(nodes, (_, i) => holds(when.value[i])),
        })),
        symbols: [],
      },
      caption: {
        title: "Gaining and losing reaches",
        text: `${km(kinds[0][2])} km gain more from the aquifer than they lose to it, and ${km(kinds[1][2])} km lose more.`,
        answers: "Takeuchi's Fig. 2",
      },
    });
  });
}
