import { least, pointer, polygonContains } from "d3";
import { html, svg } from "htl";
import type { Summary } from "../presentation/study.js";
import { cellDetails, courseOf } from "./cell-details.js";
import type { Row } from "./data.js";

type Pixel = [x: number, y: number];

export interface PickedMap {
  summary: Summary;
  cells: readonly Row[];
  /** Tells this map from the page's others, when it is drawn anew. */
  name: string;
  image: SVGSVGElement;
  centreOf(cell: Row): Pixel;
  cornersOf(cell: Row): Pixel[];
  width: number;
}

const picked = new Map<string, number>();

/** Lets a reader pick a cell, by a click or by its number, and shows it under the map. */
export function cellPicker({ summary, cells, name, image, centreOf, cornersOf, width }: PickedMap): HTMLElement {
  const input = html`<input type="number" min="0" max=${cells.length - 1} step="1">` as HTMLInputElement;
  const details = html`<div>`;
  const outline = image.appendChild(svg`<g fill="none" pointer-events="none" stroke-linejoin="round">`);

  function pick(cell: Row | undefined): void {
    if (cell) picked.set(name, cell.cell);
    else picked.delete(name);
    input.value = cell ? String(cell.cell) : "";
    const path = cell && `M${cornersOf(cell).join("L")}Z M${courseOf(cells, cell).map(centreOf).join("L")}`;
    outline.replaceChildren(
      path
        ? svg`<g><path d=${path} stroke="white" stroke-width="4"/><path d=${path} stroke="black" stroke-width="1.6"/></g>`
        : "",
    );
    details.replaceChildren(cell ? cellDetails(summary, cells, cell, width, () => pick(undefined)) : "");
  }

  image.style.cursor = "pointer";
  image.addEventListener("click", (event) => {
    const [x, y] = pointer(event, image);
    // A square that a gauge splits holds several cells.
    const inSquare = cells.filter((cell) => polygonContains(cornersOf(cell), [x, y]));
    pick(least(inSquare, (cell) => Math.hypot(centreOf(cell)[0] - x, centreOf(cell)[1] - y)));
  });
  input.addEventListener("change", () => input.reportValidity() && pick(cells[input.valueAsNumber]));
  pick(cells[picked.get(name) ?? -1]);
  return html`<div class="picker"><label class="hint">Click a cell, or enter its number ${input}</label>${details}</div>`;
}
