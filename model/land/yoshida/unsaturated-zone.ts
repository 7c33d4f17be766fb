import { meanExp } from "../../core/elementary.js";
import type { Process } from "../../core/part.js";
import type { Column } from "./column.js";

/** Below this the store is emptied, which spares dry cells the exponential. */
const TRACE_MM = 1e-9;

/**
 * Yoshida eq. 2.2, Qv = Su / (Ds Td), integrated over a step in which `arrivedMm` of the store's water came steadily.
 * `delays` is the step's length over Ds Td.
 */
export function drainedMm(storedMm: number, arrivedMm: number, delays: number): number {
  if (delays > 1e12) return storedMm;
  const kept = meanExp(-delays);
  return Math.min(storedMm, (storedMm - arrivedMm) * kept * delays + arrivedMm * (1 - kept));
}

/** Drains the unsaturated zone toward the water table. */
export function recharge(column: Column): Process {
  return {
    step() {
      const { count, stepDays } = column;
      const { unsaturated_mm, deficit_mm } = column.state;
      const { recharge_mm, percolation_mm } = column.fluxes;
      const { drainage_delay_d_mm } = column.parameters;
      for (let cell = 0; cell < count; cell++) {
        const arrivedMm = percolation_mm[cell];
        const storedMm = unsaturated_mm[cell] + arrivedMm;
        const rechargeMm =
          storedMm < TRACE_MM
            ? storedMm
            : drainedMm(storedMm, arrivedMm, stepDays / (deficit_mm[cell] * drainage_delay_d_mm));
        recharge_mm[cell] = rechargeMm;
        unsaturated_mm[cell] = storedMm - rechargeMm;
      }
    },
  };
}
