import { MINUTES_PER_DAY } from "../core/time.js";

export interface MetricSpec {
  label: string;
  unit: string;
  description: string;
}

export const METRICS = {
  nse: { label: "NSE", unit: "", description: "Nash-Sutcliffe efficiency: 1 is perfect, 0 is as good as the mean" },
  kge: { label: "KGE", unit: "", description: "Kling-Gupta efficiency (Gupta et al. 2009): 1 is perfect" },
  pbias: { label: "PBIAS", unit: "%", description: "100 Σ(obs − sim) / Σobs: positive when the model is too low" },
  rmse: { label: "RMSE", unit: "m³/s", description: "Root of the mean squared error" },
  r2: { label: "R²", unit: "", description: "Square of the correlation coefficient" },
  relative_error: { label: "Relative error", unit: "%", description: "Mean of |obs − sim| / obs, where obs > 0" },
  chi_square: { label: "χ² error", unit: "m³/s", description: "Mean of (obs − sim)² / obs, where obs > 0" },
  willmott_d: { label: "Willmott's d", unit: "", description: "Index of agreement (Willmott 1981): 1 is perfect" },
} as const satisfies Record<string, MetricSpec>;

export type Metric = keyof typeof METRICS;
/** `count` is the number of observations scored. A metric that they do not define is NaN. */
export type Scores = Record<Metric, number> & { count: number };

/** Scores a simulation at the steps that have an observation. A gap is NaN. */
export function score(simulated: ArrayLike<number>, observed: ArrayLike<number>): Scores {
  if (simulated.length !== observed.length) {
    throw new RangeError(`Cannot score ${simulated.length} simulated values against ${observed.length} observed ones`);
  }
  let [count, simulatedSum, observedSum] = [0, 0, 0];
  for (let i = 0; i < observed.length; i++) {
    if (Number.isNaN(observed[i])) continue;
    count++;
    simulatedSum += simulated[i];
    observedSum += observed[i];
  }
  const [simulatedMean, observedMean] = [simulatedSum / count, observedSum / count];

  const sum = { error: 0, observed: 0, simulated: 0, cross: 0, potential: 0, relative: 0, chi: 0, flowing: 0 };
  for (let i = 0; i < observed.length; i++) {
    const obs = observed[i];
    const sim = simulated[i];
    if (Number.isNaN(obs)) continue;
    sum.error += (obs - sim) ** 2;
    sum.observed += (obs - observedMean) ** 2;
    sum.simulated += (sim - simulatedMean) ** 2;
    sum.cross += (obs - observedMean) * (sim - simulatedMean);
    sum.potential += (Math.abs(sim - observedMean) + Math.abs(obs - observedMean)) ** 2;
    if (obs <= 0) continue;
    sum.flowing++;
    sum.relative += Math.abs(obs - sim) / obs;
    sum.chi += (obs - sim) ** 2 / obs;
  }

  const correlation = ratio(sum.cross, Math.sqrt(sum.observed * sum.simulated));
  const variability = Math.sqrt(ratio(sum.simulated, sum.observed));
  return {
    count,
    nse: 1 - ratio(sum.error, sum.observed),
    kge: 1 - Math.hypot(correlation - 1, variability - 1, ratio(simulatedSum, observedSum) - 1),
    pbias: 100 * ratio(observedSum - simulatedSum, observedSum),
    rmse: Math.sqrt(ratio(sum.error, count)),
    r2: correlation ** 2,
    relative_error: 100 * ratio(sum.relative, sum.flowing),
    chi_square: ratio(sum.chi, sum.flowing),
    willmott_d: 1 - ratio(sum.error, sum.potential),
  };
}

function ratio(numerator: number, denominator: number): number {
  return denominator === 0 ? Number.NaN : numerator / denominator;
}

/** Simulated flow as a gauge would report it: each step takes the mean over the `spans` steps of its observation. */
export function asMeasured(simulated: Float64Array, spans: Uint16Array | undefined): Float64Array {
  if (!spans) return simulated;
  const means = simulated.slice();
  for (let step = 0; step < means.length; step++) {
    const span = spans[step];
    if (span === 1) continue;
    const first = step - (step % span);
    means[step] =
      step > first && spans[step - 1] === span
        ? means[step - 1]
        : simulated.subarray(first, first + span).reduce((sum, flow) => sum + flow) / span;
  }
  return means;
}

/** Amounts in each step, from a midnight, as amounts in each day. */
export function dailySums(amounts: Float64Array, stepMinutes: number): Float64Array {
  const perDay = MINUTES_PER_DAY / stepMinutes;
  const sums = new Float64Array(amounts.length / perDay);
  for (let step = 0; step < amounts.length; step++) sums[Math.floor(step / perDay)] += amounts[step];
  return sums;
}

const RATINGS = ["very good", "good", "satisfactory"] as const;
/** The least NSE, and the greatest PBIAS either way, of each rating. */
const RATED = { nse: [0.75, 0.65, 0.5], flow: [10, 15, 25], sediment: [15, 30, 55] };

/** Moriasi et al. (2007), Table 4. They set these for months, so days are judged harshly. */
export function rate(metric: "nse" | "pbias", value: number, record: "flow" | "sediment"): string {
  const index =
    metric === "nse"
      ? RATED.nse.findIndex((least) => value > least)
      : RATED[record].findIndex((most) => Math.abs(value) < most);
  return Number.isNaN(value) ? "" : (RATINGS[index] ?? "unsatisfactory");
}
