import type { Sensitivity } from "../model/analysis/calibration/calibrate.js";
import type { PaddyFindings, PaddyMethod } from "../model/analysis/paddy-findings.js";
import type { YearBalance } from "../model/core/balance.js";
import type { Spread } from "../model/land/hru/assemble.js";
import type { DateRange, ScoreRow } from "./study.js";

/** A run with one parameter changed. NSE is that of the main gauge, and NaN without records. */
export interface Trial {
  value: number;
  nse: number;
  flowM3: number;
  percolationMm: number;
}

/** What the page on paddy methods shows beside its tables. */
export interface PaddyReport {
  own: PaddyMethod;
  hasPaddies: boolean;
  paddyShare: number;
  hasDeliveries: boolean;
  methods: { method: PaddyMethod; findings: PaddyFindings; scores: ScoreRow[]; sedimentScores: ScoreRow[] }[];
  /** The days that the trials and the ranking cover, and the gauge that scores the trials. */
  trialDates: DateRange;
  trialGauge: string;
  percolationTrials: Trial[];
  airTrials: Trial[];
  sensitivity: Sensitivity[];
  /** The study's own, or one that is tried. */
  spread: Spread & { isOwn: boolean };
  loadBalances: Partial<Record<"sediment" | "nitrate", YearBalance[]>>;
  covers: { cover: string; units: number; areaHa: number; curveNumber: number; soils: string[] }[];
}
