/** The hydrograph, with the band over the parameter sets. */
import * as Plot from "@observablehq/plot";
import { html } from "htl";
import type { ScenarioReport } from "../../presentation/scenarios.js";
import type { Summary } from "../../presentation/study.js";
import { choice, mainGauge, periodChoice, toggle } from "../controls.js";
import { type Files, type Row, readRows, within } from "../data.js";
import { figure, legend, withControls, withFetchingControls } from "../figure.js";
import { counted, percent, rangeLabel, short, timeLabel } from "../format.js";
import { frameOf, logAxis, OBSERVED_LINE, SIMULATED_LINE } from "../hydrograph.js";
import { byLabel, nameOf } from "./ensemble.js";

type Day = Row & { time: number };

const TITLE = "Hydrograph with its band";

export function bandChart(summary: Summary, report: ScenarioReport, files: Files, width: number): Promise<HTMLElement> {
  const main = mainGauge(summary).id;
  const runs = [...report.bands.entries()].sort(([, a], [, b]) => Number(b.gauge === main) - Number(a.gauge === main));
  const several = runs.some(([, { gauge }]) => gauge !== main);
  const labelled = byLabel(runs, ([, { label, gauge }]) =>
    several ? `${nameOf(report, "gauge", gauge)}: ${label}` : label,
  );
  const control = choice(TITLE, "Run", labelled);
  return withFetchingControls([control], async () => {
    const [index, band] = control.value;
    const days = await readRows<Day>(files[`band-${index}.arrows`]);
    // A climate model's run has years of its own.
    const own =
      band.period.start === summary.period.start ? { ...summary, period: band.period } : { period: band.period };
    const controls = [
      periodChoice(`${TITLE} ${rangeLabel(band.period)}`, own as Summary),
      toggle(TITLE, "Log scale"),
    ] as const;
    const chart = withControls(controls, () => {
      const [dates, log] = [controls[0].value, controls[1].value];
      const rows = within(days, dates);
      const text = `${nameOf(report, "gauge", band.gauge)}, ${rangeLabel(dates)}. ${band.label}. ${describeBand(rows, band.sets)}`;
      return figure(panels(rows, band.sets, frameOf(dates, width), log), { title: TITLE, text }, () =>
        rows.map((row) => ({ ...row, time: timeLabel(row.time) })),
      );
    });
    // Or a change of period would reach the outer controls, and fetch the run again.
    return html`<div oninput=${(event: Event) => event.stopPropagation()}>${chart}</div>`;
  });
}

function describeBand(rows: readonly Day[], sets: number): string {
  if (sets < 2) return "There is no band, since the manifest has fewer than two parameter_sets.";
  const measured = rows.filter((row) => row.observed_m3s >= 0);
  const inside = measured.filter((row) => row.observed_m3s >= row.p05_m3s && row.observed_m3s <= row.p95_m3s);
  const held = measured.length > 0 ? ` It holds ${percent(inside.length / measured.length)} of the observed days.` : "";
  return `The band runs from the 5th to the 95th percentile of ${counted(sets, "parameter set")}.${held}`;
}

function panels(rows: readonly Day[], sets: number, frame: Plot.PlotOptions, log: boolean): Element[] {
  const lines = [OBSERVED_LINE, SIMULATED_LINE].filter(({ column }) => rows.some((row) => row[column] >= 0));
  const title = (row: Day): string =>
    [
      timeLabel(row.time),
      ...lines.map(({ label, column }) => `${label} ${short(row[column])} m³/s`),
      ...(sets > 1 ? [`Band ${short(row.p05_m3s)} to ${short(row.p95_m3s)} m³/s`] : []),
    ].join("\n");
  const values = rows.flatMap((row) => [row.p05_m3s, row.p95_m3s, row.simulated_m3s, row.observed_m3s]);
  const plot = Plot.plot({
    ...frame,
    height: 330,
    marginTop: 26,
    ariaLabel: "Discharge",
    y: {
      ...(log ? logAxis(values) : { zero: true, nice: true }),
      grid: true,
      label: "Discharge (m³/s)",
      labelArrow: false,
    },
    marks: [
      sets > 1
        ? Plot.areaY(rows, { x: "time", y1: "p05_m3s", y2: "p95_m3s", fill: "var(--blue)", fillOpacity: 0.45 })
        : null,
      ...lines.map(({ column, colour }) =>
        Plot.lineY(rows, { x: "time", y: column, stroke: colour, strokeWidth: rows.length > 1500 ? 0.5 : 0.9 }),
      ),
      Plot.tip(rows, Plot.pointerX({ x: "time", y: "simulated_m3s", title })),
    ],
  });
  const key = legend([
    ...lines.map(({ label, colour }) => ({ label, colour, sign: "line" as const })),
    ...(sets > 1 ? [{ label: "Band of the parameter sets", colour: "var(--blue)", sign: "area" as const }] : []),
  ]);
  return [key, plot];
}
