import { html } from "htl";
import type { Answer } from "../../presentation/sql/answer.js";
import { parquetLayout } from "../../presentation/sql/parquet.js";
import { download } from "../download.js";
import type { Session } from "./session.js";

async function saveCsv(name: string, answer: Answer): Promise<void> {
  // The mark makes Excel read the file as UTF-8.
  const pieces = ["\ufeff"];
  for await (const piece of answer.csv()) pieces.push(piece);
  download(`${name}.csv`, new Blob(pieces), "text/csv");
}

async function saveParquet(name: string, answer: Answer): Promise<void> {
  const { parquetWriteBuffer } = await import("hyparquet-writer/src/write.js");
  const bytes = parquetWriteBuffer(parquetLayout(await answer.stored()));
  download(`${name}.parquet`, bytes, "application/vnd.apache.parquet");
}

/** Buttons that download every row of an answer, and a line that tells how it goes. */
export function saveButtons(session: Session, name: string, answer: () => Promise<Answer>): HTMLElement {
  const status = html`<span role="status"></span>`;
  let busy = false;
  const button = (format: string, save: typeof saveCsv): HTMLElement => {
    const onclick = async (): Promise<void> => {
      if (busy) return;
      busy = true;
      status.textContent = "Preparing the file…";
      try {
        const rows = await answer();
        await session.inTurn(() => save(name, rows));
        status.textContent = "";
      } catch (error) {
        status.textContent = (error as Error).message;
      }
      busy = false;
    };
    return html`<button type="button" onclick=${onclick}>Download ${format}</button>`;
  };
  return html`<div class="sql-row">${button("CSV", saveCsv)}${button("Parquet", saveParquet)}${status}</div>`;
}
