/**
 * Quantile delta mapping (Cannon, Sobie and Murdock 2015, J. Climate 28, 6938). A projected value becomes the observed
 * value of its rank, changed by as much as the climate model changes at that rank. Since only ranks are looked up, a
 * value beyond anything in the reference period keeps the model's change too.
 */

/** One variable at one place, in one month or season. Nothing is missing. */
export interface Samples {
  /** In the reference period. */
  observed: Float64Array;
  modelled: Float64Array;
  /** The model in the period to run. */
  projected: Float64Array;
}

/** Less is no precipitation. */
export const TRACE_MM = 0.05;
/** A ratio to so little precipitation says nothing, so it is limited. All three are the defaults of Cannon's MBC package. */
const [SLIGHT_MM, LARGEST_SLIGHT_RATIO] = [10 * TRACE_MM, 2];

/** Straight between the order statistics. */
export function quantile(sorted: Float64Array, probability: number): number {
  const position = probability * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

/** Each value's place among them all, from 0 to 1. Equal values share their mean place. */
function ranksOf(values: Float64Array): Float64Array {
  const [first, last] = [new Map<number, number>(), new Map<number, number>()];
  values.toSorted().forEach((value, place) => {
    if (!first.has(value)) first.set(value, place);
    last.set(value, place);
  });
  if (values.length === 1) return Float64Array.of(0.5);
  return values.map((value) => ((first.get(value) ?? 0) + (last.get(value) ?? 0)) / 2 / (values.length - 1));
}

function mapRanks(
  samples: Samples,
  correct: (projected: number, observed: number, modelled: number) => number,
): Float64Array {
  const [observed, modelled] = [samples.observed.toSorted(), samples.modelled.toSorted()];
  return ranksOf(samples.projected).map((rank, i) =>
    correct(samples.projected[i], quantile(observed, rank), quantile(modelled, rank)),
  );
}

/** Keeps the model's change in each quantile as a difference. */
export function mapByDifference(samples: Samples): Float64Array {
  return mapRanks(samples, (projected, observed, modelled) => observed + (projected - modelled));
}

export function wetShare(dailyMm: Float64Array, thresholdMm = TRACE_MM): number {
  return dailyMm.filter((mm) => mm >= thresholdMm).length / dailyMm.length;
}

/**
 * Models drizzle, so their days count as dry below the threshold that gives the observed share of wet days. The wet
 * days keep the model's change as a ratio. A model with too few wet days stands for the wettest observed ones.
 */
export function mapPrecipitation({ observed, modelled, projected }: Samples): Float64Array {
  const wettest = (dailyMm: Float64Array, share: number): Float64Array =>
    dailyMm.toSorted().subarray(dailyMm.length - Math.max(1, Math.round(share * dailyMm.length)));
  const share = Math.min(wetShare(observed), wetShare(modelled));
  if (share === 0) return new Float64Array(projected.length);
  const [thresholdMm] = wettest(modelled, share);
  const isWet = (mm: number): boolean => mm >= thresholdMm;
  const wetMm = mapRanks(
    { observed: wettest(observed, share), modelled: modelled.filter(isWet), projected: projected.filter(isWet) },
    (projectedMm, observedMm, modelledMm) =>
      observedMm * Math.min(projectedMm / modelledMm, modelledMm < SLIGHT_MM ? LARGEST_SLIGHT_RATIO : Infinity),
  );
  let next = 0;
  return projected.map((mm) => (isWet(mm) ? wetMm[next++] : 0));
}
