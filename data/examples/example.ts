import type { Parameters } from "../../model/registry/parameters.js";
import type { DateRange } from "../../model/report.js";

/** A synthetic study, as the ordinary files that a user would have. */
export interface Example {
  /** By path in the study's folder. */
  files: Record<string, string | Uint8Array>;
  /** The flow "records" are the model's own flow with other parameters, plus noise. */
  flow: { file: string; period: DateRange; parameters: Partial<Parameters>; seed: number };
}

/** Gives a table of `data/published` by its name. */
export type PublishedTable = (name: string) => Record<string, number>[];
