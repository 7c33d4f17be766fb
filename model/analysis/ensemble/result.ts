/** An ensemble's results as plain rows. A number that is unknown is NaN. */
import type { Indicator, Regime } from "./indicators.js";

/** The names of what is left unchanged. */
export const BASE_SCENARIO = "base";
export const OBSERVED_CLIMATE = "observed";
export const OWN_PARAMETERS = "study";
/** The scenario of every point of the response surface. */
export const SURFACE_SCENARIO = "surface";
/** The place of an indicator of the whole basin. */
export const BASIN = "basin";

export interface MemberName {
  /** From 1, which is the study as it stands. */
  member: number;
  scenario: string;
  climate: string;
  parameter_set: string;
  /** The member that its changes are measured from, which may be itself. */
  baseline: number;
  /** Its point on the response surface, or NaN. */
  temperature_c: number;
  precipitation_pct: number;
}

export interface MemberRow extends MemberName {
  /** The first and the last day. */
  start: string;
  end: string;
}

export interface YearRow {
  member: number;
  indicator: Indicator;
  place: string;
  /** That which holds most of the water year, or in which a district's season starts. */
  year: number;
  value: number;
}

export interface MonthRow {
  member: number;
  indicator: Regime;
  place: string;
  /** 1 to 12. */
  month: number;
  value: number;
}

export interface SummaryRow {
  member: number;
  indicator: Indicator;
  place: string;
  /** Those that have a value. */
  years: number;
  mean: number;
  baseline_mean: number;
  change: number;
  /** NaN for a day or a share, and from a baseline of 0. */
  change_pct: number;
}

export interface ShortageRow {
  member: number;
  district: string;
  seasons: number;
  /** Exceeded in one season of ten. NaN with fewer than 9 seasons. */
  shortage_1_in_10_m3: number;
  shortage_1_in_10_pct: number;
  baseline_1_in_10_m3: number;
  baseline_1_in_10_pct: number;
  dry_1_in_10_ha_d: number;
  baseline_dry_1_in_10_ha_d: number;
}

/** A gauge's flow on each day under one scenario and climate. */
export interface Band {
  scenario: string;
  climate: string;
  gauge: string;
  /** The first day's first minute. */
  start: number;
  /** With the study's own parameters. */
  simulated_m3s: Float64Array;
  /** How many sets the manifest gives. The quantiles are over those, and NaN without any. */
  sets: number;
  p05_m3s: Float64Array;
  p50_m3s: Float64Array;
  p95_m3s: Float64Array;
}

export interface EnsembleResult {
  synthetic: boolean;
  /** The month, 10 or 4, on whose first day the water year opens. */
  waterYearMonth: number;
  members: MemberRow[];
  years: YearRow[];
  months: MonthRow[];
  summary: SummaryRow[];
  shortages: ShortageRow[];
  /** The base scenario's under the observed weather come first. The surface has none. */
  bands: Band[];
  /** What the study alone does not warn of. */
  warnings: string[];
}
