/** One indicator's change at each pair of warming and precipitation. */
import * as Plot from "@observablehq/plot";
import { max, sort } from "d3";
import { INDICATORS } from "../../model/analysis/ensemble/indicators.js";
import { SURFACE_SCENARIO } from "../../model/analysis/ensemble/result.js";
import { choice } from "../controls.js";
import { figure, legend, remark, scatterFrame, withControls } from "../figure.js";
import { short } from "../format.js";
import { type Ensemble, MEASURES, measuresAtPlaces, nameOf, signed } from "./ensemble.js";

const TITLE = "Response surface";
const [COLUMN_PX, ROW_PX, WIDEST] = [110, 44, 720];
/** Text stays readable on the strongest colour, in either theme. */
const STRONGEST = 0.55;

export function surfaceChart(ensemble: Ensemble, width: number): HTMLElement {
  const points = ensemble.members.filter(({ scenario }) => scenario === SURFACE_SCENARIO);
  if (points.length === 0)
    return remark("The manifest has no surface. Give it lists of temperature_c and precipitation_pct.");
  const options = measuresAtPlaces(ensemble, Object.values(MEASURES).flat());
  if (options.size === 0) return remark("The period holds no whole water year.");
  const control = choice(TITLE, "Measure", options);
  return withControls([control], () => {
    const { indicator, place, label, unit, of } = control.value;
    const rows = points.map(({ member, temperature_c, precipitation_pct }) => {
      const row = ensemble.changes.find(
        (own) => own.member === member && own.indicator === indicator && own.place === place,
      );
      return { temperature_c, precipitation_pct, measure: label, place, unit, change: row ? of(row) : Number.NaN };
    });
    const largest = max(rows, ({ change }) => Math.abs(change)) || 1;
    const [warmings, shares] = (["temperature_c", "precipitation_pct"] as const).map((key) =>
      sort(new Set(rows.map((row) => row[key]))),
    );
    const at = { x: "temperature_c", y: "precipitation_pct" };
    const plot = Plot.plot({
      ...scatterFrame(
        Math.min(width, WIDEST, 70 + COLUMN_PX * Math.max(2, warmings.length)),
        66 + ROW_PX * shares.length,
        TITLE,
      ),
      x: { type: "band", domain: warmings, label: "Warming (°C)", tickFormat: short, padding: 0.03 },
      y: {
        type: "band",
        domain: shares.reverse(),
        label: "Precipitation (% of the observed)",
        labelAnchor: "top",
        tickFormat: short,
        padding: 0.06,
      },
      color: { type: "identity" },
      opacity: { type: "identity" },
      marks: [
        Plot.cell(rows, {
          ...at,
          fill: ({ change }) => (change < 0 ? "var(--red)" : "var(--blue)"),
          fillOpacity: ({ change }) => (STRONGEST * Math.abs(change)) / largest || 0,
          stroke: "var(--theme-foreground-faintest)",
        }),
        Plot.text(rows, { ...at, text: ({ change }) => signed(change) }),
      ],
    });
    const key = legend([
      { label: unit === "days" ? "Earlier" : "Less", colour: "var(--red)", sign: "area" },
      { label: unit === "days" ? "Later" : "More", colour: "var(--blue)", sign: "area" },
    ]);
    const text = `${nameOf(ensemble, INDICATORS[indicator].of, place)}. ${label}: the change from the study as it stands (${unit}). Each square is one run, with the study's own parameters.`;
    return figure([key, plot], { title: TITLE, text }, () => rows);
  });
}
