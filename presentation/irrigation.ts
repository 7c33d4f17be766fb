/** What the page on irrigation is told. */

import type { Scores } from "../model/analysis/scores.js";
import type { LonLat } from "../model/terrain/geo/earth.js";
import type { SeasonAccount } from "../model/works/irrigation/recorder.js";
import type { Omission } from "../model/works/irrigation/works.js";
import type { DateRange, NamedPlace } from "./study.js";

/** How a study's facilities lie on its cells, in the order of the result tables. */
export interface WorksLayout {
  approximate: boolean;
  reservoirs: (NamedPlace & { areaKm2: number; capacityM3: number; serves?: string })[];
  /** One outside the basin has no catchment. */
  weirs: (NamedPlace & { areaKm2?: number; district: string; capacityM3s?: number })[];
  districts: {
    id: string;
    name: string;
    /** In the order of service. */
    cells: number[];
    returns: number[];
    inflows: number[];
    paddyHa: number;
    outsideHa: number;
    canals: (readonly LonLat[])[];
  }[];
}

export interface IrrigationReport extends WorksLayout {
  /** As `MM-DD`. */
  season: DateRange;
  seasons: SeasonAccount[];
  /** Of each district over the rice seasons. A short day lacks over a hundredth of the plan; they are counted for a year. */
  means: Record<"intakeM3s" | "pondMm" | "shortagePct" | "shortDays", number | null>[];
  /** Over the rice season, of the study's run and of each experiment. */
  seasonScores: (Scores & { gauge: string; without: Omission | "none" })[];
  /** Yoshida's Table 3.1. */
  thesis: Record<string, number>[];
}
