import { InputError, type Warn } from "../model/core/errors.js";

/** Gathers what is wrong with a study, so that a user hears of everything at once. */
export class Findings {
  readonly problems: string[] = [];
  readonly warnings: string[] = [];

  /** Each new warning is also sent to `forward`. */
  constructor(private readonly forward?: Warn) {}

  readonly warn: Warn = (message) => {
    if (this.warnings.includes(message)) return;
    this.warnings.push(message);
    this.forward?.(message);
  };

  /** The work's result, or undefined once its input problems are noted. */
  readonly attempt = async <Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> => {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problems.push(...error.problems.filter((problem) => !this.problems.includes(problem)));
      return undefined;
    }
  };
}

/** Like `Promise.all` in sequence, but one error carries the input problems of every item. */
export async function mapAll<Item, Result>(
  items: readonly Item[],
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const findings = new Findings();
  const results: (Result | undefined)[] = [];
  for (const item of items) results.push(await findings.attempt(() => work(item)));
  if (findings.problems.length > 0) throw new InputError(findings.problems);
  return results as Result[];
}

/** The first few items, and how many more there are. */
export function listSome(items: readonly string[], most = 8): string {
  return items.length <= most ? items.join(", ") : `${items.slice(0, most).join(", ")} and ${items.length - most} more`;
}
