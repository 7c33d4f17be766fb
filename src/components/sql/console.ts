import { html } from "htl";
import type { Starter } from "../../presentation/sql/catalogue.js";
import { answerView, counted } from "./answer.js";
import type { Session } from "./session.js";

/** The editor with its starters, and below it the answer or the error. */
export function queryConsole(session: Session, starters: readonly Starter[]): HTMLElement {
  const editor = html`<textarea id="sql-editor" rows="9" spellcheck="false" autocapitalize="off" autocomplete="off"
    aria-describedby="sql-keys"></textarea>` as HTMLTextAreaElement;
  const chooser =
    html`<select id="sql-starter">${starters.map(({ title }) => html`<option>${title}</option>`)}</select>` as HTMLSelectElement;
  const runButton = html`<button type="button" class="sql-run" onclick=${run}>Run</button>`;
  const stopButton = html`<button type="button" hidden onclick=${() => session.stop()}>Stop</button>`;
  const status = html`<span role="status" class="sql-status"></span>`;
  const fault = html`<div role="alert" class="sql-fault"></div>`;
  const output = html`<div></div>`;

  async function run(): Promise<void> {
    if (!stopButton.hidden) return;
    stopButton.hidden = false;
    status.textContent = session.started ? "Running…" : "Loading DuckDB…";
    fault.replaceChildren();
    output.replaceChildren();
    try {
      const answer = await session.ask(editor.value, "answer");
      output.append(await answerView(session, answer));
      status.textContent = counted(answer.rowCount, "row");
    } catch (error) {
      status.textContent = "";
      fault.textContent = (error as Error).message;
    }
    if (document.activeElement === stopButton) runButton.focus();
    stopButton.hidden = true;
  }

  const useStarter = (): void => {
    editor.value = starters[chooser.selectedIndex].sql;
  };
  useStarter();
  chooser.addEventListener("change", useStarter);
  editor.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    run();
  });
  return html`<div class="sql">
    <div class="sql-row"><label for="sql-starter">Start from</label>${chooser}</div>
    <label for="sql-editor">SQL</label> <span id="sql-keys" class="sql-note">Ctrl+Enter or ⌘+Enter runs it</span>
    ${editor}
    <div class="sql-row">${runButton}${stopButton}${status}</div>
    ${fault}${output}
  </div>`;
}
