import { score } from "../scores.js";

/** Added before a logarithm or an inverse, as a share of the mean observed flow (Pushpalatha et al. 2012). */
const FLOOR_SHARE = 0.01;

const TRANSFORMS = {
  none: (flow: number) => flow,
  sqrt: (flow: number) => Math.sqrt(flow),
  log: (flow: number, floor: number) => Math.log(flow + floor),
  inverse: (flow: number, floor: number) => 1 / (flow + floor),
};

/** KGE has no logarithmic form, since that would depend on the unit of flow (Santos, Thirel and Perrin 2018). */
export const OBJECTIVES = {
  nse: { metric: "nse", transform: "none", label: "NSE" },
  kge: { metric: "kge", transform: "none", label: "KGE" },
  nse_sqrt: { metric: "nse", transform: "sqrt", label: "NSE of √flow" },
  kge_sqrt: { metric: "kge", transform: "sqrt", label: "KGE of √flow" },
  nse_log: { metric: "nse", transform: "log", label: "NSE of log flow" },
  kge_inverse: { metric: "kge", transform: "inverse", label: "KGE of 1/flow" },
} as const;

export type ObjectiveName = keyof typeof OBJECTIVES;
export type ObjectiveWeights = Partial<Record<ObjectiveName, number>>;

/** Peaks, the volume and spread, and enough weight on low flow to pin the groundwater down. */
export const DEFAULT_OBJECTIVE: ObjectiveWeights = { nse: 0.4, kge: 0.4, nse_sqrt: 0.2 };

/** Stands for an efficiency that is undefined, as when the simulated flow never varies. */
const WORST = -1e6;

/** The weighted mean of efficiencies, at most 1, of any simulation against one record. Gaps are skipped. */
export function createObjective(
  observed: Float64Array,
  weights: ObjectiveWeights,
): (simulated: Float64Array) => number {
  const measured = observed.filter((flow) => !Number.isNaN(flow));
  const floor = (FLOOR_SHARE * measured.reduce((sum, flow) => sum + flow, 0)) / measured.length;
  const terms = (Object.entries(weights) as [ObjectiveName, number][]).map(([name, weight]) => {
    const { metric, transform } = OBJECTIVES[name];
    // Backflow from a main river is negative.
    const change = (flows: Float64Array): Float64Array =>
      transform === "none" ? flows : flows.map((flow) => TRANSFORMS[transform](Math.max(0, flow), floor));
    return { metric, weight, change, target: change(observed) };
  });
  const total = terms.reduce((sum, { weight }) => sum + weight, 0);
  return (simulated) => {
    const sum = terms.reduce(
      (partial, { metric, weight, change, target }) => partial + weight * score(change(simulated), target)[metric],
      0,
    );
    return Number.isFinite(sum) ? sum / total : WORST;
  };
}
