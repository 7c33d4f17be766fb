import { range } from "d3";
import { html } from "htl";
import type { DailySeries } from "../../model/analysis/follow.js";
import type { Summary } from "../../presentation/study.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import { typicalYear } from "../controls.js";
import type { Files } from "../data.js";
import { counted, fixed } from "../format.js";
import { whatIfForm } from "./form.js";
import { type Outcome, outcomeFigures } from "./outcome.js";
import { fetchPacked } from "./packed.js";
import { progressLine } from "./progress.js";
import { Runner, type Span, yearEndingIn } from "./runner.js";
import { fromQuery, toQuery } from "./settings.js";

async function publishedSeries(files: Files, { first, last }: Span): Promise<DailySeries> {
  const years = await Promise.all(
    range(first, last + 1).map((year) => fetchPacked<DailySeries>(files[`series-${year}.bin`].href)),
  );
  return Object.fromEntries(
    Object.keys(years[0]).map((name) => [name, Float64Array.from(years.flatMap((year) => [...year[name]]))]),
  );
}

/** The controls with the latest outcome beneath. `fit` draws that anew for a width, without running again. */
export function whatIf(
  summary: Summary,
  report: WhatIfReport,
  files: Files,
): HTMLElement & { fit(width: number): void } {
  const year = yearEndingIn(report, typicalYear(summary));
  const runner = new Runner(files, report.years);
  const progress = progressLine();
  const [form, faults, figures] = [html`<div>`, html`<div role="alert">`, html`<div class="outcome">`];
  let [outcome, width]: [Outcome | undefined, number] = [undefined, 640];
  let runs = 0;
  const draw = (): void => figures.replaceChildren(outcome ? outcomeFigures(summary, report, outcome, width) : "");

  function open(query: string): void {
    const { settings, faults: problems } = fromQuery(query, report, year);
    faults.replaceChildren(...problems.map((problem) => html`<div class="synthetic">${problem}</div>`));

    async function run(): Promise<void> {
      const [{ first, last, ...change }, began] = [structuredClone(settings), performance.now()];
      const own = ++runs;
      figures.ariaBusy = "true";
      progress.advance(0);
      try {
        const [changed, published] = await Promise.all([
          runner.run({ first, last }, { change }, progress.advance),
          publishedSeries(files, { first, last }),
        ]);
        if (!changed || own !== runs) return;
        outcome = { dates: { start: report.years[first].start, end: report.years[last].end }, published, changed };
        progress.say(
          `Ran ${counted(changed.snow_mm.length, "day")} in ${fixed((performance.now() - began) / 1000, 1)} s.`,
        );
      } catch (error) {
        if (own !== runs) return;
        runner.cancel();
        outcome = undefined;
        progress.say((error as Error).message);
      }
      draw();
      figures.ariaBusy = "false";
    }

    const changed = (): void => {
      history.replaceState(null, "", `?${toQuery(settings, report)}`);
      faults.replaceChildren();
      run();
    };
    form.replaceChildren(whatIfForm({ report, published: summary.parameters, settings, changed }));
    run();
  }

  const reset = (): void => {
    history.replaceState(null, "", location.pathname);
    open("");
  };
  open(location.search);
  const element = html`<div>${faults}<div class="panel">${form}<div class="controls"><button type="button" onclick=${reset}>Reset</button>${progress.element}</div></div>${figures}</div>`;
  return Object.assign(element, {
    fit(now: number) {
      width = now;
      draw();
    },
  });
}
