import * as Plot from "@observablehq/plot";
import { greatest, range, sum } from "d3";
import { SIMULATED } from "../../model/basin/simulated.js";
import type { CatchmentBalance, ColdReport } from "../../presentation/cold-regions.js";
import type { Summary } from "../../presentation/study.js";
import type { Row } from "../data.js";
import { figure, finding, legend, MAX_WIDTH, PLOT_STYLE, type TableColumn, tableFigure } from "../figure.js";
import { counted, fixed, percent, short } from "../format.js";
import { headline } from "../scores.js";

const PARTS = {
  transpiration_mm: "var(--green)",
  interception_loss_mm: "var(--blue)",
  ground_evaporation_mm: "var(--orange)",
  snow_evaporation_mm: "var(--sky)",
};
const DAYS_PER_MONTH = 365.25 / 12;

/** A missing runoff arrives as null. */
const gapOf = ({ model_et_mm, balance_et_mm }: CatchmentBalance): number => model_et_mm - (balance_et_mm ?? Number.NaN);

export function coldFinding(summary: Summary, { catchments, paper }: ColdReport, days: readonly Row[]): HTMLElement {
  const gauged = catchments.filter((row) => Number.isFinite(gapOf(row)));
  const main = greatest(gauged.length > 0 ? gauged : catchments, (row) => row.area_km2);
  const intercepted = sum(days, (day) => day.interception_loss_mm) / sum(days, (day) => day.evapotranspiration_mm);
  const fit = headline(summary);
  return finding(
    main && `Above ${main.river}, the two layers evaporate ${fixed(main.model_et_mm)} mm a year.`,
    main &&
      gauged.length > 0 &&
      `That is ${fixed(Math.abs(gapOf(main)))} mm ${gapOf(main) < 0 ? "less" : "more"} than the water balance leaves; the paper found ${fixed(gapOf(paper[0]))} mm more on the Ishikari.`,
    `A wet canopy gives ${percent(intercepted)} of the basin's evapotranspiration.`,
    fit && `At ${fit.gauge}, over the ${fit.period}, this study's flow scores NSE ${fixed(fit.of("nse"), 2)}.`,
  );
}

export function balanceBesidePaper({ catchments, paper }: ColdReport): HTMLElement {
  const rivers = [...catchments, ...paper.map((row) => ({ ...row, river: `${row.river} (paper)` }))];
  const lines: [label: string, value: (row: CatchmentBalance) => number | undefined, digits?: number][] = [
    ["Area (km²)", (row) => row.area_km2],
    ["Mean height (m)", (row) => row.elevation_m],
    ["Forest (%)", (row) => row.forest_pct],
    ["Temperature (°C)", (row) => row.temperature_c, 1],
    ["Wind at 2 m (m/s)", (row) => row.wind_ms, 1],
    ["Rain", (row) => row.rain_mm],
    ["Snowfall", (row) => row.snowfall_mm],
    ["Measured runoff", (row) => row.runoff_mm],
    ["ET, water balance", (row) => row.balance_et_mm],
    ["ET, two layers", (row) => row.model_et_mm],
    ["Two layers less balance", gapOf],
    ["ET, single layer", (row) => row.single_layer_et_mm],
  ];
  type Line = (typeof lines)[number];
  const columns = rivers.map(
    (river): TableColumn<Line> => ({
      heading: river.river,
      value: ([, value, digits = 0]) => Number((value(river) ?? Number.NaN).toFixed(digits)),
      format: (value) => fixed(value, Number.isInteger(value) ? 0 : 1),
    }),
  );
  const years = catchments.map(({ river, years: count = 0 }) => `${counted(count, "year")} at ${river}`).join(", ");
  return tableFigure(lines, [{ heading: "Catchment", value: ([label]) => label }, ...columns], {
    title: "Evapotranspiration against the water balance",
    text: `Water is in mm a year, and the two layers' ET is net of dew. ${years ? `The means cover ${years}.` : "This run has no whole year."} The paper's cover 1998 to 2001.`,
    answers: "Usutani's Table 4",
  });
}

export function evaporationByMonth(days: readonly Row[], width: number): HTMLElement {
  const months = range(12).flatMap((index) => {
    const own = days.filter(({ time }) => new Date(time).getUTCMonth() === index);
    const means = [...Object.keys(PARTS), "single_layer_mm"].map((name) => [
      name,
      (DAYS_PER_MONTH * sum(own, (day) => day[name])) / own.length,
    ]);
    return own.length > 0 ? [{ month: index + 1, ...Object.fromEntries(means) } as Row] : [];
  });
  const parts = Object.entries(PARTS).map(([name, colour]) => ({ name, colour, label: SIMULATED[name].label }));
  const title = (row: Row): string =>
    [...parts, { name: "single_layer_mm", label: "Single layer" }]
      .map(({ name, label }) => `${label} ${short(row[name])} mm`)
      .join("\n");
  const plot = Plot.plot({
    width: Math.min(width, MAX_WIDTH),
    height: 300,
    marginTop: 26,
    marginBottom: 40,
    style: PLOT_STYLE,
    ariaLabel: "Evapotranspiration by month",
    x: { type: "band", label: "Month" },
    y: { label: "Evapotranspiration (mm a month)", labelArrow: false, grid: true, nice: true },
    marks: [
      Plot.barY(
        parts.flatMap(({ name, colour }) => months.map((row) => ({ month: row.month, mm: row[name], colour }))),
        { x: "month", y: "mm", fill: "colour" },
      ),
      Plot.dot(months, { x: "month", y: "single_layer_mm", fill: "currentColor", r: 4 }),
      Plot.ruleY([0]),
      Plot.tip(months, Plot.pointerX({ x: "month", y: "single_layer_mm", title })),
    ],
  });
  const key = legend([
    ...parts.map(({ label, colour }) => ({ label, colour, sign: "area" as const })),
    { label: "Single layer, in all", colour: "var(--theme-foreground)", sign: "dot" },
  ]);
  const text = "Means over the basin. The bars are the two layers' parts, which leave out any flooded paddies.";
  return figure([key, plot], { title: "Evapotranspiration through the year", text }, () => months);
}
