/** Yoshida's Tables 6.2 to 6.4, analysed again. Each has a row for a storm in a basin. */

import { average } from "../../core/sums.js";
import { retentionEnvelope, retentionMm } from "./analyse.js";
import { peakCoefficient } from "./peak.js";

export const TEST_BASINS = ["cultivated", "abandoned", "forest"] as const;
export type TestBasin = (typeof TEST_BASINS)[number];

type Rows<Column extends string> = (Record<"storm" | Column, number> & { basin: TestBasin })[];

export interface TerraceTables {
  areas: (Record<"area_km2" | "cultivated_km2" | "abandoned_km2" | "forest_km2", number> & { basin: TestBasin })[];
  storms: Rows<"antecedent_mm" | "rain_mm" | "runoff_ratio_pct" | "intensity_mm_h" | "peak_mm_10min">;
  peaks: Rows<"concentration_min" | "mean_rain_mm_h" | "peak_m3s_km2" | "effective_rain_mm_h" | "peak_coefficient">;
  runs: Rows<"observed_peak_mm_10min" | "simulated_peak_mm_10min" | "relative_error_pct">;
}

/** 6.5.2 calls a storm large from this peak on. */
const LARGE_PEAK_MM_10MIN = 0.5;

/** The storm in which the abandoned basin's runoff ratio most exceeds the cultivated one's, in percentage points. */
export function largestRatioGap({ storms }: TerraceTables): { storm: number; points: number } {
  const ratio = (storm: number, basin: TestBasin): number =>
    storms.find((row) => row.storm === storm && row.basin === basin)?.runoff_ratio_pct ?? Number.NaN;
  return storms
    .map(({ storm }) => ({ storm, points: ratio(storm, "abandoned") - ratio(storm, "cultivated") }))
    .reduce((largest, gap) => (gap.points > largest.points ? gap : largest), {
      storm: 0,
      points: Number.NEGATIVE_INFINITY,
    });
}

export function basinFigures(
  { storms, peaks, runs }: TerraceTables,
  basin: TestBasin,
): Record<"storms" | "greatestRetentionMm" | "greatestPeakCoefficient" | "errorPct" | "largeErrorPct", number> {
  const own = <Row extends { basin: TestBasin }>(rows: readonly Row[]): Row[] =>
    rows.filter((row) => row.basin === basin);
  const envelope = retentionEnvelope(
    own(storms).map((row) => [row.rain_mm, retentionMm(row.rain_mm, row.runoff_ratio_pct)]),
  );
  const coefficients = own(peaks).map((row) => peakCoefficient(row.peak_m3s_km2, row.mean_rain_mm_h));
  const large = own(runs).filter((row) => row.observed_peak_mm_10min >= LARGE_PEAK_MM_10MIN);
  return {
    storms: own(storms).length,
    greatestRetentionMm: envelope[envelope.length - 1][1],
    greatestPeakCoefficient: coefficients.length > 0 ? Math.max(...coefficients) : Number.NaN,
    errorPct: average(own(runs).map((row) => row.relative_error_pct)),
    largeErrorPct: average(large.map((row) => row.relative_error_pct)),
  };
}
