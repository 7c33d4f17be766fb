import type { Random } from "./random.js";

/** A position in the unit cube, with an axis for each thing that is fitted. */
export type Point = number[];

/**
 * A search yields batches of points, and is sent back their losses, lower being better. It never learns how or in
 * what order a batch was computed, so the answer is the same on any number of workers, and a log of losses replays it.
 */
export type Search = Generator<Point[], void, number[]>;

export interface SearchSettings {
  /** The first guess. */
  start: Point;
  /** The most points that will be tried. */
  runs: number;
  random: Random;
}

export interface Trial {
  point: Point;
  loss: number;
}

export function byLoss(a: { loss: number }, b: { loss: number }): number {
  return a.loss === b.loss ? 0 : a.loss - b.loss;
}

/** Folds a coordinate back into 0 to 1, as between two mirrors. */
export function reflect(x: number): number {
  const folded = Math.abs(x) % 2;
  return folded > 1 ? 2 - folded : folded;
}

/** `count` points with one in each of `count` equal slices of every axis. */
export function latinHypercube(count: number, dimensions: number, random: Random): Point[] {
  const axes = Array.from({ length: dimensions }, () => random.permutation(count));
  return Array.from({ length: count }, (_, i) => axes.map((slices) => (slices[i] + random.uniform()) / count));
}

/** Runs a search until it ends or has used `runs` points, and returns every trial in order. */
export async function runSearch(
  search: Search,
  runs: number,
  evaluate: (points: Point[]) => Promise<number[]> | number[],
): Promise<Trial[]> {
  const trials: Trial[] = [];
  for (let next = search.next(); !next.done; ) {
    const points = next.value.slice(0, runs - trials.length);
    const losses = await evaluate(points);
    trials.push(...points.map((point, i) => ({ point, loss: losses[i] })));
    if (trials.length >= runs) break;
    next = search.next(losses);
  }
  return trials;
}

/** The first of the best. */
export function bestOf(trials: readonly Trial[]): Trial {
  return trials.reduce((best, trial) => (trial.loss < best.loss ? trial : best));
}
