import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import type { Outcome } from "../../model/analysis/calibration/problem.js";
import type { Point } from "../../model/core/search.js";
import { sha256 } from "../files.js";

/**
 * The outcome of every run so far, a line each, so that an interrupted search can be replayed without simulating.
 * A line counts only for the same point of the same problem, and a line that a kill cut short is skipped.
 */
export class Journal {
  private readonly outcomes = new Map<string, Outcome>();

  constructor(
    private readonly path: string,
    problemKey: string,
  ) {
    const [key, ...lines] = existsSync(path) ? readFileSync(path, "utf8").split("\n") : [];
    const whole = key === problemKey ? lines.slice(0, -1) : [];
    for (const line of whole) {
      const [point, ...numbers] = line.split(" ");
      const [efficiency, meanFlowM3s] = numbers.map(Number);
      if (numbers.length === 2 && Number.isFinite(efficiency + meanFlowM3s))
        this.outcomes.set(point, { efficiency, meanFlowM3s });
    }
    writeFileSync(path, [problemKey, ...whole, ""].join("\n"));
  }

  get size(): number {
    return this.outcomes.size;
  }

  recall(point: Point): Outcome | undefined {
    return this.outcomes.get(keyOf(point));
  }

  record(point: Point, { efficiency, meanFlowM3s }: Outcome): void {
    appendFileSync(this.path, `${keyOf(point)} ${efficiency} ${meanFlowM3s}\n`);
  }

  discard(): void {
    rmSync(this.path, { force: true });
  }
}

function keyOf(point: Point): string {
  return sha256(point.join()).slice(0, 20);
}
