/** Takeuchi eq. 5 over one reach of a drain, and the laws that replace it at a weir or a free fall. */
import { exp, log } from "../../core/elementary.js";

export const GRAVITY_MS2 = 9.80665;
/** Of a broad crest, in m^0.5/s. */
const WEIR_COEFFICIENT = 1.7;
/** Villemonte's factor is straightened within this much of level water, where its slope would be infinite. */
const NEARLY_DROWNED = 0.01;
/** A thinner film stands still. */
export const DRY_M = 1e-6;
/** What is drawn from a node fades out below this depth. */
export const SHALLOW_M = 0.005;

/** A reach during one step. The last two fields come from the flow as the step began. */
export interface Stretch
  extends Record<"lengthM" | "widthM" | "roughness" | "startBedM" | "endBedM" | "seconds", number> {
  /** Q/Δt, less the part of the convective term that comes from Q growing along the reach. */
  inertiaM3s2: number;
  /** The rest of that term, as a share of the pressure term that the depth's change gives: β Fr². */
  froudeShare: number;
}

export function criticalDepthM(flowM3s: number, widthM: number): number {
  return Math.cbrt((flowM3s * flowM3s) / (GRAVITY_MS2 * widthM * widthM));
}

/** The convective term counts fully in slow flow, and fades out near critical flow (Fread, Jin and Lewis 1996). */
export function inertiaShare(froudeSquared: number): number {
  const fourth = froudeSquared * froudeSquared;
  return froudeSquared < 1 ? 1 - fourth * fourth * froudeSquared : 0;
}

/** The depth that carries a reach's flow: the higher water over the higher bed. Still water then stays still. */
export function carryingDepthM({ startBedM, endBedM }: Stretch, startM: number, endM: number): number {
  return Math.max(startM, endM) - Math.max(startBedM, endBedM);
}

/** Eq. 5 with β = 1, implicit in Q, between the water levels at the reach's ends. */
export function reachFlowM3s(stretch: Stretch, startM: number, endM: number): number {
  const depthM = carryingDepthM(stretch, startM, endM);
  if (depthM <= DRY_M) return 0;
  const { widthM, lengthM, roughness, seconds } = stretch;
  const areaM2 = widthM * depthM;
  const deepeningM = endM - stretch.endBedM - (startM - stretch.startBedM);
  const drive =
    stretch.inertiaM3s2 + (GRAVITY_MS2 * areaM2 * (startM - endM + stretch.froudeShare * deepeningM)) / lengthM;
  const friction =
    (GRAVITY_MS2 * roughness * roughness) / (areaM2 * exp((4 / 3) * log(areaM2 / (widthM + 2 * depthM))));
  // The root of Q/Δt + friction × Q|Q| = drive.
  const flowM3s = (2 * drive) / (1 / seconds + Math.sqrt(1 / (seconds * seconds) + 4 * friction * Math.abs(drive)));
  // Inertia can drive water uphill, but not out of an end that has run dry.
  const givingM = drive > 0 ? startM - stretch.startBedM : endM - stretch.endBedM;
  return flowM3s * Math.min(1, givingM / Math.min(depthM, SHALLOW_M));
}

/** Where the water beyond a reach's end is low, it falls off at the critical depth of its own flow. */
export function fallingFlowM3s(stretch: Stretch, startM: number, beyondM: number): number {
  const tailM = Math.max(beyondM, stretch.endBedM);
  let high = reachFlowM3s(stretch, startM, tailM);
  if (high <= 0) return beyondM > stretch.endBedM ? high : 0;
  const excess = (m3s: number): number =>
    reachFlowM3s(stretch, startM, Math.max(tailM, stretch.endBedM + criticalDepthM(m3s, stretch.widthM))) - m3s;
  // False position, in its Illinois form.
  let low = 0;
  let atLow = high;
  let atHigh = excess(high);
  for (let side = 0, turn = 0; atHigh < 0 && atLow > 0 && turn < 60 && high - low > 1e-13 * high; turn++) {
    const m3s = (low * atHigh - high * atLow) / (atHigh - atLow);
    const there = excess(m3s);
    if (Math.abs(there) < 1e-13 * m3s) return m3s;
    if (there > 0) [low, atLow, atHigh, side] = [m3s, there, side > 0 ? atHigh / 2 : atHigh, 1];
    else [high, atHigh, atLow, side] = [m3s, there, side < 0 ? atLow / 2 : atLow, -1];
  }
  return high;
}

/** Over a crest, either way, and less as the lower side drowns it (Villemonte 1947). */
export function weirFlowM3s(crestM: number, widthM: number, startM: number, endM: number): number {
  const headM = Math.max(startM, endM) - crestM;
  const tailM = Math.max(0, Math.min(startM, endM) - crestM);
  if (headM <= 0) return 0;
  const free = 1 - (tailM / headM) ** 1.5;
  const share = free > NEARLY_DROWNED ? free ** 0.385 : free * NEARLY_DROWNED ** -0.615;
  return Math.sign(startM - endM) * WEIR_COEFFICIENT * widthM * headM ** 1.5 * share;
}
