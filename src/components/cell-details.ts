import { sum } from "d3";
import { html } from "htl";
import { LAND_USES } from "../model/terrain/cells.js";
import type { Summary } from "../presentation/study.js";
import type { Files, Row } from "./data.js";
import { fixed, LAND_USE_LABELS, percent, short } from "./format.js";

let modelFiles: Files = {};

/** Gives a page's maps the model from which they compute a cell's series. */
export function offerCellSeries(files: Files): void {
  modelFiles = files;
}

/** A cell and those that its water passes, down to the outlet. */
export function courseOf(cells: readonly Row[], cell: Row): Row[] {
  const course = [];
  for (let next = cell.cell; next >= 0; next = cells[next].downstream) course.push(cells[next]);
  return course;
}

export function cellDetails(
  summary: Summary,
  cells: readonly Row[],
  cell: Row,
  width: number,
  close: () => void,
): HTMLElement {
  const uses = LAND_USES.map((use) => ({ use, share: cell[`${use}_share`] }))
    .filter(({ share }) => share >= 0.005)
    .sort((a, b) => b.share - a.share);
  const toOutletKm = sum(courseOf(cells, cell), (passed) => passed.channel_length_m) / 1000;
  const onward =
    cell.downstream < 0
      ? "It is an outlet."
      : `It flows to cell ${cell.downstream}, ${short(toOutletKm)} km from the outlet.`;
  const rows = [
    [
      "Place",
      `${fixed(cell.lon, 4)}, ${fixed(cell.lat, 4)} (longitude, latitude); ${short(cell.elevation_m)} m high; ${short(cell.area_km2)} km²`,
    ],
    ["Land use", uses.map(({ use, share }) => `${LAND_USE_LABELS[use]} ${percent(share)}`).join(", ")],
    ["Drainage", `It drains ${short(cell.upstream_area_km2)} km². ${onward}`],
    [
      "Each year",
      `${fixed(cell.rain_mm)} mm of rain, ${fixed(cell.snowfall_mm)} mm of snow, ${fixed(cell.evapotranspiration_mm)} mm of evapotranspiration`,
    ],
  ];
  const series = html`<div class="hint">`;
  if (modelFiles["start.bin"]) {
    // The model is loaded only by those who ask for it.
    import("./what-if/cell-series.js")
      .then(async ({ cellSeries }) =>
        series.replaceWith(await cellSeries(summary, modelFiles, cell.cell, Math.max(width - 28, 200))),
      )
      .catch(() => series.replaceChildren("The cell's series could not be loaded. Reload the page."));
  } else {
    const needs = summary.chapters.find(({ page }) => page === "what-if")?.needs;
    series.textContent = needs ? `Its series would need ${needs}.` : "";
  }
  return html`<div class="panel cell" role="group" aria-label=${`Cell ${cell.cell}`}>
    <div class="controls"><strong>Cell ${cell.cell}</strong><button type="button" onclick=${close}>Close</button></div>
    <dl>${rows.flatMap(([term, text]) => [html`<dt>${term}</dt>`, html`<dd>${text}</dd>`])}</dl>${series}</div>`;
}
