/** What a storm's rain and flow say of a catchment, without a model (Yoshida 6.2.3). */

import { sum } from "../../core/sums.js";
import { concentration, peakCoefficient } from "./peak.js";
import { horizontalBase, recessionBase, risingStep } from "./separation.js";
import type { Storm } from "./storms.js";

/** Of a storm's flow. Shorter gaps are bridged by straight lines, late in the recession. */
const MOST_MISSING = 0.1;
/** The share of a recession in which a gap could still hide the peak, or much of the direct runoff. */
const EARLY_RECESSION = 0.25;

export const RUNOFF_COLUMNS = {
  runoff_mm: "All flow, from the first rain to the end of the recession",
  recession_direct_mm: "Direct runoff by the recession method, where the recession is clear",
  horizontal_direct_mm: "Direct runoff by the horizontal method",
  direct_mm:
    "The first of those two that there is. In a study, the first that the observed and the simulated flow both have",
  runoff_ratio_pct: "Direct runoff as a share of the rain",
  retention_mm: "The rest of the rain",
  peak_m3s_km2: "Qp: the highest step's flow",
  concentration_min: "Tp, for a burst with one peak",
  mean_rain_mm_h: "R: the mean rain within Tp",
  peak_coefficient: "fp = 3.6 Qp / R",
} as const;
export type Runoff = Record<keyof typeof RUNOFF_COLUMNS, number>;

const UNKNOWN = Object.fromEntries(Object.keys(RUNOFF_COLUMNS).map((name) => [name, Number.NaN])) as Runoff;

function bridged(flow: Float64Array): Float64Array | undefined {
  const known = [...flow.keys()].filter((step) => flow[step] >= 0);
  if (known.length < (1 - MOST_MISSING) * flow.length) return undefined;
  let next = 0;
  return flow.map((value, step) => {
    if (known[next] < step) next++;
    if (value >= 0) return value;
    const [before, after] = [known[next - 1] ?? known[next], known[next] ?? known[next - 1]];
    return before === after
      ? flow[before]
      : flow[before] + ((flow[after] - flow[before]) * (step - before)) / (after - before);
  });
}

/** The step before the rain belongs to a storm's series, since the flow may rise in the first wet one. */
export function windowOf({ first, end }: Pick<Storm, "first" | "end">): [first: number, end: number] {
  return [Math.max(0, first - 1), end];
}

export type Separation = "recession" | "horizontal";

interface Analysis {
  runoff: Runoff;
  /** The baseflow behind `direct_mm`. */
  baseMm: Float64Array;
}

/** `rainMm` and `flowMm` cover the storm's window, in mm a step. The horizontal method serves where the other fails. */
export function analyseStorm(
  storm: Storm,
  rainMm: Float64Array,
  flowMm: Float64Array,
  stepMinutes: number,
  separation: Separation = "recession",
): Analysis {
  const flow = bridged(flowMm);
  const unknown = { runoff: UNKNOWN, baseMm: flowMm.map(() => Number.NaN) };
  if (!flow) return unknown;
  const [start] = windowOf(storm);
  // The highest flow may be the tail of the storm before, so the peak is the top of the greatest rise.
  let [peak, lowest, greatest] = [0, flow[0], 0];
  flow.forEach((value, step) => {
    lowest = Math.min(lowest, value);
    if (value - lowest > greatest) [peak, greatest] = [step, value - lowest];
  });
  const falling = Math.max(peak + 1, storm.rainEnd - start);
  const late = falling + Math.ceil(EARLY_RECESSION * (flow.length - falling));
  if (flowMm.subarray(0, late).some((mm) => !(mm >= 0))) return unknown;
  const rise = risingStep(flow, peak);
  const horizontal = peak > 0 ? horizontalBase(flow, rise, peak) : flow;
  const recession = peak > 0 ? recessionBase(flow, rise, peak, storm.rainEnd - 1 - start, stepMinutes) : undefined;
  const baseMm = (separation === "recession" && recession) || horizontal;
  const directMm = sum(flow) - sum(baseMm);
  const specificPeak = (1000 * flow[peak]) / (60 * stepMinutes);
  const burst = Number.isNaN(storm.intensityMmH) ? undefined : concentration(rainMm, peak, stepMinutes);
  const runoff = {
    runoff_mm: sum(flow.subarray(storm.first - start)),
    recession_direct_mm: recession ? sum(flow) - sum(recession) : Number.NaN,
    horizontal_direct_mm: sum(flow) - sum(horizontal),
    direct_mm: directMm,
    runoff_ratio_pct: (100 * directMm) / storm.rainMm,
    retention_mm: retentionMm(storm.rainMm, (100 * directMm) / storm.rainMm),
    peak_m3s_km2: specificPeak,
    concentration_min: burst?.minutes ?? Number.NaN,
    mean_rain_mm_h: burst?.meanRainMmH ?? Number.NaN,
    peak_coefficient: burst ? peakCoefficient(specificPeak, burst.meanRainMmH) : Number.NaN,
  };
  return { runoff, baseMm };
}

/** The two methods can differ severalfold, so flows that are to be compared take the same one. */
export function analyseAlike(
  storm: Storm,
  rainMm: Float64Array,
  flowsMm: readonly Float64Array[],
  stepMinutes: number,
): { separation: Separation; analyses: Analysis[] } {
  const by = (separation: Separation) => ({
    separation,
    analyses: flowsMm.map((flowMm) => analyseStorm(storm, rainMm, flowMm, stepMinutes, separation)),
  });
  const preferred = by("recession");
  const unclear = ({ runoff }: Analysis): boolean =>
    Number.isFinite(runoff.direct_mm) && Number.isNaN(runoff.recession_direct_mm);
  return preferred.analyses.some(unclear) ? by("horizontal") : preferred;
}

export function retentionMm(rainMm: number, runoffRatioPct: number): number {
  return rainMm * (1 - runoffRatioPct / 100);
}

/**
 * The envelope of Fig. 6.14, as points of [rain, retention]: the lowest curve from the origin that bends only
 * downward, never falls, and has no storm above it. Its last retention is the catchment's greatest.
 */
export function retentionEnvelope(
  storms: readonly (readonly [rainMm: number, retentionMm: number])[],
): [number, number][] {
  const sorted = storms.filter(([, mm]) => mm >= 0).toSorted((a, b) => a[0] - b[0] || b[1] - a[1]);
  const hull: [number, number][] = [[0, 0]];
  for (const [x, y] of sorted) {
    if (y <= hull[hull.length - 1][1]) continue;
    while (hull.length > 1) {
      const [[x0, y0], [x1, y1]] = hull.slice(-2);
      if ((y1 - y0) * (x - x0) > (y - y0) * (x1 - x0)) break;
      hull.pop();
    }
    hull.push([x, y]);
  }
  const [lastX, topY] = hull[hull.length - 1];
  const mostRainMm = sorted.at(-1)?.[0] ?? 0;
  return mostRainMm > lastX ? [...hull, [mostRainMm, topY]] : hull;
}

/** mm in a step over a catchment, from m³/s. */
export function asDepthMm(flowM3s: Float64Array, areaKm2: number, stepMinutes: number): Float64Array {
  return flowM3s.map((m3s) => (m3s * 60 * stepMinutes) / (1000 * areaKm2));
}
