import type { Process } from "../../basin/old/grid.js";
import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import { paddyUnits } from "./calendar.js";
import type { Land } from "./land.js";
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
  const { grid, deliveries, m3PerMm, coverOf } = land;
  const all = [...coverOf.keys()];
  const uplands = all.filter((unit) => coverOf[unit].irrigated);
  const paddies = all.filter((unit) => coverOf[unit].landUse === "paddy");
  // Without paddies the rest reaches the river wherever there is ground.
  const takers = paddies.length > 0 ? paddies : all.filter((unit) => land.layerCount[unit] > 0);
  const takersM3PerMm = takers.reduce((sum, unit) => sum + m3PerMm[unit], 0);

  function demandMm(unit: number): number {
    let [waterMm, capacityMm] = [0, 0];
    for (let layer = 0; layer < land.layerCount[unit]; layer++) {
      waterMm += land.soilMm[layer][unit];
      capacityMm += profile[layer].capacityMm[unit];
      if (profile[layer].bottomMm[unit] >= coverOf[unit].rootMm) break;
    }
    return land.fluxes.leaf_area[unit] > 0 ? uplandDemandMm(waterMm, capacityMm) : 0;
  }

  return {
    step() {
      const { transfer_in_mm, irrigation_mm } = grid.fluxes;
      const { infiltrationMm } = land.shared;
      infiltrationMm.fill(0);
      if (!deliveries) return;
      const deliveredM3 =
        deliveries.m3s[(grid.clock.midnight - deliveries.start) / MINUTES_PER_DAY] * SECONDS_PER_DAY * grid.stepDays;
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
        if (paddies.length > 0) grid.state.canal_mm[unit] += restMm;
        else grid.fluxes.canal_return_mm[unit] = restMm;
      }
    },
  };
}

/** What a paddy would still take: up to its outlet, or by the curve number up to field capacity (2.8). */
function wantedMm({ grid, shared, fluxes }: Land, unit: number, offeredMm: number): number {
  if (!shared.watered[unit]) return 0;
  return shared.ponded[unit]
    ? admittedMm(offeredMm, grid.state.pond_mm[unit], shared.outletMm[unit])
    : admittedMm(offeredMm, fluxes.soil_water_mm[unit], shared.capacityMm[unit]);
}

/** Empties the canals onto the paddies, or past them. A pothole takes all that it is offered, and overflows. */
export function waterPaddies(land: Land, profile: Profile): Process {
  const { grid } = land;
  const paddies = paddyUnits(land);
  const pothole = grid.setup.methods.paddy === "pothole";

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
      const { canal_mm, pond_mm } = grid.state;
      const { irrigation_mm, canal_return_mm } = grid.fluxes;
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

/** Without deliveries, each paddy asks its reach for what it lacks, and gets it in the next step. */
export function askForWater(land: Land): Process {
  const paddies = land.deliveries ? [] : paddyUnits(land);
  return {
    step() {
      for (const unit of paddies) land.shared.askedMm[unit] = wantedMm(land, unit, Number.POSITIVE_INFINITY);
    },
  };
}
