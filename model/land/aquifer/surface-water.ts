/** Takeuchi 2-1: what happens on each triangle beside the grid model's ponds and root zone. */
import type { Process } from "../../basin/old/grid.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { cellsWith } from "../paddy/fields.js";
import type { Plain } from "./plain.js";

/** Paddies get their ration from outside the plain. What the canals lose of it joins the surface water. */
export function supplyPaddies({ grid, state, m3PerMm }: Plain): Process {
  const paddies = cellsWith(grid.cells.landUse.paddy);
  return {
    step() {
      const { transfer_in_mm, irrigation_mm } = grid.fluxes;
      for (const cell of paddies) {
        transfer_in_mm[cell] = (grid.shared.askedM3s[cell] * grid.stepDays * SECONDS_PER_DAY) / m3PerMm[cell];
        irrigation_mm[cell] = transfer_in_mm[cell] * grid.shared.efficiency[cell];
        grid.state.pond_mm[cell] += irrigation_mm[cell];
        grid.state.supplied_mm[cell] += irrigation_mm[cell] / grid.cells.landUse.paddy[cell];
        state.surface_tank_mm[cell] += transfer_in_mm[cell] - irrigation_mm[cell];
      }
    },
  };
}

/** What leaves the root zone reaches the water table through a linear store. */
export function delayRecharge({ grid }: Plain): Process {
  return {
    step() {
      const { unsaturated_mm } = grid.state;
      const { percolation_mm, recharge_mm } = grid.fluxes;
      const share = grid.stepDays / (grid.stepDays + grid.parameters.vadose_delay_d);
      for (let cell = 0; cell < grid.count; cell++) {
        const waterMm = unsaturated_mm[cell] + percolation_mm[cell];
        recharge_mm[cell] = share * waterMm;
        unsaturated_mm[cell] = waterMm - recharge_mm[cell];
      }
    },
  };
}

/** From the highest triangle down. A field's tank spills into its drain, and any other into the next one downhill. */
export function spillTanks({ grid, state, fluxes, m3PerMm, spillsTo, atNodes }: Plain): Process {
  const sideM = grid.cells.areaM2.map(Math.sqrt);
  return {
    step() {
      const { surface_tank_mm } = state;
      const { infiltration_excess_mm, saturation_excess_mm, pond_overflow_mm } = grid.fluxes;
      const { downstream } = grid.cells;
      const travelledM = grid.parameters.overland_speed_m_d * grid.stepDays;
      atNodes.runoffM3.fill(0);
      for (let cell = 0; cell < grid.count; cell++) {
        const arrivedMm =
          infiltration_excess_mm[cell] + saturation_excess_mm[cell] + pond_overflow_mm[cell] + fluxes.seepage_mm[cell];
        const waterMm = surface_tank_mm[cell] + arrivedMm;
        const spiltMm = waterMm * (travelledM / (travelledM + sideM[cell]));
        surface_tank_mm[cell] = waterMm - spiltMm;
        if (spillsTo[cell] >= 0) atNodes.runoffM3[spillsTo[cell]] += spiltMm * m3PerMm[cell];
        else if (downstream[cell] < 0) fluxes.surface_outflow_mm[cell] = spiltMm;
        else surface_tank_mm[downstream[cell]] += (spiltMm * m3PerMm[cell]) / m3PerMm[downstream[cell]];
      }
    },
  };
}
