import type { ParameterName } from "../model/basin/parameters.js";
import type { DateRange } from "./study.js";

/** What a study lets the what-if page change and show. */
export interface WhatIfReport {
  years: (DateRange & { canStart: boolean })[];
  reservoirs: number;
  districts: number;
  irrigates: boolean;
  hasPaddies: boolean;
  /** Whether stations give the potential evapotranspiration, which warming then leaves alone. */
  givenEt: boolean;
  /** Those that the run uses, and that no map replaces. */
  parameters: ParameterName[];
}
