/** What the page on cold regions is told. */
import type { ScoreRow } from "./study.js";

/** A column of Usutani's Table 4. Water is in mm a year. */
export interface CatchmentBalance
  extends Record<"area_km2" | "elevation_m" | "forest_pct" | "temperature_c" | "wind_ms", number>,
    Record<"rain_mm" | "snowfall_mm" | "runoff_mm" | "balance_et_mm" | "model_et_mm", number> {
  river: string;
  years?: number;
  single_layer_et_mm?: number;
}

export interface ColdReport {
  catchments: CatchmentBalance[];
  paper: CatchmentBalance[];
  depthSites: {
    id: string;
    name: string;
    elevationM: number;
    cellElevationM: number;
    nse: Record<"two_layer_m" | "single_layer_m", number>;
  }[];
  /** Of the heat balance that the study does not use. */
  otherScores: ScoreRow[];
  worstResidualWm2: number;
}
