import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { croppingsOf, type Practice, practiceByDay } from "../../land/paddy/calendar.js";
import { cellsWith } from "../../land/paddy/fields.js";
import { cropNeedMm, rationMmD, stageNeedMmD } from "../../land/paddy/need.js";
import { grossDemandM3 } from "../../land/paddy/supply.js";
import { planPondSupply } from "./farm-ponds.js";
import type { Scheme } from "./scheme.js";
import { type District, districtOfCells, paddyAreaM2 } from "./works.js";

/** Yoshida eqs. 2.19 and 3.9: what the fields want, less what farm ponds give, with the conveyance loss. */
export function planDemand(scheme: Scheme): Process {
  const { works, paddies, parameters, stepDays, askedM3s, keptShare, fromPondsMm } = scheme;
  const { districts } = works;
  const { areaM2, landUse } = scheme.cells;
  const paddyCells = cellsWith(landUse.paddy);
  const districtOf = districtOfCells(scheme.count, districts);
  const insideM2 = districts.map((district) => paddyAreaM2(scheme.cells, district));
  const outside = districts.map((district) => fieldsOutside(scheme, district));
  const taking = works.without?.includes("intake") ? 0 : 1;
  const direct = scheme.setup.methods.own_stream === "direct";
  const netM3D = new Float64Array(districts.length);
  const ponds = planPondSupply(scheme);
  return {
    start() {
      for (const fields of outside) fields.start();
    },
    step() {
      const { askedMmD, plannedMmD, passingMmD } = paddies;
      if (taking) ponds();
      netM3D.fill(0);
      for (const cell of paddyCells) {
        const district = districtOf[cell];
        const efficiency =
          (district < 0 ? undefined : districts[district].efficiency) ?? parameters.irrigation_efficiency;
        const lossless = direct && district < 0;
        const fromPondsMmD = fromPondsMm[cell] / stepDays;
        const keptMmD = Math.max(0, askedMmD[cell] - fromPondsMmD);
        const netMmD = keptMmD + passingMmD[cell];
        // Without a loss, the thesis's paddies still take their gross ration. A crop's need is not raised.
        const sizing = lossless && works.demand === "crop" ? 1 : efficiency;
        askedM3s[cell] = (taking * grossDemandM3(netMmD, areaM2[cell], sizing)) / SECONDS_PER_DAY;
        keptShare[cell] = netMmD > 0 ? (lossless ? 1 : efficiency) * (keptMmD / netMmD) : 0;
        if (district >= 0) netM3D[district] += (Math.max(0, plannedMmD[cell] - fromPondsMmD) * areaM2[cell]) / 1000;
      }
      for (let index = 0; index < districts.length; index++) {
        const { outsideM2, canalM3s, efficiency = parameters.irrigation_efficiency } = districts[index];
        const meanMmD = insideM2[index] > 0 ? (1000 * netM3D[index]) / insideM2[index] : outside[index].wantedMmD();
        const fieldsM3s = grossDemandM3(meanMmD, insideM2[index] + outsideM2, efficiency) / SECONDS_PER_DAY;
        scheme.demandM3s[index] = taking * Math.max(fieldsM3s, canalM3s?.[scheme.clock.leapYearDay] ?? 0);
      }
    },
  };
}

/** A district with no paddies in the basin has no ponds to follow. It keeps to its calendar, in the weather of its weir. */
function fieldsOutside(scheme: Scheme, district: District): { start(): void; wantedMmD(): number } {
  const { works, weather, parameters: p, clock } = scheme;
  const cell = works.weirs.find((weir) => works.districts[weir.district] === district && weir.cell >= 0)?.cell ?? 0;
  const croppings = croppingsOf(scheme.setup, district).filter(({ water = "canal" }) => water === "canal");
  let practices: Practice[][] = [];

  function wantedMmD(practice: Practice): number {
    if (works.demand !== "crop") return rationMmD(practice, district.requirementMmD ?? p.unit_requirement_mm_d);
    const { flooded, seasonD, puddlingD, growingD, refillMmD, requirementFactor } = practice;
    if (!flooded || seasonD >= puddlingD + growingD) return 0;
    const puddling = seasonD < puddlingD;
    const statedMmD = practice.requirementMmD ?? (puddling ? undefined : district.requirementMmD);
    if (statedMmD !== undefined)
      return p.through_flow_mm_d + stageNeedMmD(practice, statedMmD, weather.dayMm[cell], works.effectiveRain);
    const lossMmD = puddling
      ? p.puddling_mm / puddlingD
      : p.kc_rice * weather.referenceEtMmD[cell] + p.paddy_percolation_mm_d;
    return p.through_flow_mm_d + requirementFactor * cropNeedMm(lossMmD, weather.dayMm[cell], refillMmD, Infinity);
  }

  return {
    start() {
      practices = croppings.map(({ crops }) => practiceByDay(crops, p));
    },
    wantedMmD: () =>
      croppings.reduce((sum, { share }, index) => sum + share * wantedMmD(practices[index][clock.calendarDay]), 0),
  };
}
