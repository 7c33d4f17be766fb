/** Farm ponds (ため池): they fill from the slopes beside the river, and serve their paddies before any canal does. */

import type { Scheme } from "./scheme.js";

/** Plans this step's supply. Ponds that lack the water cut all their paddies alike. */
export function planPondSupply({ works, cells, paddies, occasional, stepDays, ...scheme }: Scheme): () => void {
  const { ponds = [] } = works;
  const { fromPondsMm, pondReleaseM3 } = scheme;
  return () => {
    for (const { served } of ponds) for (const [cell] of served) fromPondsMm[cell] = 0;
    for (const [index, { cell: own, served }] of ponds.entries()) {
      const storedM3 = (occasional.farm_pond_mm[own] * cells.areaM2[own]) / 1000;
      let askedM3 = 0;
      for (const [cell, share] of served)
        askedM3 += (share * paddies.askedMmD[cell] * stepDays * cells.areaM2[cell]) / 1000;
      const met = askedM3 > storedM3 ? storedM3 / askedM3 : 1;
      for (const [cell, share] of served) fromPondsMm[cell] += met * share * paddies.askedMmD[cell] * stepDays;
      pondReleaseM3[index] = Math.min(askedM3, storedM3);
    }
  };
}

/** Carries out the plan, at the step's end. */
export function supplyFromPonds({ works, cells, paddies, occasional, flows, ...scheme }: Scheme): () => void {
  const { ponds = [] } = works;
  const served = [...new Set(ponds.flatMap((pond) => pond.served.map(([cell]) => cell)))];
  return () => {
    flows.ponds.supply[0] = 0;
    for (const [index, { cell }] of ponds.entries()) {
      const releaseMm = (1000 * scheme.pondReleaseM3[index]) / cells.areaM2[cell];
      occasional.farm_pond_mm[cell] -= Math.min(releaseMm, occasional.farm_pond_mm[cell]);
      flows.ponds.supply[0] += scheme.pondReleaseM3[index];
    }
    for (const cell of served) paddies.supply(cell, scheme.fromPondsMm[cell]);
  };
}

/** A pond's catchment yields the depth that its cell does. Returns what the pond keeps of the river there. */
export function fillPond({ works, cells, river, occasional, flows }: Scheme, index: number, riverM3: number): number {
  const { cell, capacityM3, catchmentM2 } = (works.ponds ?? [])[index];
  const m3PerMm = cells.areaM2[cell] / 1000;
  const roomM3 = capacityM3 - occasional.farm_pond_mm[cell] * m3PerMm;
  const caughtM3 = Math.max(0, Math.min(riverM3, roomM3, (river.runoffMm(cell) * catchmentM2) / 1000));
  occasional.farm_pond_mm[cell] += caughtM3 / m3PerMm;
  flows.ponds.inflow[0] += caughtM3;
  return caughtM3;
}
