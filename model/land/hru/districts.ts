/** The HRU model's side of a district's canals. */

import { allocate, declare, type Part } from "../../core/part.js";
import { REFILLING_D } from "../paddy/calendar.js";
import { cropNeedMm, dryShare, rationMmD, stageNeedMmD } from "../paddy/need.js";
import { type Irrigable, storedIn, WANTS } from "../paddy/ports.js";
import { wantedMm } from "./irrigation.js";
import type { Land } from "./land.js";
import { SERVED_FLUXES, SERVED_STATE } from "./variables.js";

/** The crop coefficient in the need of eq. 2.21, since a unit knows its evapotranspiration only while it has water. */
const KC_RICE = 1.1;

/**
 * A district's water reaches the paddies as deliveries do: each flooded paddy is offered what it asked for, and admits
 * what its method allows. The conveyance loss joins the water that the paddies refuse, in the next step.
 */
export function takeDistrictWater(land: Land): Part & { irrigable: Irrigable } {
  const own = declare(SERVED_STATE, SERVED_FLUXES, land.count);
  const wants = allocate(WANTS, land.count);
  const { parameters: p, stepDays, state, shared } = land;
  const { returning_mm } = own.state;
  const { canal_supply_mm } = own.fluxes;
  const { canal_return_mm, pond_overflow_mm, transfer_in_mm, reference_et_mm, leaf_area } = land.fluxes;
  const { districts = [], demand, effectiveRain } = land.setup.works ?? {};
  const paddies = [...land.coverOf.keys()].filter((unit) => land.coverOf[unit].landUse === "paddy");
  const statedMmD = paddies.map((unit) => districts.find(({ cells }) => cells.includes(unit))?.requirementMmD);
  const sinksDaily = (land.setup.methods.paddy ?? "module") === "module";
  const groundwater = storedIn(state.shallow_aquifer_mm);
  const hand = (storeMm: Float64Array) => (unit: number, mm: number) => {
    storeMm[unit] += mm;
    canal_supply_mm[unit] += mm;
  };

  /** These paddies take no puddling water, and fill to their outlets. */
  function needMmD(unit: number, ownMmD: number | undefined): number {
    const { practice } = land.today;
    const depthMmD = practice.requirementMmD ?? ownMmD;
    if (depthMmD !== undefined) return stageNeedMmD(practice, depthMmD, land.weather.dayMm[unit], effectiveRain);
    const sinkingMm = sinksDaily ? p.potential_percolation_mm_d * stepDays : land.fluxes.pond_percolation_mm[unit];
    const lossMm = KC_RICE * reference_et_mm[unit] + sinkingMm;
    const filling = practice.refillMmD > 0 || practice.seasonD < REFILLING_D;
    const refillMm = filling ? (practice.outletMm / REFILLING_D) * stepDays : 0;
    const rainMm = land.fallen.rain_mm[unit] + land.fallen.melt_mm[unit];
    const roomMm = wantedMm(land, unit, Number.POSITIVE_INFINITY);
    return (practice.requirementFactor * cropNeedMm(lossMm, rainMm, refillMm, roomMm)) / stepDays;
  }

  function ask(): void {
    for (const [index, unit] of paddies.entries()) {
      const watered = shared.watered[unit];
      if (demand === "crop") {
        wants.askedMmD[unit] = watered * needMmD(unit, statedMmD[index]);
        wants.passingMmD[unit] = watered * p.through_flow_mm_d;
        wants.plannedMmD[unit] = wants.askedMmD[unit] + wants.passingMmD[unit];
      } else {
        wants.plannedMmD[unit] = rationMmD(land.today.practice, statedMmD[index] ?? p.unit_requirement_mm_d);
        wants.askedMmD[unit] = watered * wants.plannedMmD[unit];
      }
    }
  }

  function returnLosses(): void {
    canal_supply_mm.set(transfer_in_mm);
    for (const unit of land.served) {
      const refusedMm = land.coverOf[unit].landUse === "paddy" ? canal_return_mm[unit] : 0;
      canal_return_mm[unit] = refusedMm + returning_mm[unit];
      returning_mm[unit] = 0;
    }
  }

  return {
    ...own,
    holds: { returning_mm: (unit) => land.served.has(unit) },
    eachDay: demand === "crop" ? [] : [{ step: ask }],
    eachStep: [{ step: returnLosses }, ...(demand === "crop" ? [{ step: ask }] : [])],
    irrigable: {
      ...wants,
      askTheirStream: false,
      supply: hand(state.canal_mm),
      lose: hand(returning_mm),
      withhold(unit) {
        const withheldMm = canal_return_mm[unit] + pond_overflow_mm[unit];
        canal_return_mm[unit] = pond_overflow_mm[unit] = 0;
        canal_supply_mm[unit] -= withheldMm;
        return withheldMm;
      },
      pump(unit, mm) {
        const drawnMm = groundwater.draw(unit, mm);
        state.canal_mm[unit] += drawnMm;
        return drawnMm;
      },
      floodFed: [],
      flood: () => 0,
      dryShare: (unit) =>
        shared.watered[unit] && shared.ponded[unit] && leaf_area[unit] > 0
          ? dryShare(state.pond_mm[unit] + state.canal_mm[unit], reference_et_mm[unit])
          : 0,
      unplantedShare: () => 0,
    },
  };
}
