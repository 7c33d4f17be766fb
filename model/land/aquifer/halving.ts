import { InputError } from "../../core/errors.js";

const MOST_HALVINGS = 14;

/**
 * Covers a span of time. `attempt` either takes a step and returns nothing, or changes nothing and returns the place
 * where it did not converge. Such a step is taken as two halves.
 */
export function inHalves(
  span: number,
  attempt: (length: number) => number | undefined,
  explain: (place: number) => string,
  halvings = 0,
): void {
  const place = attempt(span);
  if (place === undefined) return;
  if (halvings === MOST_HALVINGS) throw new InputError(explain(place));
  inHalves(span / 2, attempt, explain, halvings + 1);
  inHalves(span / 2, attempt, explain, halvings + 1);
}
