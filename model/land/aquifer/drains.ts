/**
 * Takeuchi eqs. 4 and 5 on a tree of drains. Depths stand at the nodes and flows in the reaches between them. Both are
 * implicit, and Newton's method solves the tree in one pass down and one up.
 */
import { allocate } from "../../core/part.js";
import {
  carryingDepthM,
  DRY_M,
  fallingFlowM3s,
  GRAVITY_MS2,
  inertiaShare,
  reachFlowM3s,
  SHALLOW_M,
  type Stretch,
  weirFlowM3s,
} from "./momentum.js";
import type { DrainNode } from "./setup.js";

const DEPTH_TOLERANCE_M = 1e-6;
/** Less than this, out of a dry node, is the solver's rounding. */
const ROUNDING_M3S = 1e-9;
const MOST_ITERATIONS = 30;
/** For the flows' derivatives. */
const NUDGE_M = 1e-7;
/** An iteration changes a depth by at most its half and this. */
const STRIDE_M = 0.05;

const GIVEN = [
  /** The level beyond an outlet, or minus infinity. */
  "beyondM",
  /** Of the weir at the end of a node's reach, or 0. */
  "weirM",
  "inflowM3s",
  "askedM3s",
] as const;

/** Each array has a value for each node, or for the reach below it. */
export interface Drains extends Record<(typeof GIVEN)[number], Float64Array> {
  /** The water's surface that a node stands for. */
  planM2: Float64Array;
  volumeM3: Float64Array;
  flowM3s: Float64Array;
  /** Summed over the steps taken: what left each node downstream, and what was withdrawn from it. */
  passedM3: Float64Array;
  takenM3: Float64Array;
  roughness: number;
  /** Takes a step, or else changes nothing and returns the node that did not settle. */
  attempt(seconds: number): number | undefined;
}

export function createDrains(nodes: readonly DrainNode[]): Drains {
  const count = nodes.length;
  const arrays = allocate([...GIVEN, "planM2", "volumeM3", "flowM3s", "passedM3", "takenM3"], count);
  const { beyondM, weirM, inflowM3s, askedM3s, planM2, volumeM3, flowM3s } = arrays;
  const own = allocate(["levelM", "trialM3s", "byOwn", "byNext", "misfit", "pivot", "arrivingM3s", "changeM"], count);
  const { levelM, trialM3s, byOwn, byNext, misfit, pivot, arrivingM3s, changeM } = own;
  const { leftM3, takenM3 } = allocate(["leftM3", "takenM3"], count);
  const next = Int32Array.from(nodes, ({ reach }) => reach?.next ?? -1);
  const bedM = Float64Array.from(nodes, (node) => node.bedM);
  /** The length of drain that each node stands for. */
  const spanM = new Float64Array(count);
  const stretches = nodes.map(({ bedM: startBedM, reach }, node): Stretch => {
    const { lengthM = 0, widthM = 0, endBedM = startBedM } = reach ?? {};
    // An outlet holds no water, so the node above it has the whole reach.
    for (const end of reach ? [node, next[reach.next] < 0 ? node : reach.next] : []) {
      planM2[end] += (lengthM * widthM) / 2;
      spanM[end] += lengthM / 2;
    }
    return { lengthM, widthM, startBedM, endBedM, roughness: 0.5, seconds: 0.5, inertiaM3s2: 0.5, froudeShare: 0.5 };
  });
  const falls = nodes.map(
    ({ reach }) => reach !== undefined && (next[reach.next] < 0 || reach.endBedM > bedM[reach.next]),
  );
  beyondM.fill(Number.NEGATIVE_INFINITY);

  function flowOf(node: number, startM: number, endM: number): number {
    const stretch = stretches[node];
    if (weirM[node] === 0)
      return falls[node] ? fallingFlowM3s(stretch, startM, endM) : reachFlowM3s(stretch, startM, endM);
    // The reach above a weir carries no more than it would with the weir lowered to the bed.
    const crestM = stretch.endBedM + weirM[node];
    const overM3s = weirFlowM3s(crestM, nodes[node].reach?.weir?.widthM ?? 0, startM, Math.max(endM, stretch.endBedM));
    return overM3s > 0 ? Math.min(overM3s, Math.max(0, reachFlowM3s(stretch, startM, stretch.endBedM))) : overM3s;
  }

  const withdrawalM3s = (node: number): number => askedM3s[node] * Math.min(1, (levelM[node] - bedM[node]) / SHALLOW_M);

  /** Starts from the present levels, and fixes what eq. 5 takes from the present flows. */
  function begin(seconds: number): void {
    arrivingM3s.fill(0);
    for (let node = 0; node < count; node++) {
      levelM[node] = next[node] < 0 ? Math.max(beyondM[node], bedM[node]) : bedM[node] + volumeM3[node] / planM2[node];
      if (next[node] >= 0) arrivingM3s[next[node]] += flowM3s[node];
    }
    // ∂Q/∂l. Water from the side brings no momentum, so it counts, and a drain that joins does not.
    const growth = (node: number): number => (flowM3s[node] - arrivingM3s[node]) / spanM[node];
    for (let node = 0; node < count; node++) {
      if (next[node] < 0) continue;
      const stretch = stretches[node];
      const depthM = carryingDepthM(stretch, levelM[node], levelM[next[node]]);
      const speedMs = depthM > DRY_M ? flowM3s[node] / (depthM * stretch.widthM) : 0;
      const froudeSquared = depthM > DRY_M ? (speedMs * speedMs) / (GRAVITY_MS2 * depthM) : 0;
      const share = inertiaShare(froudeSquared);
      const above = arrivingM3s[node] === 0 ? 0 : growth(node);
      const below = next[next[node]] < 0 ? 0 : growth(next[node]);
      stretch.seconds = seconds;
      stretch.roughness = nodes[node].reach?.roughness ?? drains.roughness;
      stretch.inertiaM3s2 = flowM3s[node] / seconds - share * speedMs * (above + below);
      stretch.froudeShare = share * froudeSquared;
    }
  }

  /** One step of Newton's method. Returns the node that moved most, with that move in `changeM`. */
  function iterate(seconds: number): number {
    for (let node = 0; node < count; node++) {
      const depthM = levelM[node] - bedM[node];
      misfit[node] = (planM2[node] * depthM - volumeM3[node]) / seconds - inflowM3s[node] + withdrawalM3s(node);
      pivot[node] = planM2[node] / seconds + (depthM < SHALLOW_M ? askedM3s[node] / SHALLOW_M : 0);
    }
    for (let node = 0; node < count; node++) {
      const below = next[node];
      if (below < 0) continue;
      const m3s = flowOf(node, levelM[node], levelM[below]);
      byOwn[node] = Math.max(0, flowOf(node, levelM[node] + NUDGE_M, levelM[below]) - m3s) / NUDGE_M;
      byNext[node] =
        next[below] < 0 ? 0 : Math.min(0, flowOf(node, levelM[node], levelM[below] + NUDGE_M) - m3s) / NUDGE_M;
      trialM3s[node] = m3s;
      misfit[node] += m3s;
      pivot[node] += byOwn[node];
      misfit[below] += (byOwn[node] * misfit[node]) / pivot[node] - m3s;
      pivot[below] -= byNext[node] * (1 - byOwn[node] / pivot[node]);
    }
    let worst = 0;
    for (let node = count - 1; node >= 0; node--) {
      const below = next[node];
      changeM[node] = 0;
      if (below < 0) continue;
      const depthM = levelM[node] - bedM[node];
      const wantedM = -(misfit[node] + byNext[node] * changeM[below]) / pivot[node];
      changeM[node] = Math.max(-Math.min(depthM, STRIDE_M + depthM / 2), Math.min(STRIDE_M + depthM / 2, wantedM));
      levelM[node] += changeM[node];
      trialM3s[node] += byOwn[node] * changeM[node] + byNext[node] * changeM[below];
      if (!(Math.abs(changeM[node]) <= Math.abs(changeM[worst]))) worst = node;
    }
    return worst;
  }

  /**
   * The volumes follow from the flows, so that no water is made or lost. A flow down a reach is limited to the water
   * there is. A node that flows back up by more than its water is returned, and nothing changes.
   */
  function accept(seconds: number): number | undefined {
    for (let node = 0; node < count; node++) leftM3[node] = volumeM3[node] + inflowM3s[node] * seconds;
    for (let node = 0; node < count; node++) {
      const below = next[node];
      if (below < 0) continue;
      const backM3 = trialM3s[node] < -ROUNDING_M3S ? -trialM3s[node] * seconds : 0;
      const waterM3 = leftM3[node] + backM3;
      if (waterM3 < 0) return node;
      takenM3[node] = Math.min(waterM3, withdrawalM3s(node) * seconds);
      const downM3 = Math.max(0, Math.min(waterM3 - takenM3[node], trialM3s[node] * seconds));
      leftM3[node] = waterM3 - takenM3[node] - downM3;
      leftM3[below] += downM3 - backM3;
      trialM3s[node] = (downM3 - backM3) / seconds;
    }
    for (let node = 0; node < count; node++) {
      if (next[node] < 0) drains.passedM3[node] += leftM3[node];
      else {
        volumeM3[node] = leftM3[node];
        flowM3s[node] = trialM3s[node];
        drains.takenM3[node] += takenM3[node];
        drains.passedM3[node] += flowM3s[node] * seconds;
      }
    }
    return undefined;
  }

  const drains: Drains = {
    ...arrays,
    roughness: 0.025,
    attempt(seconds) {
      begin(seconds);
      let worst = 0;
      for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        worst = iterate(seconds);
        if (Number.isNaN(changeM[worst])) break;
        if (Math.abs(changeM[worst]) < DEPTH_TOLERANCE_M) return accept(seconds);
      }
      return worst;
    },
  };
  return drains;
}
