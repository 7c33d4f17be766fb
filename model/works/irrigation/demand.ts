import type { Grid, Process } from "../../basin/old/grid.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { cellsWith } from "../../land/paddy/fields.js";
import { districtOfCells, paddyAreaM2 } from "./works.js";

/** Yoshida eq. 3.9, Qgw = Qrq A / (1000 Ie), for a day. */
export function grossDemandM3(requirementMmD: number, areaM2: number, efficiency: number): number {
  return (requirementMmD * areaM2) / (1000 * efficiency);
}

/**
 * Once a day. A district plans for all its paddies, rain or not (3.4.3). A cell asks for its ration on days that
 * start below the management depth, until its harvest begins.
 */
export function planDemand(grid: Grid): Process {
  const { districts, without } = grid.works;
  const { areaM2, landUse } = grid.cells;
  const paddyCells = cellsWith(landUse.paddy);
  const districtOf = districtOfCells(grid.count, districts);
  const plannedM2 = districts.map((district) => paddyAreaM2(grid.cells, district) + district.outsideM2);
  const taking = without?.includes("intake") ? 0 : 1;
  const rationM3s = new Float64Array(grid.count);
  const plannedM3s = new Float64Array(districts.length);
  return {
    start() {
      const { unit_requirement_mm_d, irrigation_efficiency } = grid.parameters;
      const efficiencyOf = (district: number): number => districts[district]?.efficiency ?? irrigation_efficiency;
      const grossM3s = (district: number, paddyM2: number): number =>
        grossDemandM3(districts[district]?.requirementMmD ?? unit_requirement_mm_d, paddyM2, efficiencyOf(district)) /
        SECONDS_PER_DAY;
      plannedM3s.set(plannedM2.map((paddyM2, district) => grossM3s(district, paddyM2)));
      for (const cell of paddyCells) {
        rationM3s[cell] = grossM3s(districtOf[cell], areaM2[cell] * landUse.paddy[cell]);
        grid.shared.efficiency[cell] = efficiencyOf(districtOf[cell]);
      }
    },
    step() {
      const { askedM3s } = grid.shared;
      const { pond_mm, crop_age_d } = grid.state;
      const { managementDepthMm, requirementFactor } = grid.practice;
      const { growing_d } = grid.parameters;
      const factor = taking * requirementFactor;
      for (const cell of paddyCells) {
        const asks = crop_age_d[cell] <= growing_d && pond_mm[cell] < managementDepthMm * landUse.paddy[cell];
        askedM3s[cell] = asks ? factor * rationM3s[cell] : 0;
      }
      for (let district = 0; district < districts.length; district++)
        grid.demandM3s[district] = factor * plannedM3s[district];
    },
  };
}
