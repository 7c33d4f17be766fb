/** Takeuchi 2-1: what happens on each triangle beside Yoshida's ponds and root zone. */

import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { cellsWith } from "../paddy/fields.js";
import type { Paddies } from "../paddy/paddies.js";
import { fillPond, grossDemandM3 } from "../paddy/supply.js";
import type { Plain } from "./plain.js";

/** Paddies get their ration from outside the plain. What the canals lose of it joins the surface water. */
export function supplyPaddies(plain: Plain, paddies: Paddies): Process {
  const { areaM2, landUse } = plain.cells;
  const cells = cellsWith(landUse.paddy);
  return {
    step() {
      const { transfer_in_mm } = plain.fluxes;
      const { unit_requirement_mm_d, irrigation_efficiency } = paddies.parameters;
      for (const cell of cells) {
        const paddyM2 = areaM2[cell] * landUse.paddy[cell];
        const rationM3s = grossDemandM3(unit_requirement_mm_d, paddyM2, irrigation_efficiency) / SECONDS_PER_DAY;
        const askedM3s = paddies.asking[cell] * paddies.practice.requirementFactor * rationM3s;
        transfer_in_mm[cell] = (askedM3s * plain.stepDays * SECONDS_PER_DAY) / plain.m3PerMm[cell];
        const suppliedMm = transfer_in_mm[cell] * irrigation_efficiency;
        fillPond(paddies, cell, suppliedMm);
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
