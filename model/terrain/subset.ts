import { allocateCells, CELL_ATTRIBUTES, type Cells, LAND_USES } from "./cells.js";

/** The cells at or above any of `mouths`, in order. */
export function cellsAbove({ count, downstream }: Cells, mouths: readonly number[]): number[] {
  const above = new Uint8Array(count);
  for (const cell of mouths) above[cell] = 1;
  for (let cell = count - 1; cell >= 0; cell--) if (downstream[cell] >= 0) above[cell] ||= above[downstream[cell]];
  return [...above.keys()].filter((cell) => above[cell]);
}

export function pick(values: Float64Array, kept: readonly number[]): Float64Array {
  return Float64Array.from(kept, (cell) => values[cell]);
}

/** A basin of the `kept` cells. One that drained to any other becomes an outlet. */
export function selectCells(cells: Cells, kept: readonly number[]): Cells {
  const subset = allocateCells(kept.length);
  const newIndex = new Map(kept.map((cell, index) => [cell, index]));
  subset.downstream.set(kept.map((cell) => newIndex.get(cells.downstream[cell]) ?? -1));
  for (const name of CELL_ATTRIBUTES) subset[name].set(pick(cells[name], kept));
  for (const use of LAND_USES) subset.landUse[use].set(pick(cells.landUse[use], kept));
  return subset;
}
