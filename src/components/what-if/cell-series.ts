/** One cell's days. A site cannot hold those of every cell, so the published run is repeated for the year in view. */
import { html } from "htl";
import type { DailySeries } from "../../model/analysis/follow.js";
import type { Summary } from "../../presentation/study.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import { choice, typicalYear } from "../controls.js";
import { DAY_MS, type Files, type Row } from "../data.js";
import { figure } from "../figure.js";
import { rangeLabel, timeLabel } from "../format.js";
import { frameOf } from "../hydrograph.js";
import { timePanel, trace } from "../panels.js";
import { progressLine } from "./progress.js";
import { Runner, yearEndingIn } from "./runner.js";

const PANELS = [
  {
    label: "Water in and out (mm/d)",
    traces: [
      trace("Rain", "rain_mm", "var(--blue)", "area"),
      trace("Snowfall", "snowfall_mm", "var(--sky)", "area"),
      trace("Evapotranspiration", "evapotranspiration_mm", "var(--green)"),
    ],
  },
  {
    label: "Stores (mm)",
    traces: [trace("Snow", "snow_mm", "var(--sky)"), trace("Root zone", "root_zone_mm", "var(--green)")],
  },
  { label: "Discharge (m³/s)", traces: [trace("Out of the cell", "discharge_m3s", "var(--red)")] },
];

let runner: Runner | undefined;
/** A map is drawn anew with each move of its slider, and asks again. */
let latest: { key: string; series: Promise<DailySeries | undefined> } | undefined;

export async function cellSeries(summary: Summary, files: Files, cell: number, width: number): Promise<HTMLElement> {
  const report = (await files["report.json"].json()) as WhatIfReport;
  const options = new Map(report.years.flatMap((year, index) => (year.canStart ? [[rangeLabel(year), index]] : [])));
  const initial = rangeLabel(report.years[yearEndingIn(report, typicalYear(summary))]);
  const [control, progress, drawn] = [choice("cell", "Water year", options, initial), progressLine(), html`<div>`];

  async function show(): Promise<void> {
    const year = control.value;
    const key = `${cell} ${year}`;
    runner ??= new Runner(files, report.years);
    progress.advance(0);
    if (latest?.key !== key)
      latest = { key, series: runner.run({ first: year, last: year }, { change: {}, cell }, progress.advance) };
    const series = await latest.series;
    if (year !== control.value) return;
    progress.say(series ? "" : "Another cell was picked meanwhile.");
    drawn.replaceChildren(series ? seriesFigure(series, report.years[year], cell, width) : "");
  }
  const update = (): void => {
    show().catch((error: Error) => {
      latest = undefined;
      progress.say(error.message);
    });
  };
  update();
  return html`<div><div class="controls" oninput=${update}>${control}${progress.element}</div>${drawn}</div>`;
}

function seriesFigure(
  series: DailySeries,
  dates: WhatIfReport["years"][number],
  cell: number,
  width: number,
): HTMLElement {
  const rows = Array.from(series.discharge_m3s, (_, day): Row & { time: number } => ({
    time: Date.parse(dates.start) + day * DAY_MS,
    ...Object.fromEntries(Object.entries(series).map(([name, values]) => [name, values[day]])),
  }));
  return figure(
    PANELS.flatMap((panel) => timePanel(rows, frameOf(dates, width), { ...panel, height: 160 })),
    { title: `Series of cell ${cell}`, text: `${rangeLabel(dates)}, from the published run.` },
    () => rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
  );
}
