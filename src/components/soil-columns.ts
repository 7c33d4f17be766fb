import type { Methods } from "../model/registry/methods.js";
import type { Summary } from "../model/report.js";
import { tableFigure } from "./figure.js";
import { type FlowRow, type HydrographOptions, hydrograph, OBSERVED_LINE, SIMULATED_LINE } from "./hydrograph.js";
import { headline, metricColumns } from "./scores.js";

export const SOIL_LABELS: Record<Methods["soil"], string> = { bypass: "Bypass column", published: "Published column" };

export function soilHydrograph(options: Omit<HydrographOptions, "caption">, other: readonly FlowRow[]): HTMLElement {
  const { methods, otherSoil } = options.summary;
  return hydrograph({
    ...options,
    flow: options.flow.map((row, i) => ({ ...row, other_m3s: other[i].simulated_m3s })),
    lines: [
      OBSERVED_LINE,
      { column: "other_m3s", label: SOIL_LABELS[otherSoil.soil], colour: "var(--green)" },
      { ...SIMULATED_LINE, label: `${SOIL_LABELS[methods.soil]} (this study)` },
    ],
    caption: {
      title: "The two soil columns",
      text: "Weather, snow and routing are the same in both runs.",
      answers: "Yoshida's Fig. 3.8",
    },
  });
}

export function soilScores(summary: Summary): HTMLElement | string {
  const { methods, otherSoil } = summary;
  const own = headline(summary);
  if (!own) return "";
  const runs = [
    { label: `${SOIL_LABELS[methods.soil]} (this study)`, fit: own },
    { label: SOIL_LABELS[otherSoil.soil], fit: headline(summary, otherSoil.scores) },
  ];
  type Item = (typeof runs)[number];
  return tableFigure(
    runs,
    [
      { heading: "Soil", value: (run: Item) => run.label },
      ...metricColumns<Item>((run, metric) => run.fit?.of(metric), ["nse", "kge", "pbias", "relative_error"]),
    ],
    {
      title: "Scores of the two columns",
      text: `${own.gauge}, over the ${own.period}. The second run has default soil parameters, so the table favours this study's column if that was calibrated.`,
    },
  );
}
