import { declare, type Fields, type Part, type Process } from "../../core/part.js";
import { MINUTES_PER_DAY } from "../../core/time.js";
import { flux, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import { cellsWith } from "./fields.js";
import type { Paddies } from "./paddies.js";
import { type Irrigable, servedCells } from "./ports.js";

export const CANAL_STATE = {
  canal_mm: { ...store("Canals", "Today's conveyance loss and unused water"), holder: "a district" },
  returning_mm: store("Returning losses", "What is left of yesterday's, on its way to the channel"),
} as const satisfies Variables;

export const CANAL_FLUXES = {
  canal_return_mm: flux("Canal return", "Qdr: conveyance loss and unused water, into the channel"),
} as const satisfies Variables;

/** Yoshida eq. 3.9, Qgw = Qrq A / (1000 Ie), for a day. */
export function grossDemandM3(requirementMmD: number, areaM2: number, efficiency: number): number {
  return (requirementMmD * areaM2) / (1000 * efficiency);
}

/** Yoshida 3.4.3: a cell asks for its ration on days that start below the management depth, until its harvest begins. */
export function askForRation(paddies: Paddies): Process {
  const { paddy } = paddies.cells.landUse;
  const cells = cellsWith(paddy);
  return {
    step() {
      const { asking } = paddies;
      const { pond_mm, crop_age_d } = paddies.state;
      const { managementDepthMm } = paddies.practice;
      const { growing_d } = paddies.parameters;
      for (const cell of cells)
        asking[cell] = crop_age_d[cell] <= growing_d && pond_mm[cell] < managementDepthMm * paddy[cell] ? 1 : 0;
    },
  };
}

/** Qa arrives at the step's end. */
export function fillPond({ state, fluxes, cells }: Paddies, cell: number, mm: number): void {
  fluxes.irrigation_mm[cell] = mm;
  if (mm === 0) return;
  state.pond_mm[cell] += mm;
  state.supplied_mm[cell] += mm / cells.landUse.paddy[cell];
}

export interface Canals extends Fields<typeof CANAL_STATE, typeof CANAL_FLUXES>, Pick<Part, "holds" | "eachStep"> {
  irrigable: Irrigable;
}

/** The canals among the paddies, through which the works feed them. */
export function createCanals(paddies: Paddies): Canals {
  const canals = declare(CANAL_STATE, CANAL_FLUXES, paddies.count);
  const { canal_return_mm } = canals.fluxes;
  const { pond_overflow_mm } = paddies.fluxes;
  const watered = new Set([...servedCells(paddies.setup), ...cellsWith(paddies.cells.landUse.paddy)]);
  return {
    ...canals,
    holds: { canal_mm: (cell) => watered.has(cell) },
    eachStep: [returnLosses(paddies, canals, Int32Array.from(watered))],
    irrigable: {
      asking: paddies.asking,
      practice: paddies.practice,
      askTheirStream: true,
      supply: (cell, mm) => fillPond(paddies, cell, mm),
      lose(cell, mm) {
        canals.state.canal_mm[cell] += mm;
      },
      withhold(cell) {
        const withheldMm = canal_return_mm[cell] + pond_overflow_mm[cell];
        canal_return_mm[cell] = pond_overflow_mm[cell] = 0;
        return withheldMm;
      },
    },
  };
}

/** Yoshida 3.2.2.2: what the canals lost or left over yesterday enters the channels evenly through today. */
function returnLosses({ clock, setup }: Frame, canals: Pick<Canals, "state" | "fluxes">, cells: Int32Array): Process {
  return {
    step() {
      const { canal_mm, returning_mm } = canals.state;
      const { canal_return_mm } = canals.fluxes;
      const { minute, midnight } = clock;
      const part = setup.stepMinutes / (midnight + MINUTES_PER_DAY - minute);
      for (const cell of cells) {
        if (minute === midnight) {
          returning_mm[cell] += canal_mm[cell];
          canal_mm[cell] = 0;
        }
        canal_return_mm[cell] = returning_mm[cell] * part;
        returning_mm[cell] -= canal_return_mm[cell];
      }
    },
  };
}
