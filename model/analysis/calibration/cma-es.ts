import type { Random } from "../../core/random.js";
import { byLoss, type Point, reflect, type Search, type SearchSettings } from "../../core/search.js";

const INITIAL_STEP = 0.15;
/** A search whose steps have shrunk to this share of an axis starts again. */
const CONVERGED_STEP = 1e-5;

type Matrix = number[][];

/**
 * The covariance matrix adaptation evolution strategy, with the constants of Hansen's tutorial (2016).
 * It learns which parameters trade off against which. Runs that are left after it converges go to a restart
 * from a random point with twice the population (Auger and Hansen 2005).
 */
export function* cmaEs({ start, random }: SearchSettings): Search {
  yield [start];
  // An even population keeps two workers busy.
  let population = 2 * Math.ceil(2 + 1.5 * Math.log(start.length + 1));
  for (let mean = start; ; mean = start.map(random.uniform), population *= 2) yield* descend(mean, population, random);
}

function* descend(start: Point, population: number, random: Random): Search {
  const n = start.length;
  const { weights, pathRate, stepRate, rankOneRate, rankMuRate, damping, effective } = constantsFor(n, population);
  const expectedLength = Math.sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
  const follow = (path: Point, move: Point, rate: number): Point =>
    path.map((x, i) => (1 - rate) * x + Math.sqrt(rate * (2 - rate) * effective) * move[i]);
  let [mean, step] = [start, INITIAL_STEP];
  let [path, stepPath] = [start.map(() => 0), start.map(() => 0)];
  let covariance: Matrix = start.map((_, i) => start.map((_, j) => (i === j ? 1 : 0)));

  for (let generation = 0; generation < 100 + 150 * n; generation++) {
    const factor = cholesky(covariance);
    if (!factor || covariance.every((row, i) => step * Math.sqrt(row[i]) < CONVERGED_STEP)) return;
    const draws = Array.from({ length: population }, () => {
      const normal = start.map(random.normal);
      return { normal, shaped: factor.map((row) => dot(row, normal)) };
    });
    // The search moves in open space, whose mirror images tile the cube, so a bound never distorts what it learns.
    const losses = yield draws.map(({ shaped }) => mean.map((x, i) => reflect(x + step * shaped[i])));
    const parents = draws
      .map((draw, k) => ({ ...draw, loss: losses[k] }))
      .sort(byLoss)
      .slice(0, weights.length);
    const average = (valueFor: (parent: (typeof parents)[number]) => number): number =>
      dot(weights, parents.map(valueFor));

    const move = start.map((_, i) => average(({ shaped }) => shaped[i]));
    mean = mean.map((x, i) => x + step * move[i]);
    path = follow(path, move, pathRate);
    stepPath = follow(
      stepPath,
      start.map((_, i) => average(({ normal }) => normal[i])),
      stepRate,
    );
    covariance = covariance.map((row, i) =>
      row.map(
        (value, j) =>
          (1 - rankOneRate - rankMuRate) * value +
          rankOneRate * path[i] * path[j] +
          rankMuRate * average(({ shaped }) => shaped[i] * shaped[j]),
      ),
    );
    // A step as wide as the cube would be a random search.
    step = Math.min(0.5, step * Math.exp((stepRate / damping) * (Math.hypot(...stepPath) / expectedLength - 1)));
  }
}

function constantsFor(
  n: number,
  population: number,
): { weights: number[] } & Record<
  "effective" | "pathRate" | "stepRate" | "rankOneRate" | "rankMuRate" | "damping",
  number
> {
  const raw = Array.from({ length: population / 2 }, (_, rank) => Math.log((population + 1) / 2) - Math.log(rank + 1));
  const total = raw.reduce((sum, weight) => sum + weight);
  const weights = raw.map((weight) => weight / total);
  const effective = 1 / dot(weights, weights);
  const stepRate = (effective + 2) / (n + effective + 5);
  const rankOneRate = 2 / ((n + 1.3) ** 2 + effective);
  return {
    weights,
    effective,
    stepRate,
    rankOneRate,
    pathRate: (4 + effective / n) / (n + 4 + (2 * effective) / n),
    rankMuRate: Math.min(1 - rankOneRate, (2 * (effective - 2 + 1 / effective)) / ((n + 2) ** 2 + effective)),
    damping: 1 + stepRate + 2 * Math.max(0, Math.sqrt((effective - 1) / (n + 1)) - 1),
  };
}

/** Over the length of `a`, which may be the shorter. */
function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, x, i) => sum + x * b[i], 0);
}

/** The rows of the lower triangle, or undefined if rounding has made the matrix singular. */
function cholesky(matrix: Matrix): Matrix | undefined {
  const lower: Matrix = [];
  for (const [i, values] of matrix.entries()) {
    const row: number[] = [];
    for (let j = 0; j < i; j++) row.push((values[j] - dot(row, lower[j])) / lower[j][j]);
    const pivot = values[i] - dot(row, row);
    if (!(pivot > 0)) return undefined;
    lower.push([...row, Math.sqrt(pivot)]);
  }
  return lower;
}
