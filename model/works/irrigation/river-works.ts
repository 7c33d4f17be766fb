import { inSeason, SECONDS_PER_DAY } from "../../core/time.js";
import type { RiverWorks } from "../../river/river.js";
import { fillPond } from "./farm-ponds.js";
import { Reservoirs } from "./reservoirs.js";
import type { Rights } from "./rights.js";
import type { Scheme } from "./scheme.js";
import { juniorsOf } from "./works.js";

/** Yoshida eq. 3.8, with a flow that must stay in the river. `dueM3` is the least of the demand, the capacity and the right. */
export function intakeM3(dueM3: number, riverM3: number, passM3: number): number {
  return Math.max(0, Math.min(dueM3, riverM3 - passM3));
}

/** For each cell, the first of some facilities that stands there, or -1. */
function firstAt(count: number, facilities: readonly { cell: number }[]): Int32Array {
  const at = new Int32Array(count).fill(-1);
  for (const [index, { cell }] of facilities.entries()) if (cell >= 0 && at[cell] < 0) at[cell] = index;
  return at;
}

/**
 * The works at each cell's exit, in each substep: farm ponds, paddies on their own stream, a dam, and then weirs.
 * A weir that runs short calls on junior weirs above it, and then on its reservoirs if they release on time. That water
 * reaches it within the substep, as if the operators had allowed for its travel.
 */
export function operateWorks(scheme: Scheme, rights: Rights): RiverWorks {
  const { works, clock, count, cells, flows, paddies, occasional } = scheme;
  const { weirs, ponds = [] } = works;
  const seconds = (scheme.stepDays * SECONDS_PER_DAY) / scheme.setup.routingSubsteps;
  const reservoirs = new Reservoirs(scheme, seconds);
  const taking = !works.without?.includes("intake");
  const ownStream = new Uint8Array(count);
  const floodFed = new Uint8Array(count);
  for (const cell of scheme.onOwnStream) ownStream[cell] = 1;
  for (const cell of taking ? paddies.floodFed : []) floodFed[cell] = 1;
  const reservoirAt = firstAt(count, works.reservoirs);
  const pondAt = firstAt(count, ponds);
  const firstWeirAt = firstAt(count, weirs);
  const juniors = weirs.map((_, weir) => juniorsOf(cells, weirs, weir));
  const sources = weirs.map((_, weir) =>
    [...works.reservoirs.keys()].filter((i) => works.reservoirs[i].serves === weir),
  );
  const wantedM3 = new Float64Array(works.districts.length);
  /** What each weir took in this substep that was not released for it. */
  const callableM3 = new Float64Array(weirs.length);
  const totals = [flows.reservoirs, flows.weirs].flatMap((columns) => Object.values<Float64Array>(columns));

  /** Books water down the river, from one cell's exit to the weirs of another, through any dams between. */
  function convey(from: number, to: number, m3: number): void {
    for (let cell = from; cell !== to; ) {
      scheme.river.addOutflow(cell, m3);
      cell = cells.downstream[cell];
      if (reservoirAt[cell] >= 0) reservoirs.giveForIrrigation(reservoirAt[cell], m3, "above");
    }
  }

  const spareM3 = (index: number): number =>
    inSeason(clock.calendarDay, works.reservoirs[index].releaseSeason) ? reservoirs.spareM3(index) : 0;

  /** A weir's reservoirs share what it lacks by the water that they hold. Returns what arrives. */
  function drawOnReservoirs(weir: number, lackM3: number): number {
    if (works.releases !== "on_time" || lackM3 <= 0) return 0;
    let heldM3 = 0;
    for (const index of sources[weir]) heldM3 += spareM3(index);
    let drawnM3 = 0;
    for (const index of heldM3 > 0 ? sources[weir] : []) {
      const m3 = spareM3(index) * Math.min(1, lackM3 / heldM3);
      reservoirs.giveForIrrigation(index, m3, "store");
      convey(works.reservoirs[index].cell, weirs[weir].cell, m3);
      drawnM3 += m3;
    }
    return drawnM3;
  }

  /** Junior weirs give back what they took of the river's own flow, and make it up from their reservoirs if they can. */
  function callOnJuniors(senior: number, lackM3: number): number {
    let calledM3 = 0;
    for (const junior of juniors[senior]) {
      const m3 = Math.min(lackM3 - calledM3, callableM3[junior]);
      if (m3 <= 0) continue;
      const replacedM3 = drawOnReservoirs(junior, m3);
      const yieldedM3 = Math.max(0, m3 - replacedM3);
      callableM3[junior] -= m3;
      rights.take(junior, -yieldedM3);
      flows.weirs.river[junior] += replacedM3;
      flows.weirs.yielded[junior] += yieldedM3;
      wantedM3[weirs[junior].district] += yieldedM3;
      convey(weirs[junior].cell, weirs[senior].cell, m3);
      calledM3 += m3;
    }
    return calledM3;
  }

  /** A weir takes what its district still wants. */
  function divert(index: number, arrivingM3: number): number {
    const { district, passM3s, imposed } = weirs[index];
    const passM3 = passM3s[clock.leapYearDay] * seconds;
    const dueM3 = rights.dueM3(index, wantedM3[district], seconds);
    const lackM3 = dueM3 > 0 ? dueM3 + passM3 - arrivingM3 : 0;
    const calledM3 = callOnJuniors(index, lackM3);
    const drawnM3 = drawOnReservoirs(index, lackM3 - calledM3);
    const riverM3 = arrivingM3 + calledM3 + drawnM3;
    const takenM3 = intakeM3(dueM3, riverM3, passM3);
    let releasedM3 = drawnM3;
    for (const source of sources[index]) releasedM3 += scheme.releasesM3s.irrigation[source] * seconds;
    callableM3[index] = imposed ? 0 : Math.max(0, takenM3 - releasedM3);
    wantedM3[district] -= takenM3;
    flows.weirs.river[index] += riverM3;
    rights.take(index, takenM3);
    return riverM3 - takenM3;
  }

  function floodPaddies(cell: number, riverM3: number): number {
    const m3PerMm = cells.areaM2[cell] / 1000;
    const runoffMmD = (1000 * riverM3 * (SECONDS_PER_DAY / seconds)) / cells.upstreamAreaM2[cell];
    return Math.min(riverM3, paddies.flood(cell, riverM3 / m3PerMm, runoffMmD) * m3PerMm);
  }

  return {
    sites: ownStream.map((own, cell) =>
      Number(own || floodFed[cell] || Math.max(pondAt[cell], reservoirAt[cell], firstWeirAt[cell]) >= 0),
    ),
    start() {
      clock.moveTo(scheme.setup.period.start);
      reservoirs.fill();
      for (const { cell, capacityM3 } of ponds)
        occasional.farm_pond_mm[cell] = (1000 * capacityM3) / cells.areaM2[cell];
    },
    step(substep) {
      reservoirs.elapsedS = substep * seconds;
      callableM3.fill(0);
      for (let district = 0; district < wantedM3.length; district++)
        wantedM3[district] = scheme.demandM3s[district] * seconds;
      if (substep > 0) return;
      for (const values of totals) values.fill(0);
      flows.ponds.inflow[0] = 0;
      occasional.reservoir_evaporation_mm?.fill(0);
      for (const { cell } of works.reservoirs) scheme.fluxes.municipal_supply_mm[cell] = 0;
    },
    pass(cell, arrivingM3) {
      let riverM3 = arrivingM3;
      if (pondAt[cell] >= 0) riverM3 -= fillPond(scheme, pondAt[cell], riverM3);
      if (ownStream[cell]) {
        const takenM3 = Math.min(riverM3, scheme.askedM3s[cell] * seconds);
        scheme.takenM3[cell] += takenM3;
        riverM3 -= takenM3;
      }
      if (floodFed[cell]) riverM3 -= floodPaddies(cell, riverM3);
      if (reservoirAt[cell] >= 0) riverM3 = reservoirs.release(reservoirAt[cell], riverM3);
      if (firstWeirAt[cell] < 0) return riverM3;
      for (let weir = firstWeirAt[cell]; weirs[weir]?.cell === cell; weir++) riverM3 = divert(weir, riverM3);
      return riverM3;
    },
  };
}
