import { SingleBar } from "cli-progress";

/** Without a terminal, a line is written this often. */
const LOG_INTERVAL_MS = 15_000;

/** Progress on standard error: a bar on a terminal, and else a line now and then. */
export class Progress {
  private readonly bar: SingleBar | undefined;
  private loggedAt = performance.now();

  constructor(
    private readonly label: string,
    private readonly total: number,
    private readonly unit: string,
  ) {
    if (!process.stderr.isTTY) return;
    const format = `${label} {bar} {value}/{total} ${unit}, {eta_formatted} left {note}`;
    this.bar = new SingleBar({
      format,
      stream: process.stderr,
      clearOnComplete: true,
      barsize: 24,
      linewrap: true,
      etaBuffer: 200,
    });
    this.bar.start(total, 0, { note: "" });
  }

  update(done: number, note = ""): void {
    if (this.bar) this.bar.update(done, { note });
    else if (performance.now() - this.loggedAt > LOG_INTERVAL_MS) {
      this.loggedAt = performance.now();
      process.stderr.write(`${this.label}: ${done} of ${this.total} ${this.unit} ${note}\n`);
    }
  }

  stop(): void {
    this.bar?.stop();
  }
}

/** Shows progress for as long as `work` takes. */
export async function withProgress<Result>(
  label: string,
  total: number,
  unit: string,
  work: (update: (done: number) => void) => Result | Promise<Result>,
): Promise<Result> {
  const progress = new Progress(label, total, unit);
  try {
    return await work((done) => progress.update(done));
  } finally {
    progress.stop();
  }
}
