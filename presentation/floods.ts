/** What the page on floods is told. */
import type { RasterGrid } from "../model/terrain/geo/raster.js";
import type { NamedPlace, ScoreRow } from "./study.js";

export interface FloodReport {
  /** `grid` places the point's rows of the `plains` table, in degrees. `gauge` is one that stands at the point. */
  points: (NamedPlace & { areaKm2: number; grid: Omit<RasterGrid, "projection">; gauge?: string })[];
  unfloodedScores: ScoreRow[];
}
