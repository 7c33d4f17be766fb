import { allocate } from "../../core/part.js";
import type { Faces } from "./setup.js";

const MOST_ITERATIONS = 2000;

/**
 * Solves the symmetric system that has `diagonal`, and minus a face's `conductance` between its two cells, by conjugate
 * gradients with an incomplete Cholesky factor. It improves `x` until each row is within `tolerance` × its `scale`,
 * or else returns the row that is furthest off.
 */
export function createSparseSolver(
  { from, to }: Faces,
  count: number,
): (
  diagonal: Float64Array,
  conductance: Float64Array,
  right: Float64Array,
  x: Float64Array,
  scale: Float64Array,
  tolerance: number,
) => number | undefined {
  const own = allocate(["residual", "direction", "product", "inversePivot", "eased"], count);
  const { residual, direction, product, inversePivot, eased } = own;
  // Elimination takes the faces in the order of their lower cells.
  const order = Int32Array.from(from.keys()).sort((a, b) => Math.min(from[a], to[a]) - Math.min(from[b], to[b]));
  const lower = order.map((face) => Math.min(from[face], to[face]));
  const upper = order.map((face) => Math.max(from[face], to[face]));
  const { downward, upward } = allocate(["downward", "upward"], order.length);

  function factorise(diagonal: Float64Array, conductance: Float64Array): void {
    inversePivot.set(diagonal);
    for (let i = 0; i < order.length; i++)
      inversePivot[upper[i]] -= conductance[order[i]] ** 2 / inversePivot[lower[i]];
    for (let cell = 0; cell < count; cell++) inversePivot[cell] = 1 / inversePivot[cell];
    for (let i = 0; i < order.length; i++) {
      downward[i] = conductance[order[i]] * inversePivot[upper[i]];
      upward[i] = conductance[order[i]] * inversePivot[lower[i]];
    }
  }

  function precondition(): void {
    for (let cell = 0; cell < count; cell++) eased[cell] = inversePivot[cell] * residual[cell];
    for (let i = 0; i < order.length; i++) eased[upper[i]] += downward[i] * eased[lower[i]];
    for (let i = order.length - 1; i >= 0; i--) eased[lower[i]] += upward[i] * eased[upper[i]];
  }

  function multiply(diagonal: Float64Array, conductance: Float64Array, vector: Float64Array): void {
    for (let cell = 0; cell < count; cell++) product[cell] = diagonal[cell] * vector[cell];
    for (let face = 0; face < from.length; face++) {
      product[from[face]] -= conductance[face] * vector[to[face]];
      product[to[face]] -= conductance[face] * vector[from[face]];
    }
  }

  return (diagonal, conductance, right, x, scale, tolerance) => {
    multiply(diagonal, conductance, x);
    for (let cell = 0; cell < count; cell++) residual[cell] = right[cell] - product[cell];
    direction.fill(0);
    let before = 1;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      let unsettled = 0;
      while (unsettled < count && Math.abs(residual[unsettled]) <= tolerance * scale[unsettled]) unsettled++;
      if (unsettled === count) return undefined;
      if (iteration === 0) factorise(diagonal, conductance);
      precondition();
      let size = 0;
      for (let cell = 0; cell < count; cell++) size += residual[cell] * eased[cell];
      if (Number.isNaN(size)) break;
      const kept = size / before;
      for (let cell = 0; cell < count; cell++) direction[cell] = eased[cell] + kept * direction[cell];
      multiply(diagonal, conductance, direction);
      let curvature = 0;
      for (let cell = 0; cell < count; cell++) curvature += direction[cell] * product[cell];
      const length = size / curvature;
      for (let cell = 0; cell < count; cell++) {
        x[cell] += length * direction[cell];
        residual[cell] -= length * product[cell];
      }
      before = size;
    }
    const off = (cell: number): number => Math.abs(residual[cell]) / scale[cell];
    const broken = residual.findIndex(Number.isNaN);
    return broken >= 0 ? broken : residual.reduce((worst, _, cell) => (off(cell) > off(worst) ? cell : worst), 0);
  };
}
