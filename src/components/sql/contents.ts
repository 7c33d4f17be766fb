import { html } from "htl";
import type { QueryReport, TableInfo } from "../../presentation/sql/catalogue.js";
import { quoteName } from "../../presentation/sql/statements.js";
import { remark } from "../figure.js";
import { counted } from "./answer.js";
import { saveButtons } from "./save.js";
import type { Files, Session } from "./session.js";

export function withheldNotice({ withheld }: QueryReport): HTMLElement {
  if (withheld.length === 0) return remark("");
  const kinds = new Intl.ListFormat("en-GB").format(withheld.map((kind) => kind.replace("_", " ")));
  return html`<div class="finding">Some observations may not be redistributed: ${kinds}. They are left out, with any table or column that would give them back.</div>`;
}

export function schemaList(session: Session, tables: readonly TableInfo[]): HTMLElement {
  const entry = ({ name, meaning, rows, columns }: TableInfo): HTMLElement => html`<details>
    <summary><code>${name}</code> ${meaning} <span class="sql-note">(${counted(rows, "row")})</span></summary>
    <div class="scroll" tabindex="0" role="group" aria-label=${`The columns of ${name}`}><table>
      <thead><tr>${["Column", "Unit", "Meaning", "Type"].map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead>
      <tbody>${columns.map(
        (column) =>
          html`<tr><td><code>${column.name}</code></td><td>${column.unit}</td><td>${column.meaning}</td><td>${column.type.toLowerCase()}</td></tr>`,
      )}</tbody>
    </table></div>
    ${saveButtons(session, name, () => session.ask(`FROM ${quoteName(name)}`, `whole_${name}`))}
  </details>`;
  return html`<div class="sql">${tables.toSorted((a, b) => (a.name < b.name ? -1 : 1)).map(entry)}</div>`;
}

export function mapDownloads({ maps }: QueryReport, files: Files): HTMLElement {
  const size = (bytes: number): string =>
    bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return html`<ul class="sql sql-maps">${maps.map(
    ({ file, bytes, meaning }) =>
      html`<li><a href=${files[`${file}.bin`].href} download=${file}>${file}</a> ${meaning} <span class="sql-note">(${size(bytes)})</span></li>`,
  )}</ul>`;
}
