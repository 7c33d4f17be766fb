/** A fault in what the user gave us. Its message names the place, the cause and the fix, and needs no stack trace. */
export class InputError extends Error {
  readonly problems: readonly string[];

  constructor(problems: string | readonly string[]) {
    const list = typeof problems === "string" ? [problems] : problems;
    super(list.join("\n"));
    this.name = "InputError";
    this.problems = list;
  }
}

/** Receives what a user should know about their input although the work can go on. */
export type Warn = (message: string) => void;
