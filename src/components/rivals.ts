/** The study's flow beside that of a run with another method. */
import type { ScoreRow, Summary } from "../presentation/study.js";
import { type Caption, remark, tableFigure } from "./figure.js";
import { type FlowRow, type HydrographOptions, hydrograph, OBSERVED_LINE, SIMULATED_LINE } from "./hydrograph.js";
import { headline, metricColumns } from "./scores.js";

export interface Rivals {
  /** What differs, and each run's name for it. */
  subject: string;
  own: string;
  other: string;
  otherScores: ScoreRow[];
}

export function rivalHydrograph(
  options: HydrographOptions,
  rivals: Rivals,
  otherFlow: readonly FlowRow[],
): HTMLElement {
  return hydrograph({
    ...options,
    flow: options.flow.map((row, i) => ({ ...row, other_m3s: otherFlow[i].simulated_m3s })),
    lines: [
      OBSERVED_LINE,
      { column: "other_m3s", label: rivals.other, colour: "var(--green)" },
      { ...SIMULATED_LINE, label: `${rivals.own} (this study)` },
    ],
  });
}

export function rivalScores(summary: Summary, rivals: Rivals, caption: Caption): HTMLElement {
  const own = headline(summary);
  if (!own) return remark("");
  const runs = [
    { label: `${rivals.own} (this study)`, fit: own },
    { label: rivals.other, fit: headline(summary, rivals.otherScores) },
  ];
  type Item = (typeof runs)[number];
  return tableFigure(
    runs,
    [
      { heading: rivals.subject, value: (run: Item) => run.label },
      ...metricColumns<Item>((run, metric) => run.fit?.of(metric), ["nse", "kge", "pbias", "relative_error"]),
    ],
    { ...caption, text: `${own.gauge}, over the ${own.period}. ${caption.text}` },
  );
}
