import type { Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import type { Scheme } from "./scheme.js";
import { paddyAreaM2 } from "./works.js";

/** Yoshida 3.2.2.2, at each step's end: what was taken from the rivers goes to the paddies, in their order. */
export function allocateIntake(scheme: Scheme): Process {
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
    const suppliedMm = grossMm * scheme.efficiency[cell];
    paddies.supply(cell, suppliedMm);
    paddies.lose(cell, grossMm - suppliedMm);
    return grossM3 * scheme.efficiency[cell];
  }

  function serve(index: number): void {
    const { cells, weirs, outsideShare, ledger, areaM2: districtM2 } = districts[index];
    const demandM3 = scheme.demandM3s[index] * seconds;
    let intakeM3 = 0;
    let importedM3 = 0;
    for (const weir of weirs) {
      const { cell, capacityM3s } = works.weirs[weir];
      if (cell < 0) {
        flows.weirs.river[weir] = Number.NaN;
        flows.weirs.intake[weir] = Math.max(0, Math.min(demandM3 - intakeM3, capacityM3s * seconds));
        importedM3 += flows.weirs.intake[weir];
      }
      intakeM3 += flows.weirs.intake[weir];
    }
    const exportedM3 = intakeM3 * outsideShare;
    let leftM3 = intakeM3 - exportedM3;
    let suppliedM3 = 0;
    let unservedM2 = 0;
    for (const cell of cells) {
      const askedM3 = scheme.askedM3s[cell] * seconds;
      const givenM3 = Math.min(leftM3, askedM3);
      leftM3 -= givenM3;
      suppliedM3 += deliver(cell, givenM3);
      if (askedM3 - givenM3 > 1e-9 * demandM3)
        unservedM2 += (1 - givenM3 / askedM3) * areaM2[cell] * landUse.paddy[cell];
    }
    if (leftM3 > 0) for (const cell of cells) paddies.lose(cell, (1000 * leftM3) / districtM2);

    const gainedMm = (1000 * (importedM3 - exportedM3)) / areaM2[ledger];
    (gainedMm > 0 ? scheme.fluxes.transfer_in_mm : scheme.fluxes.transfer_out_mm)[ledger] += Math.abs(gainedMm);
    flows.districts.demand[index] = demandM3;
    flows.districts.intake[index] = intakeM3;
    flows.districts.shortage[index] = demandM3 - intakeM3 > 1e-9 * demandM3 ? demandM3 - intakeM3 : 0;
    flows.districts.supply[index] = suppliedM3;
    flows.districts.loss[index] = Math.max(0, intakeM3 - exportedM3 - suppliedM3);
    flows.districts.exported[index] = exportedM3;
    flows.unservedM2[index] = unservedM2;
  }

  return {
    step() {
      const { takenM3 } = scheme;
      for (const cell of onOwnStream) {
        deliver(cell, takenM3[cell]);
        takenM3[cell] = 0;
      }
      for (let index = 0; index < districts.length; index++) serve(index);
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
