/** The figures of a study whose cells are bands of height, and so have no map. */
import * as Plot from "@observablehq/plot";
import type { Row } from "./data.js";
import { type Caption, figure, scatterFrame, tableFigure } from "./figure.js";
import { fixed, short } from "./format.js";

const MAX_CHART_WIDTH = 660;

export function bandTable(cells: readonly Row[]): HTMLElement {
  return tableFigure(
    cells,
    [
      { heading: "Band", value: ({ cell }) => String(cell) },
      { heading: "Height (m)", value: (cell) => cell.elevation_m, format: fixed },
      { heading: "Area (km²)", value: (cell) => cell.area_km2, format: short },
      { heading: "Area drained (km²)", value: (cell) => cell.upstream_area_km2, format: short },
      { heading: "Channel length (km)", value: (cell) => cell.channel_length_m / 1000, format: short },
      { heading: "Channel width (m)", value: (cell) => cell.channel_width_m, format: short },
    ],
    {
      title: "Bands of height",
      text: "Each band is one cell of the model, and drains into the next lower one. The channels are estimated from the basin's area.",
    },
  );
}

/** A bar for each band, with the highest at the top. */
export function bandChart(
  cells: readonly Row[],
  { label, value, domain }: { label: string; value(cell: Row): number; domain?: [number, number] },
  width: number,
  caption: Caption,
): HTMLElement {
  const place = { y: "cell", x: value };
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, MAX_CHART_WIDTH), 230, `${label} in each band of height`),
    marginLeft: 56,
    x: { label, labelArrow: false, grid: true, nice: true, ticks: 5, domain: domain ?? barRange(cells.map(value)) },
    y: { label: "Height (m)", labelAnchor: "top", type: "band", tickFormat: (cell) => fixed(cells[cell].elevation_m) },
    marks: [
      Plot.barX(cells, { ...place, fill: "var(--blue)" }),
      Plot.ruleX([0]),
      Plot.tip(
        cells,
        Plot.pointerY({
          ...place,
          title: (cell) => `Band ${cell.cell}, at ${fixed(cell.elevation_m)} m\n${label}: ${short(value(cell))}`,
        }),
      ),
    ],
  });
  return figure(plot, caption, () =>
    cells.map((cell) => ({ cell: cell.cell, elevation_m: cell.elevation_m, [label]: value(cell) })),
  );
}

/** It has some width even where every value is zero. */
function barRange(values: readonly number[]): [number, number] {
  const lowest = Math.min(0, ...values);
  const highest = Math.max(0, ...values);
  return [lowest, highest > lowest ? highest : 1];
}
