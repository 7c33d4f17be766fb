import type { Grid } from "../grid/grid.js";
import { weighByLandUse } from "../terrain/cells.js";

/** Water is added in portions of at most this share of the capacity, so that a day acts as its hours would. */
const PORTION = 0.05;
const INITIAL_WETNESS = 0.8;

/** Srmax of Yoshida 2.2.1.1: the land uses' capacities, weighted by area. */
export function rootZoneCapacityMm({ cells, parameters: p }: Grid): Float64Array {
  const paddy = p.root_zone_paddy_mm;
  const paddies = { paddy, rainfed_paddy: paddy, abandoned_paddy: paddy };
  const others = {
    forest: p.root_zone_forest_mm,
    upland: p.root_zone_upland_mm,
    urban: p.root_zone_urban_mm,
    water: p.root_zone_water_mm,
  };
  return weighByLandUse(cells, (use) => ({ ...paddies, ...others })[use]);
}

/** The share of arriving water that passes the root zone (Bergström's HBV). */
export function bypassShare(wetness: number, exponent: number): number {
  return Math.exp(exponent * Math.log(wetness));
}

/** What the root zone keeps of `waterMm` when some bypasses it. Each portion meets the wetness at its midpoint. */
export function retainedMm(storedMm: number, capacityMm: number, waterMm: number, exponent: number): number {
  const portions = Math.min(100, Math.ceil(waterMm / (PORTION * capacityMm)));
  const portion = waterMm / portions / capacityMm;
  const start = storedMm / capacityMm;
  let wetness = start;
  for (let i = 0; i < portions && wetness < 1; i++) {
    const share = bypassShare(wetness, exponent);
    const growth = wetness > 0 ? (exponent * share) / wetness : 0;
    wetness += (portion * (1 - share)) / (1 + (portion * growth) / 2);
  }
  return Math.min(waterMm, (wetness - start) * capacityMm);
}

/** Yoshida eqs. 2.1 and 2.3: what infiltrates fills the root zone, and what it does not keep enters the unsaturated zone. */
export function createRootZone(grid: Grid): () => void {
  const { cells } = grid;
  const { root_zone_mm } = grid.state;
  const { throughfall_mm, infiltration_excess_mm, saturation_excess_mm, percolation_mm } = grid.fluxes;
  const { bypass_exponent } = grid.parameters;
  const published = grid.setup.methods.soil === "published";
  const saturatedShare = published ? 0 : grid.parameters.saturated_share;
  const capacityMm = rootZoneCapacityMm(grid);
  root_zone_mm.set(capacityMm.map((capacity) => INITIAL_WETNESS * capacity));

  return () => {
    for (let cell = 0; cell < cells.count; cell++) {
      const waterMm = throughfall_mm[cell] - infiltration_excess_mm[cell];
      saturation_excess_mm[cell] = 0;
      percolation_mm[cell] = 0;
      if (waterMm === 0) continue;
      const storedMm = root_zone_mm[cell];
      const offeredMm = published ? waterMm : retainedMm(storedMm, capacityMm[cell], waterMm, bypass_exponent);
      root_zone_mm[cell] = Math.min(capacityMm[cell], storedMm + offeredMm);
      const passingMm = Math.max(0, waterMm - (root_zone_mm[cell] - storedMm));
      saturation_excess_mm[cell] = passingMm * saturatedShare * (root_zone_mm[cell] / capacityMm[cell]);
      percolation_mm[cell] = passingMm - saturation_excess_mm[cell];
    }
  };
}
