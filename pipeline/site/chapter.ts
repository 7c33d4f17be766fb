import type { Files, ResultTable } from "../results/table.js";
import type { Claim } from "../review/claim.js";

export type ObservedColumns = Record<string, string | readonly string[] | null>;

/** A page of the site, and what it loads. One that the study cannot support says what it `needs`. */
export interface Chapter {
  /** A file of `src/pages`. */
  page: string;
  title: string;
  question: string;
  needs?: string;
  tables?: Record<string, ResultTable>;
  /** Tables that hold one facility after another, with their number. A page fetches one as `NAME-INDEX.arrows`. */
  facilities?: Record<string, number>;
  json?: Record<string, unknown>;
  /** Files that the page fetches by name when it needs them, from `files` in `./results/<page>-files.js`. */
  onDemand?: Files;
  /**
   * For `site.withhold`, the kind of observation in each column of a table: one, one for each row, or null for none.
   * Any other column whose name begins with `observed_` counts as flow.
   */
  observed?: Record<string, ObservedColumns>;
  /** What the papers published on its subject, which the review judges. */
  claims?: readonly Claim[];
}
