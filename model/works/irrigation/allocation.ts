import type { Grid, Process } from "../../basin/old/grid.js";
import { MINUTES_PER_DAY, SECONDS_PER_DAY } from "../../core/time.js";
import { cellsOnOwnStream } from "./river-works.js";
import { paddyAreaM2 } from "./works.js";

/** Yoshida 3.2.2.2, at each step's end: what was taken from the rivers goes to the paddies, in their order. */
export function allocateIntake(grid: Grid): Process {
  const { works, flows } = grid;
  const { areaM2, landUse } = grid.cells;
  const seconds = grid.stepDays * SECONDS_PER_DAY;
  const onOwnStream = cellsOnOwnStream(grid);
  const districts = works.districts.map((district, index) => {
    const weirs = [...works.weirs.keys()].filter((weir) => works.weirs[weir].district === index);
    const { cells, outsideM2 } = district;
    return {
      cells: Int32Array.from(cells),
      weirs,
      areaM2: cells.reduce((sum, cell) => sum + areaM2[cell], 0),
      outsideShare: cells.length === 0 ? 1 : outsideM2 && outsideM2 / (outsideM2 + paddyAreaM2(grid.cells, district)),
      /** Where the balance books what crosses the divide. */
      ledger: cells[0] ?? works.weirs[weirs[0]].cell,
    };
  });

  /** Returns Qa, the part that reaches the paddies. */
  function deliver(cell: number, grossM3: number): number {
    const grossMm = (1000 * grossM3) / areaM2[cell];
    const suppliedMm = grossMm * grid.shared.efficiency[cell];
    grid.fluxes.irrigation_mm[cell] = suppliedMm;
    if (grossM3 === 0) return 0;
    grid.state.pond_mm[cell] += suppliedMm;
    grid.state.supplied_mm[cell] += suppliedMm / landUse.paddy[cell];
    grid.state.canal_mm[cell] += grossMm - suppliedMm;
    return grossM3 * grid.shared.efficiency[cell];
  }

  function serve(index: number): void {
    const { cells, weirs, outsideShare, ledger, areaM2: districtM2 } = districts[index];
    const demandM3 = grid.demandM3s[index] * seconds;
    let [intakeM3, importedM3] = [0, 0];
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
    let [leftM3, suppliedM3, unservedM2] = [intakeM3 - exportedM3, 0, 0];
    for (const cell of cells) {
      const askedM3 = grid.shared.askedM3s[cell] * seconds;
      const givenM3 = Math.min(leftM3, askedM3);
      leftM3 -= givenM3;
      suppliedM3 += deliver(cell, givenM3);
      if (askedM3 - givenM3 > 1e-9 * demandM3)
        unservedM2 += (1 - givenM3 / askedM3) * areaM2[cell] * landUse.paddy[cell];
    }
    if (leftM3 > 0) for (const cell of cells) grid.state.canal_mm[cell] += (1000 * leftM3) / districtM2;

    const gainedMm = (1000 * (importedM3 - exportedM3)) / areaM2[ledger];
    (gainedMm > 0 ? grid.fluxes.transfer_in_mm : grid.fluxes.transfer_out_mm)[ledger] += Math.abs(gainedMm);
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
      const { takenM3 } = grid.shared;
      for (const cell of onOwnStream) {
        deliver(cell, takenM3[cell]);
        takenM3[cell] = 0;
      }
      for (let index = 0; index < districts.length; index++) serve(index);
    },
  };
}

/** Yoshida 3.2.2.2: what the canals lost or left over yesterday enters the channels evenly through today. */
export function returnLosses(grid: Grid): Process {
  const inDistricts = Int32Array.from(grid.works.districts.flatMap(({ cells }) => cells));
  const cells = Int32Array.from([...inDistricts, ...cellsOnOwnStream(grid)]);
  const withheld = grid.works.without?.includes("return_flow") ? inDistricts : [];
  return {
    step() {
      const { canal_mm, returning_mm } = grid.state;
      const { canal_return_mm, pond_overflow_mm, transfer_in_mm, transfer_out_mm } = grid.fluxes;
      const { minute, midnight } = grid.clock;
      const part = grid.setup.stepMinutes / (midnight + MINUTES_PER_DAY - minute);
      for (const cell of cells) {
        if (minute === midnight) {
          returning_mm[cell] += canal_mm[cell];
          canal_mm[cell] = 0;
        }
        canal_return_mm[cell] = returning_mm[cell] * part;
        returning_mm[cell] -= canal_return_mm[cell];
      }
      transfer_in_mm.fill(0);
      transfer_out_mm.fill(0);
      for (const cell of withheld) {
        transfer_out_mm[cell] = canal_return_mm[cell] + pond_overflow_mm[cell];
        canal_return_mm[cell] = pond_overflow_mm[cell] = 0;
      }
    },
  };
}
