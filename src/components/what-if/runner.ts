import type { DailySeries } from "../../model/analysis/follow.js";
import type { Change } from "../../model/analysis/what-if/change.js";
import { MINUTES_PER_DAY, parseDate } from "../../model/core/time.js";
import type { WhatIfReport } from "../../presentation/what-if.js";
import type { Files } from "../data.js";
import type { Job, Reply } from "./worker.js";

/** The first and last water year of a run, by index. */
export interface Span {
  first: number;
  last: number;
}

/** The study's model in a Web Worker, which starts with the first run. */
export class Runner {
  private worker?: Worker;
  private id = 0;
  private dropPending = (): void => {};

  constructor(
    private readonly files: Files,
    private readonly years: WhatIfReport["years"],
  ) {}

  /** Gives undefined if a later run, or `cancel`, comes first. */
  run(
    { first, last }: Span,
    wanted: { change: Change; cell?: number },
    onProgress: (done: number) => void,
  ): Promise<DailySeries | undefined> {
    this.cancel();
    this.worker ??= new Worker(import.meta.resolve("./worker.js"), { type: "module" });
    const { worker, id, files, years } = this;
    const job: Job = {
      ...wanted,
      startUrl: files["start.bin"].href,
      stateUrl: files[`state-${first}.bin`]?.href,
      period: { start: parseDate(years[first].start), end: parseDate(years[last].end) + MINUTES_PER_DAY },
    };
    return new Promise((resolve, reject) => {
      this.dropPending = () => resolve(undefined);
      worker.onerror = () => {
        this.worker = undefined;
        reject(new Error("The model could not be loaded. Check the connection, and try again."));
      };
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if (data.id !== this.id) return;
        if ("done" in data) onProgress(data.done);
        else if ("series" in data) resolve(data.series);
        else reject(new Error(data.error));
      };
      worker.postMessage({ id, job });
    });
  }

  cancel(): void {
    this.dropPending();
    this.id++;
    this.worker?.postMessage({ id: this.id });
  }
}

/** The water year that ends in a calendar year, or else the last. */
export function yearEndingIn({ years }: WhatIfReport, calendarYear: string): number {
  const index = years.findIndex(({ end, canStart }) => canStart && end.startsWith(calendarYear));
  return index >= 0 ? index : years.findLastIndex(({ canStart }) => canStart);
}
