import { type Table, tableFromIPC } from "apache-arrow";
import type { Parameters } from "../../model/basin/parameters.js";
import { InputError } from "../../model/core/errors.js";
import { tablesOf } from "../results/columns.js";
import type { Run } from "../results/run.js";
import { type Files, type ResultTable, toArrow } from "../results/table.js";
import { RESULT_TABLES, writeResults } from "../results/write.js";
import type { Result } from "./types.js";

/** What a calibration adds to a run. */
interface Extras {
  tables: Record<string, ResultTable>;
  files: Files;
}

export class RunResult implements Result {
  readonly parameters: Parameters;
  readonly warnings: readonly string[];

  constructor(
    readonly run: Run,
    private readonly extras?: Extras,
  ) {
    this.parameters = { ...run.parameters };
    this.warnings = [...run.prepared.warnings, ...run.warnings];
  }

  get tableNames(): string[] {
    return Object.keys({ ...tablesOf(RESULT_TABLES, this.run), ...this.extras?.tables });
  }

  /** A copy, so that what a program does to it never reaches the folder. */
  table(name: string): Table {
    const specs = Object.fromEntries(Object.entries(RESULT_TABLES).filter(([own]) => own === name));
    const tables = { ...tablesOf(specs, this.run), ...this.extras?.tables };
    if (!Object.hasOwn(tables, name))
      throw new InputError(`This run has no table ${JSON.stringify(name)}. It has ${this.tableNames.join(", ")}.`);
    return tableFromIPC(toArrow(tables[name]));
  }

  write(folder: string): Promise<void> {
    return writeResults(folder, this.run, this.extras?.files);
  }
}
