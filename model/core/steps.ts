import type { Period } from "./time.js";

export interface Timing {
  /** Whole days. */
  period: Period;
  /** A divisor of a day. */
  stepMinutes: number;
  routingSubsteps: number;
}

export function stepCount({ period, stepMinutes }: Pick<Timing, "period" | "stepMinutes">): number {
  return (period.end - period.start) / stepMinutes;
}

/** The first step inside `part`, and the first after it. */
export function stepsWithin(setup: Pick<Timing, "period" | "stepMinutes">, part: Period): [first: number, end: number] {
  const stepOf = (minute: number): number =>
    Math.max(0, Math.min(stepCount(setup), (minute - setup.period.start) / setup.stepMinutes));
  return [stepOf(part.start), stepOf(part.end)];
}
