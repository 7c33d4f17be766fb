import type { Parameters } from "../../model/basin/parameters.js";
import type { ParameterMaps } from "../../model/surface/snow/snow.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { LonLat } from "../../model/terrain/geo/earth.js";
import type { DateRange } from "../../presentation/study.js";

/** By path in the study's folder. */
type Files = Record<string, string | Uint8Array>;

/** Each step of a run: by gauge, by reservoir, and at each snow site. */
export type Simulated = {
  date: string;
  dischargeM3s: Record<string, number>;
  /** NaN unless the model gives it. */
  sedimentT: Record<string, number>;
  storageM3: Record<string, number>;
  snowMm: number[];
  /** NaN unless the model gives it. */
  snowDepthM: number[];
  /** At each flood point, or NaN between floods. */
  floodM: number[];
  /** 1 for each cell that has snow, if there are snow sites. */
  white: Uint8Array;
}[];

/** A synthetic study, as the ordinary files that a user would have. */
export interface Example {
  files: Files;
  /** Its "records" are the model's own results with other parameters, plus noise. */
  records: {
    period: DateRange & { warmup_years?: number };
    /** A day unless set. */
    stepMinutes?: number;
    parameters: Partial<Parameters>;
    parameterMaps?(cells: Cells): ParameterMaps;
    snowSites?: LonLat[];
    write(days: Simulated, cells: Cells): Files;
  };
}

/** Gives a table of `data/published` by its name. */
export type PublishedTable = (name: string) => Record<string, number>[];
