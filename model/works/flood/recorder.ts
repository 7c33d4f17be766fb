import { allocate } from "../../core/part.js";
import { stepCount, type Timing } from "../../core/steps.js";
import type { Clock } from "../../core/time.js";
import type { FloodSetup } from "./inundation.js";
import { mainRiverAt } from "./pool.js";
import { drainageM3s, steadyLevelM } from "./section.js";
import type { FloodFlows } from "./variables.js";

const COLUMNS = [
  /** At the step's end: the pool's, or between floods that of the river's steady flow. */
  "levelM",
  /** The pool's at the step's end, and its highest in the step. NaN between floods. */
  "floodM",
  "peakM",
  "inflowM3s",
  "outflowM3s",
  "capacityM3s",
  "mainRiverM",
] as const;
export type PoolSeries = Record<(typeof COLUMNS)[number], Float64Array>;

export function createFloodRecorder(setup: FloodSetup & Timing): {
  kept: PoolSeries[];
  record(model: { floods?: FloodFlows }, clock: Clock, step: number): void;
} {
  const { pools = [], stepMinutes } = setup;
  const kept = pools.map(() => allocate(COLUMNS, stepCount(setup)));
  return {
    kept,
    record({ floods }, { minute }, step) {
      if (!floods) return;
      for (const [index, pool] of pools.entries()) {
        const series = kept[index];
        const floodM = floods.levelM[index];
        const mainM = mainRiverAt(pool, minute + stepMinutes / 2);
        const outflowM3s = floods.outflowM3[index] / (60 * stepMinutes);
        series.levelM[step] = Number.isNaN(floodM) ? steadyLevelM(pool.section, outflowM3s, mainM) : floodM;
        series.floodM[step] = floodM;
        series.peakM[step] = floods.peakM[index];
        series.inflowM3s[step] = floods.inflowM3[index] / (60 * stepMinutes);
        series.outflowM3s[step] = outflowM3s;
        series.capacityM3s[step] = drainageM3s(pool.section, pool.section.crestM, mainM);
        series.mainRiverM[step] = pool.mainRiver ? mainM : Number.NaN;
      }
    },
  };
}

/** Each flood's first step, and the first after it. */
export function floodsIn({ peakM }: Pick<PoolSeries, "peakM">): [first: number, end: number][] {
  const floods: [number, number][] = [];
  peakM.forEach((levelM, step) => {
    if (Number.isNaN(levelM)) return;
    const last = floods.at(-1);
    if (last?.[1] === step) last[1]++;
    else floods.push([step, step + 1]);
  });
  return floods;
}

/** The highest level that a flood stays at or above for `steps` in a row, or NaN. */
export function sustainedLevelM(floodM: Float64Array, steps: number): number {
  let bestM = Number.NaN;
  // The steps whose level could still be the lowest of a window, in rising order.
  const lows: number[] = [];
  for (let step = 0, first = 0, dry = -1; step < floodM.length; step++) {
    if (Number.isNaN(floodM[step])) {
      [dry, first] = [step, lows.length];
      continue;
    }
    while (lows.length > first && floodM[lows[lows.length - 1]] >= floodM[step]) lows.pop();
    lows.push(step);
    if (lows[first] <= step - steps) first++;
    if (step - dry >= steps && !(bestM >= floodM[lows[first]])) bestM = floodM[lows[first]];
  }
  return bestM;
}
