import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { supplyFromPonds } from "./farm-ponds.js";
import { type Rights, splitShortage } from "./rights.js";
import type { Scheme } from "./scheme.js";
import { paddyAreaM2 } from "./works.js";

/** Yoshida 3.2.2.2, at each step's end: what was taken from the rivers goes to the paddies, in their order. */
export function allocateIntake(scheme: Scheme, rights: Rights): Process {
  const { works, flows, paddies, onOwnStream } = scheme;
  const { areaM2, landUse } = scheme.cells;
  const seconds = scheme.stepDays * SECONDS_PER_DAY;
  const districts = works.districts.map((district, index) => {
    const weirs = [...works.weirs.keys()].filter((weir) => works.weirs[weir].district === index);
    const { cells, outsideM2 } = district;
    return {
      cells: Int32Array.from(cells),
      weirs,
      areaM2: cells.reduce((sum, cell) => sum + areaM2[cell], 0),
      outsideShare: cells.length === 0 ? 1 : outsideM2 && outsideM2 / (outsideM2 + paddyAreaM2(scheme.cells, district)),
      /** Where the balance books what crosses the divide. */
      ledger: cells[0] ?? works.weirs[weirs[0]].cell,
    };
  });

  /** Returns Qa, the part that reaches the paddies. */
  function deliver(cell: number, grossM3: number): number {
    const grossMm = (1000 * grossM3) / areaM2[cell];
    const suppliedMm = grossMm * scheme.keptShare[cell];
    paddies.supply(cell, suppliedMm);
    paddies.lose(cell, grossMm - suppliedMm);
    return grossM3 * scheme.keptShare[cell];
  }

  function serve(index: number): void {
    const { cells, weirs, outsideShare, ledger, areaM2: districtM2 } = districts[index];
    const demandM3 = scheme.demandM3s[index] * seconds;
    let intakeM3 = 0;
    let importedM3 = 0;
    for (const weir of weirs) {
      if (works.weirs[weir].cell < 0) {
        flows.weirs.river[weir] = Number.NaN;
        rights.take(weir, rights.dueM3(weir, demandM3 - intakeM3, seconds));
        importedM3 += flows.weirs.intake[weir];
      }
      intakeM3 += flows.weirs.intake[weir];
    }
    const exportedM3 = intakeM3 * outsideShare;
    let leftM3 = intakeM3 - exportedM3;
    let suppliedM3 = 0;
    let unservedM2 = 0;
    const wellsM3 = (works.districts[index].wellsM3s ?? 0) * seconds;
    let pumpedM3 = 0;
    for (const cell of cells) {
      const askedM3 = scheme.askedM3s[cell] * seconds;
      const givenM3 = Math.min(leftM3, askedM3);
      leftM3 -= givenM3;
      suppliedM3 += deliver(cell, givenM3);
      if (askedM3 - givenM3 <= 1e-9 * demandM3) continue;
      const keptM3 = askedM3 * scheme.keptShare[cell];
      const liftM3 = Math.min(wellsM3 - pumpedM3, keptM3 * (1 - givenM3 / askedM3));
      const liftedM3 = liftM3 > 0 ? (paddies.pump(cell, (1000 * liftM3) / areaM2[cell]) * areaM2[cell]) / 1000 : 0;
      pumpedM3 += liftedM3;
      const unmet = 1 - givenM3 / askedM3 - (liftedM3 > 0 ? liftedM3 / keptM3 : 0);
      if (unmet > 1e-9) unservedM2 += unmet * areaM2[cell] * landUse.paddy[cell];
    }
    if (leftM3 > 0) for (const cell of cells) paddies.lose(cell, (1000 * leftM3) / districtM2);

    const gainedMm = (1000 * (importedM3 - exportedM3)) / areaM2[ledger];
    (gainedMm > 0 ? scheme.fluxes.transfer_in_mm : scheme.fluxes.transfer_out_mm)[ledger] += Math.abs(gainedMm);
    flows.districts.demand[index] = demandM3;
    flows.districts.intake[index] = intakeM3;
    flows.districts.pumped[index] = pumpedM3;
    flows.districts.supply[index] = suppliedM3;
    flows.districts.loss[index] = Math.max(0, intakeM3 - exportedM3 - suppliedM3);
    flows.districts.exported[index] = exportedM3;
    flows.unservedM2[index] = unservedM2;
  }

  /** What the weirs lacked and why, and what that did to the fields. */
  function judge(index: number): void {
    const { cells, weirs } = districts[index];
    const demandM3 = flows.districts.demand[index];
    const limits = { demandM3, capacityM3: 0, allowedM3: 0, yieldedM3: 0 };
    for (const weir of weirs) {
      limits.capacityM3 += works.weirs[weir].capacityM3s * seconds;
      limits.allowedM3 += flows.weirs.allowed[weir];
      limits.yieldedM3 += flows.weirs.yielded[weir];
      if (flows.weirs.allowed[weir] === Number.POSITIVE_INFINITY) flows.weirs.allowed[weir] = Number.NaN;
    }
    const lackM3 = demandM3 - flows.districts.intake[index];
    const { river, capacity, right } = splitShortage(lackM3 > 1e-9 * demandM3 ? lackM3 : 0, limits);
    flows.districts.shortage[index] = river + capacity + right;
    flows.districts.shortage_river[index] = river;
    flows.districts.shortage_capacity[index] = capacity;
    flows.districts.shortage_right[index] = right;
    flows.unplantedM2[index] = 0;
    for (let i = 0; i < cells.length; i++) {
      flows.dryM2[index][i] = paddies.dryShare(cells[i]) * areaM2[cells[i]];
      flows.unplantedM2[index] += paddies.unplantedShare(cells[i]) * areaM2[cells[i]];
    }
  }

  const fromPonds = supplyFromPonds(scheme);

  return {
    step() {
      const { takenM3 } = scheme;
      fromPonds();
      for (const cell of onOwnStream) {
        deliver(cell, takenM3[cell]);
        takenM3[cell] = 0;
      }
      for (let index = 0; index < districts.length; index++) {
        serve(index);
        judge(index);
      }
    },
  };
}

/** Starts the step's transfers. In the experiment without return flow, all that the districts shed leaves the basin. */
export function openTransfers({ works, paddies, fluxes }: Scheme): Process {
  const withheld = works.without?.includes("return_flow") ? works.districts.flatMap(({ cells }) => cells) : [];
  return {
    step() {
      fluxes.transfer_in_mm.fill(0);
      fluxes.transfer_out_mm.fill(0);
      for (const cell of withheld) fluxes.transfer_out_mm[cell] = paddies.withhold(cell);
    },
  };
}
