import { distanceKm, type Site } from "./sites.js";

export const VARIOGRAM_SHAPES = ["linear", "spherical"] as const;
export type VariogramShape = (typeof VARIOGRAM_SHAPES)[number];

/** In the square of the variable's unit. A spherical one levels off at `nugget + sill`. */
export type Variogram = { nugget: number; slopePerKm: number } | { nugget: number; sill: number; rangeKm: number };

/** One class of distance in a sample variogram. */
export interface Lag {
  /** Pairs of values, over all days. */
  pairs: number;
  distanceKm: number;
  semivariance: number;
}

const LAGS = 15;
const RANGES_TRIED = 200;

/** γ between two different places. */
export function semivariance(variogram: Variogram, km: number): number {
  if ("slopePerKm" in variogram) return variogram.nugget + variogram.slopePerKm * km;
  return variogram.nugget + variogram.sill * spherical(km / variogram.rangeKm);
}

function spherical(ofRange: number): number {
  return ofRange < 1 ? 1.5 * ofRange - 0.5 * ofRange ** 3 : 1;
}

/** Usutani eq. 2, pooled over days. `values` has a row of stations for each day. Pairs beyond `cutoffKm` are left out. */
export function sampleVariogram(stations: readonly Site[], values: Float64Array, cutoffKm?: number): Lag[] {
  const couples: { km: number; pairs: number; squares: number }[] = [];
  for (let a = 0; a < stations.length; a++) {
    for (let b = 0; b < a; b++) {
      const km = distanceKm(stations[a], stations[b]);
      if (km > (cutoffKm ?? Infinity)) continue;
      let [pairs, squares] = [0, 0];
      for (let row = 0; row < values.length; row += stations.length) {
        const difference = values[row + a] - values[row + b];
        if (Number.isNaN(difference)) continue;
        pairs++;
        squares += difference * difference;
      }
      if (pairs > 0) couples.push({ km, pairs, squares });
    }
  }
  const widthKm = (cutoffKm ?? couples.reduce((farthest, { km }) => Math.max(farthest, km), 0)) / LAGS || 1;
  const sums = Array.from({ length: LAGS }, () => ({ pairs: 0, km: 0, squares: 0 }));
  for (const { km, pairs, squares } of couples) {
    const sum = sums[Math.min(LAGS - 1, Math.floor(km / widthKm))];
    sum.pairs += pairs;
    sum.km += pairs * km;
    sum.squares += squares;
  }
  return sums
    .filter(({ pairs }) => pairs > 0)
    .map(({ pairs, km, squares }) => ({ pairs, distanceKm: km / pairs, semivariance: squares / (2 * pairs) }));
}

/** Least squares, with each lag weighted by its pairs. */
export function fitVariogram(lags: readonly Lag[], shape: VariogramShape): Variogram {
  if (shape === "linear") {
    const { nugget, factor } = fitRise(lags, (km) => km);
    return { nugget, slopePerKm: factor };
  }
  const longestKm = 2 * (lags.at(-1)?.distanceKm || 1);
  const { nugget, factor, rangeKm } = Array.from({ length: RANGES_TRIED }, (_, i) => {
    const rangeKm = (longestKm * (i + 1)) / RANGES_TRIED;
    return { rangeKm, ...fitRise(lags, (km) => spherical(km / rangeKm)) };
  }).reduce(better);
  return { nugget, sill: factor, rangeKm };
}

function better<Fit extends { misfit: number }>(a: Fit, b: Fit): Fit {
  return b.misfit < a.misfit ? b : a;
}

/** γ = nugget + factor × rise(d). Neither may be negative, so the best fit is free, or has one of them at 0. */
function fitRise(lags: readonly Lag[], rise: (km: number) => number): Record<"nugget" | "factor" | "misfit", number> {
  const pairs = lags.reduce((sum, lag) => sum + lag.pairs, 0);
  const mean = (term: (x: number, y: number) => number): number =>
    lags.reduce((sum, lag) => sum + (lag.pairs / pairs) * term(rise(lag.distanceKm), lag.semivariance), 0);
  const [meanX, meanY] = [mean((x) => x), mean((_, y) => y)];
  const slope = mean((x, y) => (x - meanX) * (y - meanY)) / mean((x) => (x - meanX) ** 2);
  return [
    { nugget: 0, factor: mean((x, y) => x * y) / mean((x) => x * x) },
    { nugget: meanY, factor: 0 },
    { nugget: meanY - slope * meanX, factor: slope },
  ]
    .filter(({ nugget, factor }) => nugget >= 0 && factor >= 0)
    .map((fit) => ({ ...fit, misfit: mean((x, y) => (y - fit.nugget - fit.factor * x) ** 2) }))
    .reduce(better);
}

/** As a study would give it. */
export function describeVariogram(variogram: Variogram): string {
  const values =
    "sill" in variogram
      ? { nugget: variogram.nugget, sill: variogram.sill, range_km: variogram.rangeKm }
      : { nugget: variogram.nugget, slope_per_km: variogram.slopePerKm };
  const pairs = Object.entries(values).map(([key, value]) => `${key}: ${Number(value.toPrecision(4))}`);
  return `{ ${pairs.join(", ")} }`;
}
