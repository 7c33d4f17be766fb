import type * as Plot from "@observablehq/plot";
import { html } from "htl";
import type { Summary } from "../presentation/study.js";
import { download, downloadCsv, type Records } from "./download.js";
import { toSvg } from "./svg-file.js";

export type { Records };

export interface Caption {
  title: string;
  text: string;
  /** The paper's figure or table that this one answers. */
  answers?: string;
}

/** The widest that a figure is drawn. */
export const MAX_WIDTH = 960;
export const PLOT_STYLE = { fontSize: "12px", fontFamily: "var(--sans-serif)", overflow: "visible" };

/** A chart or table with its caption, to download with its data. What stands `below` is left out of the picture. */
export function figure(
  content: Element | Element[],
  { title, text, answers }: Caption,
  data: () => Records,
  below?: Element,
): HTMLElement {
  const name = title
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "-")
    .replace(/^-|-$/g, "");
  const parts = [content].flat();
  const charts = parts.flatMap((part) => (part.matches("svg") ? [part] : [...part.querySelectorAll("svg")]));
  for (const chart of charts) describeAsImage(chart, title);
  const saveSvg = (): void => download(`${name}.svg`, toSvg(parts, title), "image/svg+xml");
  return html`<figure class="result">${content}${below}<figcaption>
    <strong>${title}.</strong> ${text} ${answers ? `Compare ${answers}.` : ""}
    <span class="downloads">Download
    <button type="button" aria-label=${`Data as CSV: ${title}`} onclick=${() => downloadCsv(`${name}.csv`, data())}>data as CSV</button>
    ${charts.length > 0 ? html`<button type="button" aria-label=${`Figure as SVG: ${title}`} onclick=${saveSvg}>figure as SVG</button>` : ""}</span>
  </figcaption></figure>`;
}

/** Plot labels each group of marks by its kind, which tells a screen reader nothing. The data is in the download. */
function describeAsImage(chart: Element, title: string): void {
  for (const group of chart.querySelectorAll("g[aria-label]")) group.setAttribute("aria-hidden", "true");
  chart.setAttribute("role", "img");
  chart.ariaLabel ||= title;
}

const SIGNS = { line: "━", dash: "╍", area: "■", dot: "●", ring: "○", triangle: "▲", diamond: "◆" };

export interface LegendItem {
  label: string;
  colour: string;
  sign: keyof typeof SIGNS;
}

export function legend(items: readonly LegendItem[]): HTMLElement {
  return html`<div class="legend">${items.map(({ label, colour, sign }) => html`<span><i aria-hidden="true" style=${{ color: colour }}>${SIGNS[sign]}</i>${label}</span>`)}</div>`;
}

export interface TableColumn<Item> {
  heading: string;
  value(item: Item): string | number | null | undefined;
  /** Makes it a column of numbers. */
  format?(value: number): string;
}

const DATE = /^\d{4}-\d\d-\d\d( \d\d:\d\d)?$/;

export function tableFigure<Item>(
  items: readonly Item[],
  columns: readonly TableColumn<Item>[],
  caption: Caption,
): HTMLElement {
  const kind = (column: TableColumn<Item>): string | null => (column.format ? "number" : null);
  const cell = (item: Item, column: TableColumn<Item>): unknown =>
    column.format ? column.format(column.value(item) as number) : column.value(item);
  const table = html`<div class="scroll" tabindex="0" role="group" aria-label=${caption.title}><table>
    <thead><tr>${columns.map((column) => html`<th scope="col" class=${kind(column)}>${column.heading}</th>`)}</tr></thead>
    <tbody>${items.map((item) => html`<tr>${columns.map((column) => html`<td class=${kind(column) ?? (DATE.test(String(column.value(item))) ? "date" : null)}>${cell(item, column)}</td>`)}</tr>`)}</tbody>
  </table></div>`;
  return figure(table, caption, () =>
    items.map((item) => Object.fromEntries(columns.map((column) => [column.heading, column.value(item)]))),
  );
}

/** Controls above content that is drawn anew when one of them changes. */
export function withControls(controls: readonly HTMLElement[], draw: () => HTMLElement): HTMLElement {
  let content = draw();
  const redraw = (): void => {
    const next = draw();
    content.replaceWith(next);
    content = next;
  };
  return html`<div><div class="controls" oninput=${redraw}>${controls}</div>${content}</div>`;
}

/** The same, for content whose data must first arrive. Of several changes, the last one is shown. */
export async function withFetchingControls(
  controls: readonly HTMLElement[],
  draw: () => Promise<HTMLElement>,
): Promise<HTMLElement> {
  const content = html`<div>${await draw()}</div>`;
  let changes = 0;
  const redraw = async (): Promise<void> => {
    const own = ++changes;
    const next = await draw().catch(
      (error: Error) => html`<p role="alert">The data did not arrive. ${error.message}</p>`,
    );
    if (own === changes) content.replaceChildren(next);
  };
  return html`<div><div class="controls" oninput=${redraw}>${controls}</div>${content}</div>`;
}

export function syntheticNotice({ synthetic }: Summary): HTMLElement {
  if (!synthetic) return remark("");
  return html`<div class="synthetic" role="note"><strong>Synthetic data.</strong> This basin's terrain, weather and flow records are made up.
    The page shows the method; its scores are no evidence of accuracy.</div>`;
}

/** Says why a figure is absent, or nothing. A bare string would be displayed in quotation marks, as code. */
export function remark(text: string): HTMLElement {
  return text ? html`<p>${text}</p>` : html`<span hidden>`;
}

export function finding(...sentences: (string | false | undefined)[]): HTMLElement {
  return html`<div class="finding">${sentences.filter(Boolean).join(" ")}</div>`;
}

export function facts(items: readonly [label: string, value: string, unit?: string][]): HTMLElement {
  return html`<dl class="facts">${items.map(([label, value, unit]) => html`<div><dt>${label}</dt><dd>${value} <small>${unit}</small></dd></div>`)}</dl>`;
}

export function scatterFrame(width: number, height: number, ariaLabel: string): Plot.PlotOptions {
  return { width, height, ariaLabel, marginLeft: 50, marginTop: 26, marginBottom: 40, style: PLOT_STYLE };
}
