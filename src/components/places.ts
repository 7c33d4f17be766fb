import { html } from "htl";
import type { PointReport, Summary } from "../presentation/study.js";
import { type TableColumn, tableFigure } from "./figure.js";
import { capitalised, fixed, short } from "./format.js";

function degrees<Item>(heading: string, value: (item: Item) => number): TableColumn<Item> {
  return { heading, value, format: (angle) => fixed(angle, 4) };
}

export function stationTable({ stations }: Summary): HTMLElement {
  return tableFigure(
    stations,
    [
      { heading: "Station", value: ({ id }) => id },
      ...(stations.some(({ name }) => name) ? [{ heading: "Name", value: ({ name }: { name?: string }) => name }] : []),
      degrees("Longitude (°)", ({ lon }) => lon),
      degrees("Latitude (°)", ({ lat }) => lat),
      { heading: "Elevation (m)", value: ({ elevationM }) => elevationM, format: (metres) => fixed(metres) },
    ],
    { title: "Weather stations", text: "Those with any weather in the period." },
  );
}

export function pointTable({ gauges, points, cell }: Summary): HTMLElement {
  const snapped = cell !== "band";
  const moved: TableColumn<PointReport> = {
    heading: "Moved (m)",
    value: ({ movedM }) => movedM,
    format: (metres) => fixed(metres),
  };
  return tableFigure(
    [...gauges, ...points],
    [
      { heading: "Point", value: ({ name, kind }) => (kind === "outlet" ? "Basin outlet" : name) },
      { heading: "Kind", value: ({ kind }) => capitalised(kind) },
      ...(snapped ? [moved] : []),
      { heading: "Modelled area (km²)", value: ({ areaKm2 }) => areaKm2, format: short },
      { heading: "Stated area (km²)", value: ({ statedAreaKm2 }) => statedAreaKm2, format: short },
      {
        heading: "Difference (%)",
        value: ({ areaKm2, statedAreaKm2 }) => statedAreaKm2 && 100 * (areaKm2 / statedAreaKm2 - 1),
        format: (pct) => fixed(pct, 1),
      },
    ],
    {
      title: "Points on the river",
      text: snapped
        ? "A point with a stated area moves to the stream that matches it best; any other moves to the largest stream nearby."
        : "The flow is that of the whole basin, as it leaves the lowest band.",
    },
  );
}

export function warningList({ warnings, withheld }: Summary): HTMLElement | string {
  return warnings.length === 0
    ? "Reading the files raised no warning."
    : html`<div>${withheld.length > 0 ? html`<p>Their numbers are left out, since some quote observations.</p>` : ""}
      <ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul></div>`;
}
