import { SECONDS_PER_DAY } from "../../core/time.js";
import type { RiverWorks } from "../../river/river.js";
import { ceilingM3 } from "./releases.js";
import type { Scheme } from "./scheme.js";

/** Yoshida eq. 3.8, with a flow that must stay in the river. */
export function intakeM3(wantedM3: number, riverM3: number, capacityM3: number, passM3: number): number {
  return Math.max(0, Math.min(wantedM3, riverM3 - passM3, capacityM3));
}

/** Yoshida eqs. 2.18, 3.1, 3.2, 3.7 and 3.8, in each substep. */
export function operateWorks(scheme: Scheme): RiverWorks {
  const { works, clock, count, flows, releasesM3s: planned } = scheme;
  const seconds = (scheme.stepDays * SECONDS_PER_DAY) / scheme.setup.routingSubsteps;
  const m3PerMm = scheme.cells.areaM2.map((areaM2) => areaM2 / 1000);
  const ownStream = new Uint8Array(count);
  const reservoirAt = new Int32Array(count).fill(-1);
  const firstWeirAt = new Int32Array(count).fill(-1);
  for (const cell of scheme.onOwnStream) ownStream[cell] = 1;
  works.reservoirs.forEach(({ cell }, index) => {
    reservoirAt[cell] = index;
  });
  works.weirs.forEach(({ cell }, index) => {
    if (cell >= 0 && firstWeirAt[cell] < 0) firstWeirAt[cell] = index;
  });
  const wantedM3 = new Float64Array(works.districts.length);
  const removed = works.without?.includes("reservoirs") ?? false;
  const totals = [flows.reservoirs, flows.weirs].flatMap((columns) => Object.values<Float64Array>(columns));

  /** Each release takes no more than is left, in this order. What then still exceeds the rule curve is spilled. */
  function release(index: number, inflowM3: number): number {
    const reservoir = works.reservoirs[index];
    const { cell, piped } = reservoir;
    const sums = flows.reservoirs;
    let waterM3 = scheme.state.reservoir_mm[cell] * m3PerMm[cell] + inflowM3;
    const open = removed ? 0 : seconds;
    const maintenanceM3 = Math.min(waterM3, planned.maintenance[index] * open);
    waterM3 -= maintenanceM3;
    const municipalM3 = Math.min(waterM3, planned.municipal[index] * open);
    waterM3 -= municipalM3;
    const irrigationM3 = Math.min(waterM3, planned.irrigation[index] * open);
    waterM3 -= irrigationM3;
    const powerM3 = Math.min(waterM3, planned.power[index] * open);
    waterM3 -= powerM3;
    const keptM3 = removed ? 0 : Math.min(waterM3, ceilingM3(reservoir, clock));
    const outflowM3 = maintenanceM3 + (piped ? 0 : municipalM3) + irrigationM3 + powerM3 + (waterM3 - keptM3);

    scheme.state.reservoir_mm[cell] = keptM3 / m3PerMm[cell];
    if (piped) scheme.fluxes.municipal_supply_mm[cell] += municipalM3 / m3PerMm[cell];
    sums.inflow[index] += inflowM3;
    sums.maintenance[index] += maintenanceM3;
    sums.municipal[index] += municipalM3;
    sums.irrigation[index] += irrigationM3;
    sums.power[index] += powerM3;
    sums.spill[index] += waterM3 - keptM3;
    sums.outflow[index] += outflowM3;
    return outflowM3;
  }

  /** A weir takes what its district still wants. */
  function divert(index: number, riverM3: number): number {
    const { district, capacityM3s, passM3s } = works.weirs[index];
    const takenM3 = intakeM3(wantedM3[district], riverM3, capacityM3s * seconds, passM3s[clock.leapYearDay] * seconds);
    wantedM3[district] -= takenM3;
    flows.weirs.river[index] += riverM3;
    flows.weirs.intake[index] += takenM3;
    return riverM3 - takenM3;
  }

  return {
    sites: Uint8Array.from(ownStream, (own, cell) => Number(own || reservoirAt[cell] >= 0 || firstWeirAt[cell] >= 0)),
    start() {
      clock.moveTo(scheme.setup.period.start);
      for (const reservoir of removed ? [] : works.reservoirs) {
        const initialM3 = Math.min(reservoir.initialM3, ceilingM3(reservoir, clock));
        scheme.state.reservoir_mm[reservoir.cell] = initialM3 / m3PerMm[reservoir.cell];
      }
    },
    step(substep) {
      for (let district = 0; district < wantedM3.length; district++)
        wantedM3[district] = scheme.demandM3s[district] * seconds;
      if (substep > 0) return;
      for (const values of totals) values.fill(0);
      for (const { cell } of works.reservoirs) scheme.fluxes.municipal_supply_mm[cell] = 0;
    },
    pass(cell, arrivingM3) {
      let riverM3 = arrivingM3;
      if (ownStream[cell]) {
        const takenM3 = Math.min(riverM3, scheme.askedM3s[cell] * seconds);
        scheme.takenM3[cell] += takenM3;
        riverM3 -= takenM3;
      }
      if (reservoirAt[cell] >= 0) riverM3 = release(reservoirAt[cell], riverM3);
      if (firstWeirAt[cell] < 0) return riverM3;
      for (let weir = firstWeirAt[cell]; works.weirs[weir]?.cell === cell; weir++) riverM3 = divert(weir, riverM3);
      return riverM3;
    },
  };
}
