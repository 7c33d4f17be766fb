import { z } from "zod";
import { MAX_RUNS, MAX_SEED, SEARCH_METHODS } from "../../model/analysis/calibration/searches.js";
import type { Warn } from "../../model/core/errors.js";
import { type Calibrated, calibrateStudy, type Watcher } from "../calibration/calibrate.js";
import type { WholePrepared, WholeStudy } from "../features.js";
import { type Inspection, inspect, prepare } from "../prepare/prepare.js";
import { checkPublishable } from "../results/folder.js";
import { RESULTS } from "../results/kind.js";
import { runStudy } from "../run.js";
import { refuseScenario } from "../scenario/changes.js";
import { parameterValues } from "../study/schema.js";
import { readStudy } from "../study/study.js";
import { validate } from "../study/validate.js";
import { RunResult } from "./result.js";
import type { CalibrateOptions, RunOptions, Study, StudyKeys } from "./types.js";

const opening = z.strictObject({
  location: z.string(),
  keys: z.record(z.string(), z.unknown()).optional(),
  options: z.strictObject({ warn: z.function().optional() }),
});
const running = z.strictObject({ parameters: z.unknown().optional() });
const calibrating = running.extend({
  runs: z.int().min(1).max(MAX_RUNS).optional(),
  method: z.enum(SEARCH_METHODS).optional(),
  seed: z.int().min(0).max(MAX_SEED).optional(),
  workers: z.int().min(1).max(256).optional(),
  out: z.string().optional(),
});

/** What the library and the commands share. Each call reads the files anew, and the cache spares what has not changed. */
export class OpenStudy implements Study {
  readonly name: string;
  readonly settings: WholeStudy;
  private readonly warn: Warn;

  constructor(
    private readonly location: string,
    private readonly keys: StudyKeys | undefined,
    options: { warn?: Warn },
  ) {
    validate(opening, { location, keys, options }, () => "openStudy");
    this.keys = structuredClone(keys);
    this.settings = this.read({});
    this.name = this.settings.name;
    const { warn = (message) => console.warn(`Warning: ${message}`) } = options;
    const told = new Set<string>();
    this.warn = (message) => {
      if (!told.has(message)) warn(message);
      told.add(message);
    };
  }

  inspect(): Promise<Inspection> {
    return inspect(this.read({}));
  }

  async check(): Promise<{ problems: string[]; warnings: string[] }> {
    const { problems, warnings } = (await this.inspect()).findings;
    return { problems, warnings };
  }

  prepare(options: RunOptions = {}): Promise<WholePrepared> {
    return prepare(this.read(options), this.warn);
  }

  async run(options: RunOptions = {}): Promise<RunResult> {
    validate(running, options, () => "The options of run");
    return this.told(new RunResult(await runStudy(await this.prepare(options))));
  }

  async calibrate(options: CalibrateOptions = {}, watcher: Watcher = {}): Promise<Calibrated> {
    validate(calibrating, options, () => "The options of calibrate");
    refuseScenario(this.read(options), "calibrate");
    const prepared = await this.prepare(options);
    if (options.out !== undefined) await checkPublishable(options.out, RESULTS);
    return this.told(await calibrateStudy(prepared, options, this.warn, watcher));
  }

  private read({ parameters }: RunOptions): WholeStudy {
    const isValues = parameters !== undefined && typeof parameters !== "string";
    const given = isValues ? validate(parameterValues, parameters, () => "The parameters given") : parameters;
    return readStudy(this.location, given, undefined, this.keys);
  }

  private told<Own extends RunResult>(result: Own): Own {
    for (const message of result.warnings) this.warn(message);
    return result;
  }
}
