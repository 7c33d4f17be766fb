/** What a slope holds: at a point, and over a sub-basin. */
import * as Plot from "@observablehq/plot";
import { range } from "d3";
import type { SlopeReport } from "../../model/analysis/slope-comparison.js";
import { RAINS_MM_H } from "../../model/land/hillslope/curves.js";
import { topsoilOf, waterM } from "../../model/land/hillslope/equations.js";
import type { Summary } from "../../presentation/study.js";
import { figure, legend, scatterFrame } from "../figure.js";
import { short } from "../format.js";

const [WIDEST, HEIGHT] = [640, 300];

export function retentionChart({ parameters }: Summary, width: number): HTMLElement {
  const own = parameters.slope_retention_exponent;
  const lines = [
    ...[1, 2, 20]
      .map((n, i) => ({ n, colour: `var(--${["green", "sky", "grey"][i]})` }))
      .filter(({ n }) => short(n) !== short(own)),
    { n: own, colour: "var(--red)" },
  ];
  const rows = lines.flatMap(({ n }) => {
    const soil = topsoilOf({ ...parameters, slope_retention_exponent: n });
    // The points crowd toward dry soil, where the curve is steep.
    return range(101).map((point) => {
      const freeM = 1.3 * soil.poresM * (point / 100) ** 4;
      return { n, free_water_mm: 1000 * freeM, water_mm: 1000 * waterM(soil, freeM) };
    });
  });
  const { poresM, capillaryM } = topsoilOf(parameters);
  const at = { x: "free_water_mm", y: "water_mm" };
  const title = (row: (typeof rows)[number]): string =>
    `N = ${short(row.n)}\nFree water ${short(row.free_water_mm)} mm\nAll water ${short(row.water_mm)} mm`;
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, WIDEST), HEIGHT, "All water against free water"),
    x: { label: "Free water hf (mm)", labelArrow: false, ticks: 6 },
    y: { label: "All water h (mm)", labelArrow: false, grid: true, nice: true },
    marks: [
      Plot.ruleX([1000 * poresM], { strokeDasharray: "3 3" }),
      ...lines.map(({ n, colour }) =>
        Plot.line(
          rows.filter((row) => row.n === n),
          { ...at, stroke: colour, strokeWidth: n === own ? 2.5 : 1.2 },
        ),
      ),
      Plot.tip(rows, Plot.pointer({ ...at, title })),
    ],
  });
  const key = legend(
    lines.map(({ n, colour }) => ({
      label: `N = ${short(n)}${n === own ? " (this study)" : ""}`,
      colour,
      sign: "line",
    })),
  );
  const text = `Capillarity holds up to ${short(1000 * capillaryM)} mm. At the dashed line, ${short(1000 * poresM)} mm of free water fill the soil.`;
  return figure([key, plot], { title: "Water against free water", text, answers: "Ichikawa's Fig. 1" }, () => rows);
}

export function storageChart({ subbasins, areaKm2 }: SlopeReport, width: number): HTMLElement {
  const drawn = [...RAINS_MM_H.keys()].filter((node) => RAINS_MM_H[node] >= 1e-3 && RAINS_MM_H[node] <= 100);
  const curve = (name: string, storageMm: (node: number) => number) =>
    drawn.map((node) => ({ slopes: name, storage_mm: storageMm(node), outflow_mm_h: RAINS_MM_H[node] }));
  const each = subbasins.flatMap((own, index) =>
    curve(`Sub-basin ${subbasins.length - index}, ${short(own.areaKm2)} km²`, (node) => own.storageMm[node]),
  );
  const all = curve("All", (node) =>
    subbasins.reduce((sum, own) => sum + (own.storageMm[node] * own.areaKm2) / areaKm2, 0),
  );
  const rows = [...each, ...all];
  const at = { x: "storage_mm", y: "outflow_mm_h" };
  const title = (row: (typeof rows)[number]): string =>
    `${row.slopes}\nStorage ${short(row.storage_mm)} mm\nOutflow ${short(row.outflow_mm_h)} mm/h`;
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, WIDEST), HEIGHT, "Outflow against storage"),
    x: { label: "Storage (mm)", labelArrow: false, ticks: 6, zero: true },
    y: { label: "Outflow (mm/h)", labelArrow: false, type: "log", grid: true, ticks: 5, tickFormat: short },
    marks: [
      Plot.line(each, { ...at, z: "slopes", stroke: "var(--sky)", strokeWidth: 1 }),
      Plot.line(all, { ...at, stroke: "var(--red)", strokeWidth: 2.5 }),
      Plot.tip(rows, Plot.pointer({ ...at, title })),
    ],
  });
  const key = legend([
    { label: "Each sub-basin", colour: "var(--sky)", sign: "line" },
    { label: "All together", colour: "var(--red)", sign: "line" },
  ]);
  const text = "Under steady rain, as depths over each sub-basin. Long, gentle slopes store more for the same outflow.";
  return figure([key, plot], { title: "Storage against outflow", text }, () => rows);
}
