import type { MemberRow } from "../model/analysis/ensemble/result.js";
import type { Case } from "../model/analysis/scenario/cases.js";
import type { DateRange } from "./study.js";

/** What the page of scenarios knows besides its tables. */
export interface ScenarioReport {
  members: MemberRow[];
  cases: Case[];
  /** Sentences. */
  melt: string[];
  waterYearMonth: number;
  /** The names of those in the study, by id. An overlay may add others. */
  names: Record<"gauge" | "reservoir" | "district", [id: string, name: string][]>;
  /** Each has the file `band-INDEX.arrows`. */
  bands: { label: string; gauge: string; sets: number; period: DateRange }[];
  warnings: string[];
}
