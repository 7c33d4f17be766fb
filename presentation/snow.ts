/** What the page on snow is told. */
import type { Scores } from "../model/analysis/scores.js";

/** The dates and names behind the snow page's tables. */
export interface SnowReport {
  /** The days with a map of the snow's water, and those with one of an image. */
  frames: string[];
  images: string[];
  zones: string[];
  /** The parameters that vary by cell. */
  mapped: string[];
  /** Scored beforehand, since a site may withhold the records. */
  seasonScores: (Scores & Record<"gauge" | "season", string>)[];
  /** Of all surveys, and then of each zone if there are several. A survey outside every zone has an empty one. */
  surveyScores: { zone?: string; count: number; matchedShare: number; meanErrorMm: number }[];
}
