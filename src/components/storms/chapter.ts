import { median } from "d3";
import type { StormReport } from "../../presentation/storms.js";
import type { Summary } from "../../presentation/study.js";
import type { Row } from "../data.js";
import { finding } from "../figure.js";
import { counted, fixed } from "../format.js";

export type StormRow = Row & Record<"gauge" | "start" | "separation", string>;
export type Catchment = StormReport["catchments"][number];

/** What the storm page's figures share. */
export interface StormChapter {
  summary: Summary;
  report: StormReport;
  storms: readonly StormRow[];
}

/** In Yoshida's Fig. 6.13 the basins part once the week before has had this much rain. */
const WET_MM = 70;
const DRY_MM = 30;
export const BASIN_COLOURS = ["blue", "red", "green", "orange", "pink", "sky"].map((name) => `var(--${name})`);

export function colourOf({ report }: StormChapter, gauge: string): string {
  return BASIN_COLOURS[report.catchments.findIndex(({ id }) => id === gauge) % BASIN_COLOURS.length];
}

export function nameOf({ report }: StormChapter, gauge: string): string {
  return report.catchments.find(({ id }) => id === gauge)?.name ?? gauge;
}

/** The simulated peaks of the most abandoned catchment over those of the most cultivated, in the storms that both have. */
export function peakRatios({
  report,
  storms,
}: StormChapter): { abandoned: Catchment; cultivated: Catchment; wet: number[]; dry: number[] } | undefined {
  const most = (name: "abandoned_km2" | "cultivated_km2"): Catchment =>
    report.catchments.reduce((a, b) => (b[name] / b.area_km2 > a[name] / a.area_km2 ? b : a));
  const [abandoned, cultivated] = [most("abandoned_km2"), most("cultivated_km2")];
  if (abandoned === cultivated || abandoned.abandoned_km2 === 0) return undefined;
  const pairs = storms
    .filter(({ gauge }) => gauge === abandoned.id)
    .flatMap((storm) => {
      const other = storms.find(
        ({ gauge, start }) => gauge === cultivated.id && start.slice(0, 10) === storm.start.slice(0, 10),
      );
      return other
        ? [{ beforeMm: storm.antecedent_mm, ratio: storm.simulated_peak_m3s_km2 / other.simulated_peak_m3s_km2 }]
        : [];
    });
  const ratios = (test: (mm: number) => boolean): number[] =>
    pairs.filter(({ beforeMm }) => test(beforeMm)).map(({ ratio }) => ratio);
  return { abandoned, cultivated, wet: ratios((mm) => mm >= WET_MM), dry: ratios((mm) => mm < DRY_MM) };
}

export function stormFinding(chapter: StormChapter): HTMLElement {
  const { storms, report } = chapter;
  const errorPct = median(storms, (storm) => storm.relative_error_pct);
  const peaks = peakRatios(chapter);
  return finding(
    storms.length === 0
      ? "No storm reaches the thresholds."
      : `The gauges have ${counted(storms.length, "storm")} between them, each run in steps of ${report.stepMinutes} minutes.`,
    errorPct !== undefined && `Their median relative error is ${fixed(errorPct)} %.`,
    peaks &&
      peaks.wet.length * peaks.dry.length > 0 &&
      `For each km², ${peaks.abandoned.name} peaks ${fixed(median(peaks.wet), 2)} times as high as ${peaks.cultivated.name} after a week with ${WET_MM} mm or more, and ${fixed(median(peaks.dry), 2)} times after one with under ${DRY_MM} mm. These are medians of ${peaks.wet.length} and ${peaks.dry.length} simulated storms.`,
  );
}
