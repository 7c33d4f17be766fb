import * as Plot from "@observablehq/plot";
import { sum } from "d3";
import { SIMULATED } from "../model/basin/simulated.js";
import type { Summary } from "../presentation/study.js";
import { daysOf, yearsOf } from "./data.js";
import { figure, legend, MAX_WIDTH, PLOT_STYLE, tableFigure } from "./figure.js";
import { fixed } from "./format.js";

const COLOURS: Record<string, string> = {
  precipitation_mm: "var(--blue)",
  precipitation_correction_mm: "var(--sky)",
  condensation_mm: "#1b7f79",
  evapotranspiration_mm: "var(--green)",
  outflow_mm: "var(--red)",
  groundwater_outflow_mm: "var(--orange)",
  deep_exchange_mm: "var(--pink)",
  transfer_in_mm: "#6a3d9a",
  transfer_out_mm: "#b294d4",
  municipal_supply_mm: "#8c6d31",
  reservoir_evaporation_mm: "var(--sky)",
};

/** What a total over the run is divided by, and its name. Less than a year says nothing about a year. */
export function yearsOfRun({ period }: Summary): { years: number; words: string; per: string } {
  const days = daysOf(period);
  return days < 365
    ? { years: 1, words: `in ${days} days`, per: ` in ${days} days` }
    : { years: days / 365.25, words: "a year", per: "/year" };
}

/** A term's mean over the run in mm a year, or its total over a shorter run. */
export function perYear(summary: Summary, name: string): number {
  return sum(summary.balance, (year) => year[name]) / yearsOfRun(summary).years;
}

/** The terms that reach half a millimetre in some year, signed as they add to the basin or take from it. */
function termsOf({ balance }: Summary): { name: string; label: string; sign: number; colour: string }[] {
  const fluxes = Object.entries(SIMULATED).flatMap(([name, spec]) =>
    spec.role === "flux" && spec.boundary
      ? [{ name, label: spec.label, sign: spec.boundary === "in" ? 1 : -1, colour: COLOURS[name] }]
      : [],
  );
  const storage = { name: "storage_change_mm", label: "Change in storage", sign: -1, colour: "var(--grey)" };
  return [...fluxes, storage].filter(({ name }) => balance.some((year) => Math.abs(year[name]) >= 0.5));
}

function partYears({ period }: Summary): string[] {
  return [...yearsOf(period)].filter(([, dates]) => daysOf(dates) < 365).map(([year]) => year);
}

export function balanceChart(summary: Summary, width: number): HTMLElement {
  const terms = termsOf(summary);
  const bars = summary.balance.flatMap((year) =>
    terms.map((term) => ({ ...term, year: year.year, mm: year[term.name] })),
  );
  const plotWidth = Math.min(width, MAX_WIDTH, 200 + 90 * summary.balance.length);
  const every = Math.ceil((45 * summary.balance.length) / (plotWidth - 60));
  const plot = Plot.plot({
    width: plotWidth,
    height: 320,
    marginLeft: 54,
    marginTop: 26,
    style: PLOT_STYLE,
    ariaLabel: "Yearly water balance",
    x: {
      type: "band",
      label: null,
      tickFormat: "d",
      ticks: summary.balance.map(({ year }) => year).filter((_, i) => i % every === 0),
    },
    y: { grid: true, label: "In (+) and out (−), mm", labelArrow: false, nice: true },
    marks: [
      Plot.barY(bars, {
        x: "year",
        y: (bar) => bar.sign * bar.mm,
        fill: "colour",
        title: (bar) => `${bar.year}\n${bar.label} ${fixed(bar.mm)} mm`,
        tip: true,
      }),
      Plot.ruleY([0]),
    ],
  });
  const partial = partYears(summary);
  const text = `What enters the basin stands above the line; what leaves it or goes into storage hangs below.${partial.length > 0 ? ` The run covers only part of ${partial.join(" and ")}.` : ""}`;
  return figure(
    [legend(terms.map((term) => ({ ...term, sign: "area" }))), plot],
    { title: "Yearly water balance", text },
    () => summary.balance,
  );
}

export function balanceTable(summary: Summary): HTMLElement {
  return tableFigure(
    summary.balance,
    [
      { heading: "Year", value: (year) => String(year.year) },
      ...termsOf(summary).map(({ name, label }) => ({
        heading: `${label} (mm)`,
        value: (year: Record<string, number>) => year[name],
        format: (mm: number) => fixed(mm),
      })),
      {
        heading: "Residual (mm)",
        value: (year) => year.residual_mm,
        format: (mm) => mm.toExponential(0).replaceAll("-", "−"),
      },
    ],
    {
      title: "The balance in numbers",
      text: "Every flux and every store is summed on its own, so the residual is a real check: it shows rounding error alone.",
    },
  );
}
