import { html } from "htl";
import { FAIR_DAYS, type PaddyFindings, type PaddyMethod } from "../../model/analysis/paddy-findings.js";
import { ARATA } from "../../presentation/claims.js";
import type { PaddyReport } from "../../presentation/paddy-methods.js";
import type { Summary } from "../../presentation/study.js";
import type { Row } from "../data.js";
import { finding, tableFigure } from "../figure.js";
import { capitalised, fixed, LAND_USE_LABELS, percent, short } from "../format.js";

export type Day = Row & { time: number };

export interface PaddyChapter {
  summary: Summary;
  report: PaddyReport;
  /** The mean over the cultivated paddies on each day. */
  days: Record<PaddyMethod, Day[]>;
}

export const METHOD_STYLES: Record<PaddyMethod, { label: string; colour: string }> = {
  module: { label: "Paddy module", colour: "var(--red)" },
  pothole: { label: "Pothole", colour: "var(--sky)" },
  curve_number: { label: "Curve number", colour: "var(--green)" },
};

export const NO_PADDIES = "The basin has no cultivated paddy, so the three methods are the same.";

export function findingsFor({ methods }: PaddyReport, wanted: PaddyMethod): PaddyFindings {
  return (methods.find(({ method }) => method === wanted) ?? methods[0]).findings;
}

export function paddyFinding({ summary, report }: PaddyChapter): HTMLElement {
  if (!report.hasPaddies) return finding(NO_PADDIES);
  const [module, pothole, curve] = (Object.keys(METHOD_STYLES) as PaddyMethod[]).map((method) =>
    findingsFor(report, method),
  );
  return finding(
    `Paddies cover ${percent(report.paddyShare)} of the basin.`,
    module.percolatingShare !== null &&
      `The paddy module percolates on ${percent(module.percolatingShare)} of their ponded days, and the pothole method on ${percent(pothole.percolatingShare)}.`,
    curve.fairPercolatingShare !== null &&
      `The curve number percolates on ${percent(curve.percolatingShare)} of them, but on ${percent(curve.fairPercolatingShare)} after ${FAIR_DAYS} days without rain.`,
    module.percolationMm !== null &&
      `At ${short(summary.parameters.potential_percolation_mm_d)} mm/d the module loses ${fixed(module.percolationMm)} mm in a rice season. The thesis has ${fixed(ARATA.season.percolationMm)} mm at 20 mm/d, and measured ${fixed(ARATA.measuredPercolationMm)} mm in one field.`,
  );
}

export function coverTable({ summary, report }: PaddyChapter): HTMLElement {
  const labels = new Map(Object.entries(LAND_USE_LABELS));
  return tableFigure(
    report.covers,
    [
      { heading: "Cover", value: ({ cover }) => labels.get(cover) ?? capitalised(cover) },
      { heading: "Soils", value: ({ soils }) => soils.join(", ") },
      { heading: "Units", value: ({ units }) => units, format: fixed },
      { heading: "Area (ha)", value: ({ areaHa }) => areaHa, format: short },
      { heading: "Share (%)", value: ({ areaHa }) => areaHa / summary.areaKm2, format: (pct) => fixed(pct, 1) },
      { heading: "Curve number", value: ({ curveNumber }) => curveNumber, format: fixed },
    ],
    {
      title: "Covers",
      text: "Curve numbers are those before their factor.",
      answers: "Sakaguchi's Tables 2.5 and 2.6",
    },
  );
}

export function soilTable(layers: readonly (Row & { soil: string })[]): HTMLElement {
  const columns = {
    depth_mm: "Bottom (mm)",
    bulk_density_g_cm3: "Density (g/cm³)",
    available_water: "Available water",
    conductivity_mm_h: "Conductivity (mm/h)",
    clay_pct: "Clay (%)",
    silt_pct: "Silt (%)",
    sand_pct: "Sand (%)",
    erodibility: "Erodibility",
  };
  const table = tableFigure(
    layers,
    [
      { heading: "Soil", value: ({ soil }) => soil },
      ...Object.entries(columns).map(([name, heading]) => ({ heading, value: (row: Row) => row[name], format: short })),
    ],
    {
      title: "Soils",
      text: "As the model takes them, after any conversion of texture or fit of a retention curve.",
      answers: "Sakaguchi's Tables 2.4 and 3.5",
    },
  );
  return html`<details><summary>The soils, layer by layer</summary>${table}</details>`;
}
