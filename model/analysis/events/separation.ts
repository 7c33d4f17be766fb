/** Direct runoff, as Yoshida 6.2.3.3 separates it. Each method gives the baseflow under a hydrograph. */
import { average } from "../../core/sums.js";

/** A recession is clear if its last half is this long, and this straight on a logarithmic axis. */
const [LEAST_STEPS, LEAST_H, LEAST_R2] = [3, 6, 0.8];

/** The shortest recession whose last half can be clear, if the flow has peaked by the rain's last step. */
export function leastRecessionSteps(stepMinutes: number): number {
  return 2 * Math.max(LEAST_STEPS, Math.ceil((60 * LEAST_H) / stepMinutes)) - 1;
}

/** The last lowest step before the peak, from which the flow rises. */
export function risingStep(flow: Float64Array, peak: number): number {
  let rise = 0;
  for (let step = 1; step < peak; step++) if (flow[step] <= flow[rise]) rise = step;
  return rise;
}

/** Level from the rise, until the flow is back there after its peak. */
export function horizontalBase(flow: Float64Array, rise: number, peak: number): Float64Array {
  const back = flow.findIndex((value, step) => step > peak && value <= flow[rise]);
  return flow.map((value, step) => (step < rise || (back >= 0 && step >= back) ? value : Math.min(value, flow[rise])));
}

/**
 * The straight part of the recession on a logarithmic axis is carried back to the rain's last step, and joined to the
 * rise. The thesis finds that part by eye; here it is the later half of the recession. Undefined if that is not clear.
 */
export function recessionBase(
  flow: Float64Array,
  rise: number,
  peak: number,
  lastRain: number,
  stepMinutes: number,
): Float64Array | undefined {
  const straight = Math.ceil((Math.max(peak, lastRain) + flow.length) / 2);
  const logs = flow.subarray(straight).map(Math.log);
  if (logs.length < LEAST_STEPS || logs.length * stepMinutes < 60 * LEAST_H) return undefined;
  const middle = (logs.length - 1) / 2;
  const meanLog = average(logs);
  let [xx, xy, yy] = [0, 0, 0];
  logs.forEach((value, i) => {
    xx += (i - middle) ** 2;
    xy += (i - middle) * (value - meanLog);
    yy += (value - meanLog) ** 2;
  });
  if (!(xy < 0 && (xy * xy) / (xx * yy) >= LEAST_R2)) return undefined;
  const lineAt = (step: number): number => Math.exp(meanLog + (xy / xx) * (step - straight - middle));
  const bend = Math.max(lastRain, rise + 1);
  return flow.map((value, step) => {
    if (step < rise || step >= straight) return value;
    const joined = flow[rise] + ((lineAt(bend) - flow[rise]) * (step - rise)) / (bend - rise);
    return Math.min(value, step < bend ? joined : lineAt(step));
  });
}
