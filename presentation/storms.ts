/** What the page on storms is told. */
import type { TerraceTables } from "../model/analysis/events/published.js";

export interface StormReport {
  stepMinutes: number;
  catchments: (Record<"id" | "name", string> & Omit<TerraceTables["areas"][number], "basin">)[];
  /** For each gauge with paddies, a wet storm and a dry one, under each share of abandonment. */
  abandonment: (Record<"gauge" | "start", string> &
    Record<"rain_mm" | "antecedent_mm" | "abandoned_pct" | "peak_m3s_km2", number>)[];
  thesis: TerraceTables;
}
