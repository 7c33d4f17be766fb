import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { cellsWith } from "../../land/paddy/fields.js";
import { grossDemandM3 } from "../../land/paddy/supply.js";
import type { Scheme } from "./scheme.js";
import { districtOfCells, paddyAreaM2 } from "./works.js";

/** Once a day. A district plans for all its paddies, rain or not (3.4.3). A cell that asks is due its ration. */
export function planDemand(scheme: Scheme): Process {
  const { districts, without } = scheme.works;
  const { areaM2, landUse } = scheme.cells;
  const paddyCells = cellsWith(landUse.paddy);
  const districtOf = districtOfCells(scheme.count, districts);
  const plannedM2 = districts.map((district) => paddyAreaM2(scheme.cells, district) + district.outsideM2);
  const taking = without?.includes("intake") ? 0 : 1;
  const rationM3s = new Float64Array(scheme.count);
  const plannedM3s = new Float64Array(districts.length);
  return {
    start() {
      const { unit_requirement_mm_d, irrigation_efficiency } = scheme.parameters;
      const efficiencyOf = (district: number): number => districts[district]?.efficiency ?? irrigation_efficiency;
      const grossM3s = (district: number, paddyM2: number): number =>
        grossDemandM3(districts[district]?.requirementMmD ?? unit_requirement_mm_d, paddyM2, efficiencyOf(district)) /
        SECONDS_PER_DAY;
      plannedM3s.set(plannedM2.map((paddyM2, district) => grossM3s(district, paddyM2)));
      for (const cell of paddyCells) {
        rationM3s[cell] = grossM3s(districtOf[cell], areaM2[cell] * landUse.paddy[cell]);
        scheme.efficiency[cell] = efficiencyOf(districtOf[cell]);
      }
    },
    step() {
      const { askedM3s } = scheme;
      const { asking, practice } = scheme.paddies;
      const factor = taking * practice.requirementFactor;
      for (const cell of paddyCells) askedM3s[cell] = asking[cell] ? factor * rationM3s[cell] : 0;
      for (let district = 0; district < districts.length; district++)
        scheme.demandM3s[district] = factor * plannedM3s[district];
    },
  };
}
