import type { Random } from "./random.js";
import { byLoss, latinHypercube, type Point, type Search, type SearchSettings, type Trial } from "./search.js";

/** The search ends once the population spans less than this share of every axis. */
const CONVERGED_RANGE = 1e-6;

/**
 * Shuffled complex evolution (Duan, Sorooshian and Gupta 1992), with the sizes that they advise (1994):
 * 2n + 1 points and steps in a complex, and n + 1 points in a simplex. The complexes step side by side.
 */
export function* sceUa(
  { start, runs, random }: SearchSettings,
  complexCount = complexesFor(start.length, runs),
): Search {
  const size = 2 * start.length + 1;
  const points = [start, ...latinHypercube(complexCount * size - 1, start.length, random)];
  let population = (yield points).map((loss, i): Trial => ({ point: points[i], loss }));
  for (;;) {
    const { low, high } = boxAround(population);
    if (low.every((edge, axis) => high[axis] - edge < CONVERGED_RANGE)) return;
    const ranked = population.toSorted(byLoss);
    const complexes = Array.from({ length: complexCount }, (_, k) =>
      ranked.filter((_, rank) => rank % complexCount === k),
    );
    yield* sideBySide(complexes.map((complex) => evolve(complex, random)));
    population = complexes.flat();
  }
}

/** More complexes search more widely, but each needs about 25 shuffles of 1.5 (2n + 1) runs to converge. */
function complexesFor(dimensions: number, runs: number): number {
  return Math.max(2, Math.min(20, Math.floor(runs / (40 * (2 * dimensions + 1)))));
}

function* sideBySide(searches: Generator<Point, void, number>[]): Search {
  let waiting = searches.map((search) => ({ search, next: search.next() }));
  while (waiting.length > 0) {
    const losses = yield waiting.map(({ next }) => next.value as Point);
    waiting = waiting
      .map(({ search }, i) => ({ search, next: search.next(losses[i]) }))
      .filter(({ next }) => !next.done);
  }
}

/** Competitive complex evolution: the simplex's worst point is reflected, else contracted, else drawn anew. */
function* evolve(complex: Trial[], random: Random): Generator<Point, void, number> {
  const dimensions = complex[0].point.length;
  const mutate = (): Point => {
    const { low, high } = boxAround(complex);
    return low.map((edge, axis) => edge + (high[axis] - edge) * random.uniform());
  };
  for (let step = 0; step < complex.length; step++) {
    const ranks = drawRanks(complex.length, dimensions + 1, random);
    const worst = complex[ranks[dimensions]];
    const centroid = worst.point.map(
      (_, axis) => ranks.slice(0, -1).reduce((sum, rank) => sum + complex[rank].point[axis], 0) / dimensions,
    );
    let point = centroid.map((x, axis) => 2 * x - worst.point[axis]);
    if (point.some((x) => x < 0 || x > 1)) point = mutate();
    let loss = yield point;
    if (loss >= worst.loss) {
      point = centroid.map((x, axis) => (x + worst.point[axis]) / 2);
      loss = yield point;
    }
    if (loss >= worst.loss) {
      point = mutate();
      loss = yield point;
    }
    complex[ranks[dimensions]] = { point, loss };
    complex.sort(byLoss);
  }
}

/** Distinct ranks in order, each drawn with a chance that falls linearly from the best to the worst. */
function drawRanks(size: number, count: number, random: Random): number[] {
  const ranks = new Set<number>();
  while (ranks.size < count)
    ranks.add(Math.floor(size + 0.5 - Math.sqrt((size + 0.5) ** 2 - size * (size + 1) * random.uniform())));
  return [...ranks].sort((a, b) => a - b);
}

function boxAround(trials: readonly Trial[]): { low: Point; high: Point } {
  const axes = trials[0].point.map((_, axis) => trials.map(({ point }) => point[axis]));
  return { low: axes.map((values) => Math.min(...values)), high: axes.map((values) => Math.max(...values)) };
}
