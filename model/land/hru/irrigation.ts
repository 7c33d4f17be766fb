import type { Process } from "../../core/part.js";
import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import type { Banks } from "../../river/reach-network.js";
import { paddyUnits } from "./calendar.js";
import { gathered, type Land } from "./land.js";
import type { Profile } from "./profile.js";

/** FAO-56's p: the share of its available water that a root zone may lose before the crop suffers. */
const READILY_AVAILABLE = 0.5;

/** Sakaguchi 2.4: what a root zone lacks beyond its readily available water. */
export function uplandDemandMm(waterMm: number, capacityMm: number): number {
  return Math.max(0, (1 - READILY_AVAILABLE) * capacityMm - waterMm);
}

/** Sakaguchi eqs. 3.4 and 3.5. The rest goes straight to the river (eqs. 3.6 and 3.7). */
export function admittedMm(offeredMm: number, pondMm: number, outletMm: number): number {
  return Math.min(offeredMm, Math.max(0, outletMm - pondMm));
}

/** Sakaguchi 2.4: upland fields get their demand from the day's deliveries, and the paddies share the rest by area. */
export function shareDeliveries(land: Land, profile: Profile): Process {
  const { deliveries, m3PerMm, coverOf } = land;
  const all = [...coverOf.keys()].filter((unit) => !land.served.has(unit));
  const uplands = all.filter((unit) => coverOf[unit].irrigated);
  const paddies = all.filter((unit) => coverOf[unit].landUse === "paddy");
  // Without paddies the rest reaches the river wherever there is ground.
  const takers = paddies.length > 0 ? paddies : all.filter((unit) => land.layerCount[unit] > 0);
  const takersM3PerMm = takers.reduce((sum, unit) => sum + m3PerMm[unit], 0);

  function demandMm(unit: number): number {
    let waterMm = 0;
    let capacityMm = 0;
    for (let layer = 0; layer < land.layerCount[unit]; layer++) {
      waterMm += land.soilMm[layer][unit];
      capacityMm += profile[layer].capacityMm[unit];
      if (profile[layer].bottomMm[unit] >= coverOf[unit].rootMm) break;
    }
    return land.fluxes.leaf_area[unit] > 0 ? uplandDemandMm(waterMm, capacityMm) : 0;
  }

  return {
    step() {
      const { transfer_in_mm, irrigation_mm } = land.fluxes;
      const { infiltrationMm } = land.shared;
      infiltrationMm.fill(0);
      if (!deliveries) return;
      const deliveredM3 =
        deliveries.m3s[(land.clock.midnight - deliveries.start) / MINUTES_PER_DAY] * SECONDS_PER_DAY * land.stepDays;
      let askedM3 = 0;
      transfer_in_mm.fill(0);
      for (const unit of uplands) {
        irrigation_mm[unit] = demandMm(unit);
        askedM3 += irrigation_mm[unit] * m3PerMm[unit];
      }
      const met = askedM3 > deliveredM3 ? deliveredM3 / askedM3 : 1;
      for (const unit of uplands) transfer_in_mm[unit] = infiltrationMm[unit] = irrigation_mm[unit] *= met;
      const restMm = Math.max(0, deliveredM3 - askedM3) / takersM3PerMm;
      for (const unit of takers) {
        transfer_in_mm[unit] += restMm;
        if (paddies.length > 0) land.state.canal_mm[unit] += restMm;
        else land.fluxes.canal_return_mm[unit] = restMm;
      }
    },
  };
}

/** What a paddy would still take: up to its outlet, or by the curve number up to field capacity (2.8). */
export function wantedMm({ state, shared, fluxes }: Land, unit: number, offeredMm: number): number {
  if (!shared.watered[unit]) return 0;
  return shared.ponded[unit]
    ? admittedMm(offeredMm, state.pond_mm[unit], shared.outletMm[unit])
    : admittedMm(offeredMm, fluxes.soil_water_mm[unit], shared.capacityMm[unit]);
}

/** Empties the canals onto the paddies, or past them. A pothole takes all that it is offered, and overflows. */
export function waterPaddies(land: Land, profile: Profile): Process {
  const paddies = paddyUnits(land);
  const pothole = land.setup.methods.paddy === "pothole";

  /** Each layer up to its field capacity, so that none of it drains. */
  function wetLayers(unit: number, givenMm: number): void {
    let leftMm = givenMm;
    for (let layer = 0; layer < land.layerCount[unit]; layer++) {
      const takenMm = admittedMm(leftMm, land.soilMm[layer][unit], profile[layer].capacityMm[unit]);
      land.soilMm[layer][unit] += takenMm;
      leftMm -= takenMm;
    }
    land.shared.infiltrationMm[unit] += leftMm;
  }

  return {
    step() {
      const { canal_mm, pond_mm } = land.state;
      const { irrigation_mm, canal_return_mm } = land.fluxes;
      const { watered, ponded } = land.shared;
      for (const unit of paddies) {
        if (land.coverOf[unit].landUse !== "paddy") continue;
        const givenMm = pothole ? watered[unit] * canal_mm[unit] : wantedMm(land, unit, canal_mm[unit]);
        irrigation_mm[unit] = givenMm;
        canal_return_mm[unit] = canal_mm[unit] - givenMm;
        canal_mm[unit] = 0;
        if (ponded[unit]) pond_mm[unit] += givenMm;
        else wetLayers(unit, givenMm);
      }
    },
  };
}

/** Without deliveries or a district, each paddy asks its reach for what it lacks, and gets it in the next step. */
export function askForWater(land: Land): Process {
  const paddies = land.deliveries ? [] : paddyUnits(land).filter((unit) => !land.served.has(unit));
  return {
    step() {
      for (const unit of paddies) land.shared.askedMm[unit] = wantedMm(land, unit, Number.POSITIVE_INFINITY);
    },
  };
}

/** The land's side of its reaches. Bed losses sink beneath the whole sub-basin, and its paddies share what they take. */
export function banksOf(land: Land): Banks {
  const { m3PerMm, state } = land;
  const { water_yield_mm, pond_inflow_mm, bed_seepage_mm, stream_intake_mm } = land.fluxes;
  const { askedMm } = land.shared;
  return {
    yieldMm: water_yield_mm,
    inflowM3: (reach) => gathered(land, reach, water_yield_mm, pond_inflow_mm),
    exchange({ first, cell, areaM2 }, lostM3, spareM3) {
      let askedM3 = 0;
      for (let unit = first; unit <= cell; unit++) askedM3 += askedMm[unit] * m3PerMm[unit];
      const met = askedM3 > spareM3 ? spareM3 / askedM3 : 1;
      for (let unit = first; unit <= cell; unit++) {
        bed_seepage_mm[unit] = (1000 * lostM3) / areaM2;
        stream_intake_mm[unit] = met * askedMm[unit];
        state.unsaturated_mm[unit] += bed_seepage_mm[unit];
        state.canal_mm[unit] += stream_intake_mm[unit];
      }
      return Math.min(askedM3, spareM3);
    },
  };
}
