/** What a calibration records, and its page is told. */

import type { Axis } from "../model/analysis/calibration/axes.js";
import type { SearchPlan, Sensitivity } from "../model/analysis/calibration/calibrate.js";
import type { ObjectiveWeights } from "../model/analysis/calibration/objective.js";
import type { Parameters } from "../model/basin/parameters.js";
import type { DateRange } from "./study.js";

export interface CalibrationReport extends SearchPlan {
  format: "suiden-calibration";
  version: number;
  objective: ObjectiveWeights;
  period: DateRange;
  gauges: string[];
  efficiency: number;
  values: Partial<Parameters>;
  /** `start` and `value` are values or factors; the positions run from 0 to 1 between the bounds. */
  axes: (Axis &
    Record<"start" | "value" | "startPosition" | "position", number> & { atBound: "lower" | "upper" | null })[];
  /** Of every run, in order. */
  efficiencies: number[];
  sensitivity: Sensitivity[];
}
