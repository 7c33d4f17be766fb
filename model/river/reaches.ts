/** Flow through rectangular reaches, by variable storage or by Muskingum's method. */

import { exp, log } from "../core/elementary.js";

export interface Channel {
  lengthM: number;
  slope: number;
  widthM: number;
  depthM: number;
  roughness: number;
}

/** Manning's formula. */
export function velocityMs({ widthM, slope, roughness }: Channel, depthM: number): number {
  return (exp((2 / 3) * log((widthM * depthM) / (widthM + 2 * depthM))) * Math.sqrt(slope)) / roughness;
}

/** The depth of uniform flow, up to the banks. Water beyond them spreads out, and the velocity grows no more. */
export function flowDepthM({ widthM, depthM, slope, roughness }: Channel, flowM3s: number): number {
  // Newton's method on ln h = ln((Q n / √S)^0.6 (B + 2 h)^0.4 / B), from a wide channel's depth. A last step of 1e-4 leaves 1e-9.
  const scale = 0.6 * log((flowM3s * roughness) / Math.sqrt(slope)) - log(widthM);
  let logDepth = scale + 0.4 * log(widthM);
  for (let change = 1; Math.abs(change) > 1e-4; logDepth -= change) {
    const wallsM = 2 * exp(logDepth);
    change = (logDepth - scale - 0.4 * log(widthM + wallsM)) / (1 - (0.4 * wallsM) / (widthM + wallsM));
  }
  return Math.min(depthM, exp(logDepth));
}

/** SC of Sakaguchi eq. 2.19, after Williams (1969). */
export function storageCoefficient(travelS: number, seconds: number): number {
  return Math.min(1, (2 * seconds) / (2 * travelS + seconds));
}

/** K of Sakaguchi eq. 2.20: a wave's travel time, three quarters at full banks and a quarter at a tenth of their depth. */
export function muskingumTimeS(channel: Channel): number {
  const travelS = (depthM: number): number => channel.lengthM / ((5 / 3) * velocityMs(channel, depthM));
  return 0.75 * travelS(channel.depthM) + 0.25 * travelS(channel.depthM / 10);
}

/** Sakaguchi eq. 2.20 for the storage at the step's end, with the step's mean flows. That is stable at any step. */
export function muskingumOutflowM3(storedM3: number, inflowM3: number, timeSteps: number, weight: number): number {
  return Math.max(0, storedM3 + inflowM3 * (1 - timeSteps * weight)) / (1 + timeSteps * (1 - weight));
}

/** Through the wetted bed and banks. */
export function bedLossM3(
  { lengthM, widthM }: Channel,
  depthM: number,
  conductivityMmH: number,
  hours: number,
): number {
  return (conductivityMmH * hours * lengthM * (widthM + 2 * depthM)) / 1000;
}
