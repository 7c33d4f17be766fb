import { PAPER_BASINS, type PaperBasin } from "../../presentation/claims.js";
import type { DateRange, Judged } from "../../presentation/study.js";
import type { Run } from "../results/run.js";
import { isScenario } from "../scenario/changes.js";
import type { Study } from "../study/settings.js";

export interface Evidence<Own extends Run = Run> {
  run: Own;
  /** The chapters' reports by their names, before anything is withheld. */
  reports: Record<string, unknown>;
}

export interface Measured {
  value: number;
  /** What it was computed from. It must quote no observation. */
  data: string;
  /** How this differs from what the paper did, if so much that the two cannot be compared. */
  unlike?: string;
}

export interface Claim<Own extends Run = Run>
  extends Pick<Judged, "claim" | "source" | "unit" | "digits" | "published" | "tolerance" | "theirData"> {
  /** What it holds for: the paper's own table, the method in any basin, or one real basin. */
  about: "table" | "method" | PaperBasin;
  atLeast?: boolean;
  /** Undefined, or NaN as the value, if the study lacks the input. */
  measure(evidence: Evidence<Own>): Measured | undefined;
}

function obstacle(
  { about }: Claim,
  { unlike }: Measured,
  study: Pick<Study, "synthetic" | "site" | "scenario">,
): string | undefined {
  if (about === "table" || about === "method") return unlike;
  if (isScenario(study)) return "This is a scenario, and the paper describes the basin as it was.";
  if (study.synthetic) return "These data are synthetic, so a match would be no evidence.";
  if (study.site?.same_basin !== about) return `The study does not say that it is of ${PAPER_BASINS[about]}.`;
  return unlike;
}

/** Judges the value as it is shown, so that a reader can check the verdict, and no score gives away an observation. */
export function judge(claim: Claim, measured: Measured, study: Pick<Study, "synthetic" | "site" | "scenario">): Judged {
  const { measure: _, about: __, atLeast = false, ...printed } = claim;
  const round = (value: number): number => Number(value.toFixed(claim.digits));
  const [ours, published] = [round(measured.value), round(claim.published)];
  const gap = round(ours - published);
  const isWithin = (atLeast ? -gap : Math.abs(gap)) <= claim.tolerance;
  const reason = obstacle(claim, measured, study);
  const distance = gap === 0 ? "the same" : `${Math.abs(gap).toFixed(claim.digits)} ${gap > 0 ? "higher" : "lower"}`;
  return {
    ...printed,
    published,
    ours,
    atLeast,
    ourData: measured.data,
    verdict: reason ? "not comparable" : isWithin ? "agrees" : "differs",
    reason: reason ?? `Ours is ${distance}.`,
  };
}

export function yearDates(year: number): DateRange {
  return { start: `${year}-01-01`, end: `${year}-12-31` };
}

export function mean(values: ArrayLike<number>): number {
  return Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;
}
