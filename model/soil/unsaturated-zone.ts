import type { Grid } from "../grid/grid.js";

/** Below this the store is emptied, which spares dry cells the exponential. */
const TRACE_MM = 1e-9;

/**
 * Yoshida eq. 2.2, Qv = Su / (Ds Td), integrated over a step in which `arrivedMm` of the store's water came steadily.
 * `delays` is the step's length over Ds Td.
 */
export function drainedMm(storedMm: number, arrivedMm: number, delays: number): number {
  const lost = -Math.expm1(-delays);
  return Math.min(storedMm, (storedMm - arrivedMm) * lost + arrivedMm * (1 - lost / delays));
}

/** Drains the unsaturated zone toward the water table. */
export function createUnsaturatedZone(grid: Grid): () => void {
  const { cells, stepDays } = grid;
  const { unsaturated_mm, deficit_mm } = grid.state;
  const { recharge_mm, percolation_mm } = grid.fluxes;
  const { drainage_delay_d_mm } = grid.parameters;
  return () => {
    for (let cell = 0; cell < cells.count; cell++) {
      const storedMm = unsaturated_mm[cell] + percolation_mm[cell];
      const delays = stepDays / (deficit_mm[cell] * drainage_delay_d_mm);
      recharge_mm[cell] = storedMm < TRACE_MM ? storedMm : drainedMm(storedMm, percolation_mm[cell], delays);
      unsaturated_mm[cell] = storedMm - recharge_mm[cell];
    }
  };
}
