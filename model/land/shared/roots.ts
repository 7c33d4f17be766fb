/** What any land does with the water in reach of its roots. */

import type { Port, Process } from "../../core/part.js";
import { type Canopy, type Roots, stressThreshold, waterStress } from "../../surface/canopy/canopy.js";
import type { Frame } from "../../terrain/frame.js";
import { cellsWith, paddyShareOf } from "../paddy/fields.js";

/** The land's own side of `Roots`. */
export type RootZone = Record<keyof Roots, Float64Array>;

/** Meets the remaining demand from the root zone. Open water evaporates at the reference rate, without stress. */
export function transpire(canopy: Canopy, roots: RootZone, evapotranspirationMm: Float64Array): Process {
  // The two layers' heat balances have already heeded the soil's wetness, and open water.
  const heeded = canopy.setup.methods.heat_balance === "two_layer";
  return {
    step() {
      const { count, demandMm, evaporatedMm } = canopy;
      const { waterMm, capacityMm } = roots;
      const { reference_et_mm } = canopy.fluxes;
      const { water } = canopy.cells.landUse;
      const threshold = stressThreshold(canopy);
      for (let cell = 0; cell < count; cell++) {
        const storedMm = waterMm[cell];
        const wantedMm = heeded
          ? demandMm[cell]
          : demandMm[cell] * waterStress(storedMm / capacityMm[cell], threshold) + water[cell] * reference_et_mm[cell];
        const takenMm = Math.min(storedMm, wantedMm);
        waterMm[cell] = storedMm - takenMm;
        evapotranspirationMm[cell] = evaporatedMm[cell] + takenMm;
      }
    },
  };
}

/**
 * A cell has one root zone for all its land uses. What sinks from the ponds wets it by the paddies' share of the
 * cell, and the rest is added to `passingMm`, or a forest would live on the water of the paddies beside it.
 */
export function percolatePonds({ cells }: Frame, sunkMm: Port, roots: RootZone, passingMm: Float64Array): Process {
  const share = paddyShareOf(cells);
  const withPaddies = cellsWith(share);
  return {
    step() {
      const { waterMm, capacityMm } = roots;
      for (const cell of withPaddies) {
        const keptMm = Math.min(share[cell] * sunkMm[cell], Math.max(0, capacityMm[cell] - waterMm[cell]));
        waterMm[cell] += keptMm;
        passingMm[cell] += sunkMm[cell] - keptMm;
      }
    },
  };
}
