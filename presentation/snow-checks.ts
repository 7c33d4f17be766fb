/** How Yoshida's chapter 4 sets a snow model against surveys and flow. */
import type { DateRange } from "./study.js";

/** The band within which 4.4.2 counts a survey as matched. */
export const SURVEY_BAND_MM = 200;

type Weighed = Record<"observed_swe_mm" | "simulated_swe_mm", number>;

export function surveyErrorMm(survey: Weighed): number {
  return survey.simulated_swe_mm - survey.observed_swe_mm;
}

export function matchedShare(surveys: readonly Weighed[]): number {
  return surveys.filter((survey) => Math.abs(surveyErrorMm(survey)) <= SURVEY_BAND_MM).length / surveys.length;
}

/** By least squares, in mm for each metre (4.3.2.2). */
export function gradientOf(samples: readonly Record<"elevation_m" | "swe_mm", number>[]): number {
  const middleM = samples.reduce((sum, sample) => sum + sample.elevation_m, 0) / samples.length;
  let [spread, cross] = [0, 0];
  for (const { elevation_m, swe_mm } of samples) {
    spread += (elevation_m - middleM) ** 2;
    cross += (elevation_m - middleM) * swe_mm;
  }
  return spread > 0 ? cross / spread : Number.NaN;
}

/** December to May, as in 4.4.3, or June to November south of the equator. Named by the year of the melt. */
export function meltSeasons(period: DateRange, lat: number): Map<string, DateRange> {
  const seasons = new Map<string, DateRange>();
  for (let year = Number(period.start.slice(0, 4)); year <= Number(period.end.slice(0, 4)); year++) {
    const [start, end] = lat >= 0 ? [`${year - 1}-12-01`, `${year}-05-31`] : [`${year}-06-01`, `${year}-11-30`];
    if (start >= period.start && end <= period.end) seasons.set(String(year), { start, end });
  }
  return seasons.size > 0 ? seasons : seasons.set("Whole run", period);
}
