/** What the page on irrigation is told. */

import type { Scores } from "../model/analysis/scores.js";
import type { LonLat } from "../model/terrain/geo/earth.js";
import type { Account } from "../model/works/irrigation/accounts.js";
import type { SeasonAccount } from "../model/works/irrigation/seasons.js";
import type { Omission } from "../model/works/irrigation/works.js";
import type { NamedPlace, ScoreRow } from "./study.js";

/** How a study's facilities lie on its cells, in the order of the result tables. */
export interface WorksLayout {
  approximate: boolean;
  /** All the farm ponds together. */
  ponds?: Record<"count" | "capacityM3" | "catchmentKm2" | "servedHa", number>;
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

/** A season without the terms of its balance, other than its rain. */
export type ShownSeason = Omit<SeasonAccount, Exclude<keyof Account, "precipitation_mm">>;

export interface IrrigationReport extends WorksLayout {
  demand: "planned" | "crop";
  releases: "next_day" | "on_time";
  lostAfterD: number;
  /** Whether the paddies are those of the HRU model, and not Yoshida's ponds. */
  unitPaddies: boolean;
  seasons: ShownSeason[];
  /** Of each district, over its seasons. */
  pondMm: (number | null)[];
  operationScores: (Omit<ScoreRow, "gauge"> & { facility: string; record: string; imposed: boolean })[];
  /** Over the rice season, of the study's run and of each experiment. */
  seasonScores: (Scores & { gauge: string; without: Omission | "none" })[];
  /** Yoshida's Table 3.1. */
  thesis: Record<string, number>[];
}
