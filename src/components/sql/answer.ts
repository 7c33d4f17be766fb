import { html } from "htl";
import { type Answer, type Cell, isNumeric } from "../../presentation/sql/answer.js";
import { saveButtons } from "./save.js";
import type { Session } from "./session.js";

const PAGE_ROWS = 50;

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** An answer, a page at a time. */
export async function answerView(session: Session, answer: Answer): Promise<HTMLElement> {
  const { columns, rowCount } = answer;
  const kinds = columns.map(({ type }) => (isNumeric(type) ? "number" : null));
  const cell = (value: Cell, index: number): HTMLElement =>
    html`<td class=${kinds[index]}>${value === null ? html`<i>null</i>` : String(value)}</td>`;
  const body = html`<tbody></tbody>`;
  const place = html`<span role="status"></span>`;
  const frame = html`<div class="scroll" tabindex="0" role="group" aria-label="The query's rows"><table>
    <thead><tr>${columns.map(({ name }, index) => html`<th scope="col" class=${kinds[index]}>${name}</th>`)}</tr></thead>
    ${body}
  </table></div>`;

  let first = 0;
  const exists = (from: number): boolean => from >= 0 && from < rowCount;
  const turns = Object.entries({ Previous: -PAGE_ROWS, Next: PAGE_ROWS }).map(([label, by]) => {
    const failed = (error: Error): void => place.replaceChildren(error.message);
    const onclick = (): unknown => exists(first + by) && show(first + by).catch(failed);
    return { by, button: html`<button type="button" onclick=${onclick}>${label}</button>` };
  });
  async function show(from: number): Promise<void> {
    first = from;
    const rows = await session.inTurn(() => answer.rows(from, PAGE_ROWS));
    body.replaceChildren(...rows.map((row) => html`<tr>${row.map(cell)}</tr>`));
    frame.scrollTop = 0;
    place.textContent = `Rows ${(from + 1).toLocaleString("en")} to ${(from + rows.length).toLocaleString("en")}`;
    // A disabled button would drop the keyboard's focus.
    for (const { by, button } of turns) button.setAttribute("aria-disabled", String(!exists(from + by)));
  }
  await show(0);
  const pager = html`<div class="sql-row">${turns.map(({ button }) => button)}${place}</div>`;
  return html`<div class="sql-answer">${frame}<div class="sql-foot">
    ${rowCount > PAGE_ROWS ? pager : null}${saveButtons(session, "query", async () => answer)}
  </div></div>`;
}
