import * as Plot from "@observablehq/plot";
import { groups, sum } from "d3";
import { METRICS } from "../../model/analysis/scores.js";
import { SEKI_SNOW } from "../../presentation/claims.js";
import { meltSeasons } from "../../presentation/snow-checks.js";
import { choice, gaugeChoice, typicalYear } from "../controls.js";
import { figure, legend, MAX_WIDTH, remark, scatterFrame, tableFigure, withControls } from "../figure.js";
import { fixed, percent, short, withUnit } from "../format.js";
import { type FlowRow, hydrograph } from "../hydrograph.js";
import type { SnowChapter, TimedRow } from "./chapter.js";

const DAYS_PER_MONTH = 365.25 / 12;

export function meltHydrograph(chapter: SnowChapter, flow: readonly FlowRow[], width: number): HTMLElement {
  const { summary, basin } = chapter;
  const caption = {
    title: "Flow in the snow season",
    text: "Flow falls while snow gathers, and peaks without rain as it melts.",
    answers: "Yoshida's Figs. 4.13 and 4.14",
  };
  const seasons = meltSeasons(summary.period, chapter.cells[0].lat);
  const typical = seasons.has(typicalYear(summary)) ? typicalYear(summary) : [...seasons.keys()].at(-1);
  const rain = basin.map(({ time, rain_mm, snowfall_mm }) => ({ time, rain_mm, snowfall_mm }));
  return hydrograph({ summary, flow, rain, width, caption, dates: choice(caption.title, "Season", seasons, typical) });
}

export function meltSeasonScores(chapter: SnowChapter): HTMLElement {
  if (chapter.summary.scores.length === 0) return remark("");
  const gauge = gaugeChoice("snow seasons", chapter.summary);
  return withControls([gauge], () => {
    const seasons = chapter.report.seasonScores.filter((row) => row.gauge === gauge.value.id);
    const columns = (["nse", "pbias", "relative_error", "chi_square"] as const).map((metric) => ({
      heading: withUnit(METRICS[metric]),
      value: (row: (typeof seasons)[number]) => row[metric],
      format: (value: number) => fixed(value, metric === "nse" ? 3 : 1),
    }));
    return tableFigure(seasons, [{ heading: "Season", value: ({ season }) => season }, ...columns], {
      title: "Scores of the snow seasons",
      text: `At ${gauge.value.name}. The thesis has relative errors of ${SEKI_SNOW.seasons.map((own) => `${own.relativeErrorPct} % in ${own.year}`).join(" and ")}, and χ² errors of ${SEKI_SNOW.seasons.map((own) => own.chiSquareM3s).join(" and ")} m³/s.`,
    });
  });
}

/** Each calendar month's mean depths, and melt as a share of the flow (Yoshida 4.4.3). */
export function meltByMonth(
  basin: readonly TimedRow[],
  stepMinutes: number,
): Record<"month" | "melt_mm" | "rain_mm" | "flow_mm" | "melt_share", number>[] {
  // A step within a day is stamped with its end.
  const monthOf = ({ time }: TimedRow): number => new Date(time - (stepMinutes < 1440 ? 1 : 0)).getUTCMonth() + 1;
  return groups(basin, monthOf)
    .sort(([a], [b]) => a - b)
    .map(([month, steps]) => {
      const [melt_mm, rain_mm, flow_mm] = ["melt_mm", "rain_mm", "outflow_mm"].map(
        (name) => (DAYS_PER_MONTH * (1440 / stepMinutes) * sum(steps, (step) => step[name])) / steps.length,
      );
      return { month, melt_mm, rain_mm, flow_mm, melt_share: flow_mm > 0 ? melt_mm / flow_mm : Number.NaN };
    });
}

export function meltShareChart({ basin, summary }: SnowChapter, width: number): HTMLElement {
  const months = meltByMonth(basin, summary.stepMinutes);
  type Month = (typeof months)[number];
  const parts = [
    { label: "Melt", name: "melt_mm", colour: "var(--sky)" },
    { label: "Rain", name: "rain_mm", colour: "var(--blue)" },
  ] as const;
  const title = (row: Month): string =>
    `Melt ${short(row.melt_mm)} mm\nRain ${short(row.rain_mm)} mm\nFlow ${short(row.flow_mm)} mm\nMelt is ${percent(row.melt_mm / (row.melt_mm + row.rain_mm))} of melt and rain`;
  const plot = Plot.plot({
    ...scatterFrame(Math.min(width, MAX_WIDTH), 320, "Melt, rain and flow by month"),
    marginTop: 40,
    x: { type: "band", label: "Month" },
    y: { label: "Water (mm a month)", labelArrow: false, grid: true, nice: true },
    marks: [
      Plot.barY(
        parts.flatMap(({ name, colour }) => months.map((row) => ({ month: row.month, mm: row[name], colour }))),
        { x: "month", y: "mm", fill: "colour" },
      ),
      Plot.dot(months, { x: "month", y: "flow_mm", fill: "currentColor", stroke: "var(--theme-background)", r: 4.5 }),
      Plot.text(
        months.filter((row) => row.melt_share >= 0.005),
        {
          x: "month",
          y: (row: Month) => Math.max(row.flow_mm, row.melt_mm + row.rain_mm),
          text: (row: Month) => (width < 500 ? fixed(100 * row.melt_share) : percent(row.melt_share)),
          dy: -12,
        },
      ),
      Plot.ruleY([0]),
      Plot.tip(months, Plot.pointerX({ x: "month", y: "flow_mm", title })),
    ],
  });
  const key = legend([
    ...parts.map(({ label, colour }) => ({ label, colour, sign: "area" as const })),
    { label: "Simulated flow", colour: "var(--theme-foreground)", sign: "dot" },
  ]);
  const text = `The figures are each month's melt in per cent of its flow, over the whole basin. They pass 100 while the ground stores melt. The thesis has ${SEKI_SNOW.melt.map(({ pct, name }) => `${pct} % in ${name}`).join(", ")}.`;
  return figure([key, plot], { title: "Melt's share of the flow", text }, () => months);
}
