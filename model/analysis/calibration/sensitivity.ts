import type { Random } from "../../core/random.js";
import { latinHypercube, type Point } from "../../core/search.js";

/** Each parameter is moved by this share of its range. */
const SENSITIVITY_STEP = 0.05;

export interface SensitivityPlan {
  points: Point[];
  /** For each axis, the mean relative change of an output for each step along it, in % for the axis's whole range. */
  effects(outputs: readonly number[]): number[];
}

/**
 * Latin-hypercube one-at-a-time sensitivity (van Griensven et al. 2006; Sakaguchi 2.6). From each of `bases` points
 * spread over the cube, a walk moves every axis once, so that the effects are averaged over the whole space.
 */
export function planSensitivity(bases: number, dimensions: number, random: Random): SensitivityPlan {
  const points: Point[] = [];
  const moves: { axis: number; to: number }[] = [];
  for (let point of latinHypercube(bases, dimensions, random)) {
    points.push(point);
    for (const axis of random.permutation(dimensions)) {
      const step = random.uniform() < 0.5 ? SENSITIVITY_STEP : -SENSITIVITY_STEP;
      const moved = point[axis] + step;
      point = point.with(axis, moved < 0 || moved > 1 ? point[axis] - step : moved);
      moves.push({ axis, to: points.push(point) - 1 });
    }
  }
  return {
    points,
    effects(outputs) {
      const sums = Array<number>(dimensions).fill(0);
      for (const { axis, to } of moves) {
        const [before, after] = [outputs[to - 1], outputs[to]];
        if (before !== after) sums[axis] += Math.abs(after - before) / ((Math.abs(after) + Math.abs(before)) / 2);
      }
      return sums.map((sum) => (100 * sum) / SENSITIVITY_STEP / bases);
    },
  };
}
