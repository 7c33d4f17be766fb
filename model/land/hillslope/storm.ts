/** Ichikawa 4.1: one storm on the slopes, lumped or element by element, and down the same channels. */

import type { Values } from "../../core/parameter-spec.js";
import { channelCoefficient, loadPerWater, MANNING_EXPONENT, outflowShare } from "../../river/kinematic-wave.js";
import type { RIVER_PARAMETERS } from "../../river/parameters.js";
import type { Cells } from "../../terrain/cells.js";
import type { SlopeGround } from "./assemble.js";
import { BASE_RAIN_MM_H, MS_PER_MM_H, RAINS_MM_H } from "./curves.js";
import { DistributedSlopes } from "./distributed.js";
import { topsoilOf } from "./equations.js";
import { LumpedSlopes } from "./lumped.js";
import type { Slopes } from "./lumps.js";
import type { SlopeParameters } from "./variables.js";

const STEPS_PER_HOUR = 12;
const STEP_S = 3600 / STEPS_PER_HOUR;
/** The paper's runs last three days. */
export const RAIN_H = 24;
export const STORM_H = 72;
const PEAK_H = 18;

/** Each hour's rain. The paper gives only a day's total, and says that its second storm was heaviest from hour 18. */
export function designStorm(totalMm: number): Float64Array {
  return Float64Array.from({ length: STORM_H }, (_, hour) => {
    const height = Math.min((hour + 0.5) / PEAK_H, (RAIN_H - hour - 0.5) / (RAIN_H - PEAK_H));
    return (2 * totalMm * Math.max(0, height)) / RAIN_H;
  });
}

/** One step of even rain, which adds to the water in each sub-basin's channel. */
type Drain = (rainMm: number, channelM3: Float64Array) => void;

/** Each hour's mean flow out of the basin, from the steady flow of the base rain. */
function routeStorm(subbasins: Cells, roughness: number, rainMm: Float64Array, drain: Drain): Float64Array {
  const { count, downstream, channelLengthM, channelSlope, channelWidthM, upstreamAreaM2 } = subbasins;
  const retention = channelLengthM.map(
    (lengthM, reach) =>
      (lengthM * channelCoefficient(roughness, channelSlope[reach], channelWidthM[reach])) / STEP_S ** MANNING_EXPONENT,
  );
  const channelM3 = retention.map(
    (held, reach) => held * (BASE_RAIN_MM_H * MS_PER_MM_H * upstreamAreaM2[reach] * STEP_S) ** MANNING_EXPONENT,
  );
  const loadPerM3 = retention.map(loadPerWater);
  return rainMm.map((hourMm) => {
    let outflowM3 = 0;
    for (let step = 0; step < STEPS_PER_HOUR; step++) {
      drain(hourMm / STEPS_PER_HOUR, channelM3);
      for (let reach = 0; reach < count; reach++) {
        const leavingM3 = channelM3[reach] * outflowShare(channelM3[reach] * loadPerM3[reach]);
        channelM3[reach] -= leavingM3;
        if (downstream[reach] < 0) outflowM3 += leavingM3;
        else channelM3[downstream[reach]] += leavingM3;
      }
    }
    return outflowM3 / 3600;
  });
}

export interface StormRun {
  flowM3s: Float64Array;
  /** On the slopes, at the end. */
  storedM3: number;
  /** The stores that each step solves. */
  stores: number;
  /** Those over all the steps, and the points of any curves. */
  solves: number;
}

export function runDistributed(
  { elements, subbasins }: SlopeGround,
  p: SlopeParameters & Values<typeof RIVER_PARAMETERS>,
  rainMm: Float64Array,
): StormRun {
  const slopes = new DistributedSlopes(elements, topsoilOf(p));
  const flowM3s = routeStorm(subbasins, p.channel_roughness, rainMm, (mm, channelM3) =>
    slopes.step(mm / 1000, STEP_S, channelM3),
  );
  const stores = slopes.count + subbasins.count;
  return { flowM3s, storedM3: slopes.storedM3(), stores, solves: stores * rainMm.length * STEPS_PER_HOUR };
}

export function runLumped(
  slopes: Slopes,
  subbasins: Cells,
  p: SlopeParameters & Values<typeof RIVER_PARAMETERS>,
  rainMm: Float64Array,
): StormRun {
  const { lumps } = slopes;
  const lumped = new LumpedSlopes(slopes);
  const everywhere = new Float64Array(lumps.length).fill(1);
  lumped.start(topsoilOf(p));
  const flowM3s = routeStorm(subbasins, p.channel_roughness, rainMm, (mm, channelM3) => {
    lumped.step(everywhere, mm, 1 / STEPS_PER_HOUR);
    for (let lump = 0; lump < lumps.length; lump++) {
      const { toChannel, subbasin, areaM2 } = lumps[lump];
      channelM3[subbasin] += (toChannel * lumped.leavingMm[lump] * areaM2) / 1000;
    }
  });
  const storedM3 = lumps.reduce((sum, { areaM2 }, lump) => sum + (lumped.storedMm[lump] * areaM2) / 1000, 0);
  const stores = lumps.length + subbasins.count;
  const points = slopes.classes.length * RAINS_MM_H.length;
  return { flowM3s, storedM3, stores, solves: stores * rainMm.length * STEPS_PER_HOUR + points };
}
