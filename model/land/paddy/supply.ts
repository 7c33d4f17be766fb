import { declare, type Fields, type Part, type Process } from "../../core/part.js";
import { MINUTES_PER_DAY } from "../../core/time.js";
import { flux, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import { cellsWith, type Plot } from "./fields.js";
import { Filler } from "./filler.js";
import type { Paddies } from "./paddies.js";
import { type Groundwater, type Irrigable, servedCells } from "./ports.js";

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

export interface Canals
  extends Fields<typeof CANAL_STATE, typeof CANAL_FLUXES>,
    Pick<Part, "holds" | "eachStep" | "afterRouting"> {
  irrigable: Irrigable;
}

/** The canals among the paddies, through which the works feed them. */
export function createCanals(paddies: Paddies, ground: Groundwater): Canals {
  const filler = new Filler(paddies, ground);
  const plotsOn = (source: Plot["water"]): Plot[] => paddies.plots.filter(({ water }) => water === source);
  const pumped = plotsOn("groundwater");
  const canals = declare(CANAL_STATE, CANAL_FLUXES, paddies.count);
  const { canal_return_mm } = canals.fluxes;
  const { pond_overflow_mm } = paddies.fluxes;
  const watered = new Set([...servedCells(paddies.setup), ...cellsWith(paddies.cells.landUse.paddy)]);
  return {
    ...canals,
    holds: { canal_mm: (cell) => watered.has(cell) },
    eachStep: [returnLosses(paddies, canals, Int32Array.from(watered))],
    afterRouting: [
      {
        step() {
          for (const plot of pumped)
            for (const cell of plot.cells)
              filler.fill(plot, cell, ground.draw(cell, plot.askedMmD[cell] * paddies.stepDays));
        },
      },
    ],
    irrigable: {
      ...paddies.wants,
      askTheirStream: true,
      supply: (cell, mm) => filler.supply(cell, mm),
      pump(cell, mm) {
        const drawnMm = ground.draw(cell, mm);
        filler.supply(cell, drawnMm);
        return drawnMm;
      },
      floodFed: [...new Set(plotsOn("flood").flatMap(({ cells }) => [...cells]))],
      flood: (cell, riverMm, runoffMmD) => filler.flood(cell, riverMm, runoffMmD),
      dryShare: (cell) => filler.dryShare(cell),
      unplantedShare: (cell) => filler.unplantedShare(cell),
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
