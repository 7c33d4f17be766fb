/** Takeuchi 2-1: what happens on each triangle beside Yoshida's ponds and root zone. */

import type { Process } from "../../core/part.js";
import { cellsWith } from "../paddy/fields.js";
import { Filler } from "../paddy/filler.js";
import type { Paddies } from "../paddy/paddies.js";
import type { Plain } from "./plain.js";

/** Paddies get their ration from outside the plain. What the canals lose of it joins the surface water. */
export function supplyPaddies(plain: Plain, paddies: Paddies): Process {
  const cells = cellsWith(plain.cells.landUse.paddy);
  const filler = new Filler(paddies);
  return {
    step() {
      const { transfer_in_mm } = plain.fluxes;
      for (const cell of cells) {
        const suppliedMm = paddies.wants.askedMmD[cell] * plain.stepDays;
        transfer_in_mm[cell] = suppliedMm / paddies.parameters.irrigation_efficiency;
        filler.supply(cell, suppliedMm);
        plain.state.surface_tank_mm[cell] += transfer_in_mm[cell] - suppliedMm;
      }
    },
  };
}

/** What leaves the root zone reaches the water table through a linear store. */
export function delayRecharge(plain: Plain): Process {
  return {
    step() {
      const { unsaturated_mm } = plain.state;
      const { percolation_mm, recharge_mm } = plain.fluxes;
      const share = plain.stepDays / (plain.stepDays + plain.parameters.vadose_delay_d);
      for (let cell = 0; cell < plain.count; cell++) {
        const waterMm = unsaturated_mm[cell] + percolation_mm[cell];
        recharge_mm[cell] = share * waterMm;
        unsaturated_mm[cell] = waterMm - recharge_mm[cell];
      }
    },
  };
}

/** From the highest triangle down. A field's tank spills into its drain, and any other into the next one downhill. */
export function spillTanks(plain: Plain): Process {
  const { state, fluxes, m3PerMm, spillsTo, atNodes, pondOverflowMm } = plain;
  const sideM = plain.cells.areaM2.map(Math.sqrt);
  return {
    step() {
      const { surface_tank_mm } = state;
      const { infiltration_excess_mm, saturation_excess_mm } = fluxes;
      const { downstream } = plain.cells;
      const travelledM = plain.parameters.overland_speed_m_d * plain.stepDays;
      atNodes.runoffM3.fill(0);
      for (let cell = 0; cell < plain.count; cell++) {
        const arrivedMm =
          infiltration_excess_mm[cell] + saturation_excess_mm[cell] + pondOverflowMm[cell] + fluxes.seepage_mm[cell];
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
