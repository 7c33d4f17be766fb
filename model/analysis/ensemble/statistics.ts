import { average, sum } from "../../core/sums.js";

type Values = Iterable<number>;

function known(values: Values): Float64Array {
  return Float64Array.from(values).filter((value) => !Number.isNaN(value));
}

export function countKnown(values: Values): number {
  return known(values).length;
}

/** Of those that are known. */
export function mean(values: Values): number {
  return average(known(values));
}

/** Between two neighbours, at a rank counted from 0. */
function atRank(sorted: Float64Array, rank: number): number {
  const below = Math.floor(rank);
  return rank === below ? sorted[below] : sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

/** Hyndman and Fan's type 7, as in R and NumPy, of the values that are known. */
export function quantiles(values: Values, shares: readonly number[]): number[] {
  const sorted = known(values).sort();
  return shares.map((share) => (sorted.length > 0 ? atRank(sorted, share * (sorted.length - 1)) : Number.NaN));
}

/** By Weibull's plotting position, the m-th largest of n is exceeded once in (n + 1) / m years. Nothing is extrapolated. */
export function exceededOnceIn(years: number, values: Values): number {
  const sorted = known(values).sort();
  const fromTop = (sorted.length + 1) / years;
  return fromTop < 1 || fromTop > sorted.length ? Number.NaN : atRank(sorted, sorted.length - fromTop);
}

/** The days that pass until a share of the total has, each day's amount being spread evenly over it. */
export function daysUntilShare(daily: Float64Array, share: number): number {
  let left = share * sum(daily);
  for (let day = 0; day < daily.length && left > 0; day++) {
    if (daily[day] >= left) return day + left / daily[day];
    left -= daily[day];
  }
  return Number.NaN;
}

export function lowestRunningMean(daily: Float64Array, days: number): number {
  let lowest = Number.POSITIVE_INFINITY;
  for (let end = days; end <= daily.length; end++) lowest = Math.min(lowest, sum(daily.subarray(end - days, end)));
  return daily.length < days ? Number.NaN : lowest / days;
}

/** The value that is reached or passed on so many days. */
export function reachedOn(daily: Float64Array, days: number): number {
  return daily.slice().sort()[daily.length - days] ?? Number.NaN;
}

/** Up to `count` distinct points, from `first` on, each as far as can be from those before it (Gonzalez 1985). */
export function spreadOut(points: readonly (readonly number[])[], first: number, count: number): number[] {
  const chosen = [first];
  const nearest = points.map(() => Number.POSITIVE_INFINITY);
  while (chosen.length < count) {
    const last = points[chosen[chosen.length - 1]];
    let farthest = 0;
    for (const [i, point] of points.entries()) {
      nearest[i] = Math.min(nearest[i], Math.hypot(...point.map((x, axis) => x - last[axis])));
      if (nearest[i] > nearest[farthest]) farthest = i;
    }
    if (nearest[farthest] === 0) break;
    chosen.push(farthest);
  }
  return chosen;
}
