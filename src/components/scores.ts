import { METRICS, type Metric } from "../model/analysis/scores.js";
import type { ScoreRow, Summary } from "../presentation/study.js";
import { mainGauge } from "./controls.js";
import { type Caption, remark, type TableColumn, tableFigure } from "./figure.js";
import { capitalised, fixed, short, withUnit } from "./format.js";

export function scoreOf(
  scores: readonly ScoreRow[],
  gauge: string,
  period: string,
  metric: Metric,
): number | undefined {
  return scores.find((row) => row.gauge === gauge && row.period === period && row.metric === metric)?.value;
}

/** The main gauge's scores in the period that tests the model best, or undefined if it has none. */
export function headline(
  summary: Summary,
  scores = summary.scores,
): { gauge: string; period: string; of(metric: Metric): number | undefined } | undefined {
  const { id, name } = mainGauge(summary);
  const period = ["validation", "all"].find((candidate) => scoreOf(scores, id, candidate, "nse") !== undefined);
  return period
    ? {
        gauge: name,
        period: period === "all" ? "whole run" : "validation period",
        of: (metric) => scoreOf(scores, id, period, metric),
      }
    : undefined;
}

export function metricColumns<Item>(
  valueFor: (item: Item, metric: Metric) => number | undefined,
  metrics = Object.keys(METRICS) as Metric[],
): TableColumn<Item>[] {
  return metrics.map((metric) => {
    const { unit } = METRICS[metric];
    return {
      heading: withUnit(METRICS[metric]),
      value: (item) => valueFor(item, metric),
      format: (value) => (unit === "m³/s" ? short(value) : fixed(value, unit ? 1 : 3)),
    };
  });
}

export function scoreTable({ scores, gauges }: Summary, caption: Caption): HTMLElement {
  if (scores.length === 0) return remark("The study has no flow records, so there is nothing to score.");
  const columns: TableColumn<ScoreRow>[] = [
    { heading: "Gauge", value: (row) => gauges.find(({ id }) => id === row.gauge)?.name },
    { heading: "Period", value: (row) => capitalised(row.period) },
    ...metricColumns<ScoreRow>((row, metric) => scoreOf(scores, row.gauge, row.period, metric)),
  ];
  return tableFigure(
    scores.filter(({ metric }) => metric === "nse"),
    columns,
    caption,
  );
}
