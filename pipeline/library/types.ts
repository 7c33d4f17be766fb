/** What `suiden` promises to programs. It names no inner type, so that those stay free to change. */
import type { Dictionary, Float64, Int32, Table, TimestampMillisecond, Utf8 } from "apache-arrow";
import type { Parameters } from "../../model/basin/parameters.js";

type Text<Name extends string> = Record<Name, Dictionary<Utf8, Int32>>;
type Numbers<Name extends string> = Record<Name, Float64>;
type Timed = { time: TimestampMillisecond };

/** The tables that every run has. The variables in three of them depend on the model. */
export interface ResultTables {
  flow: Text<"gauge"> & Timed & Numbers<"simulated_m3s" | "observed_m3s">;
  scores: Text<"gauge" | "period" | "metric"> & Numbers<"value">;
  parameters: Text<"name" | "unit"> & Numbers<"value">;
  balance: { year: Int32 } & Numbers<`${string}_mm`>;
  basin: Timed & Numbers<`${string}_${string}`>;
  cells: Record<"cell" | "downstream", Int32> &
    Text<"square"> &
    Numbers<"lon" | "lat" | "slope" | `${string}_${string}`>;
}

/** Any keys of a study file. Groups merge with the file's, null removes a key, and paths start at the study's folder. */
export type StudyKeys = Record<string, unknown>;

export interface OpenOptions {
  /** Is told each warning once. The default prints it to standard error. */
  warn?: (message: string) => void;
}

export interface RunOptions {
  /** Values, or the path of a parameter file, which overlay the study's. */
  parameters?: Partial<Parameters> | string;
}

export interface CalibrateOptions extends RunOptions {
  runs?: number;
  method?: "cma-es" | "dds" | "sce-ua";
  seed?: number;
  workers?: number;
  /** Writes the result to this folder. Progress is kept beside it, so that an interrupted search goes on. */
  out?: string;
}

export interface Result {
  readonly parameters: Parameters;
  readonly warnings: readonly string[];
  readonly tableNames: readonly string[];
  table<Name extends keyof ResultTables>(name: Name): Table<ResultTables[Name]>;
  table(name: string): Table;
  /** Writes the folder that the command would, whole or not at all. */
  write(folder: string): Promise<void>;
}

export interface Calibration extends Result {
  /** The values that the search found. */
  readonly fitted: Partial<Parameters>;
  /** The objective's value. 1 is a perfect fit. */
  readonly efficiency: number;
}

export interface Study {
  readonly name: string;
  /** Reads every file and simulates nothing. The study can run if there are no problems. */
  check(): Promise<{ problems: string[]; warnings: string[] }>;
  run(options?: RunOptions): Promise<Result>;
  calibrate(options?: CalibrateOptions): Promise<Calibration>;
}
