import { Curve } from "../../core/curve.js";
import type { Process } from "../../core/part.js";
import { weighByLandUse } from "../../terrain/cells.js";
import type { Soil } from "./soil.js";

/** Water is added in portions of at most this share of the capacity, so that a day acts as its hours would. */
const PORTION = 0.05;
const INITIAL_WETNESS = 0.8;

/** Srmax of Yoshida 2.2.1.1: the land uses' capacities, weighted by area. */
function rootZoneCapacityMm({ cells, parameters: p }: Soil): Float64Array {
  const paddy = p.root_zone_paddy_mm;
  const paddies = { paddy, rainfed_paddy: paddy, abandoned_paddy: paddy };
  const others = {
    forest: p.root_zone_forest_mm,
    upland: p.root_zone_upland_mm,
    urban: p.root_zone_urban_mm,
    water: p.root_zone_water_mm,
  };
  return weighByLandUse(cells, { ...paddies, ...others });
}

/** The share of arriving water that passes the root zone (Bergström's HBV). */
export function bypassShare(wetness: number, exponent: number): number {
  return wetness ** exponent;
}

/** What the root zone keeps of `waterMm` when some bypasses it. Each portion meets the wetness at its midpoint. */
export function retainedMm(storedMm: number, capacityMm: number, waterMm: number, bypass: Curve): number {
  const perMm = 1 / capacityMm;
  const portions = waterMm * perMm > PORTION ? Math.min(100, Math.ceil((waterMm * perMm) / PORTION)) : 1;
  const portionMm = waterMm / portions;
  let keptMm = 0;
  for (let i = 0; i < portions; i++) {
    const wetness = (storedMm + keptMm) * perMm;
    keptMm += portionMm * (1 - bypass.at(wetness + 0.5 * portionMm * perMm * (1 - bypass.at(wetness))));
  }
  return keptMm;
}

/** Yoshida eqs. 2.1 and 2.3: what infiltrates fills the root zone, and what it does not keep percolates or runs off. */
export function fillRootZone(soil: Soil): Process {
  const publishedSoil = soil.setup.methods.soil === "published";
  const bypass = new Curve(0, 1, 2048);
  return {
    start() {
      const capacityMm = rootZoneCapacityMm(soil);
      soil.rootCapacityMm.set(capacityMm);
      soil.state.root_zone_mm.set(capacityMm.map((capacity) => INITIAL_WETNESS * capacity));
      bypass.tabulate((wetness) => bypassShare(wetness, soil.parameters.bypass_exponent));
    },
    step() {
      const { count, rootCapacityMm, throughfallMm } = soil;
      const { root_zone_mm } = soil.state;
      const { infiltration_excess_mm, saturation_excess_mm, percolation_mm } = soil.fluxes;
      const saturatedShare = publishedSoil ? 0 : soil.parameters.saturated_share;
      saturation_excess_mm.fill(0);
      percolation_mm.fill(0);
      for (let cell = 0; cell < count; cell++) {
        const waterMm = throughfallMm[cell] - infiltration_excess_mm[cell];
        if (waterMm === 0) continue;
        const storedMm = root_zone_mm[cell];
        const fullMm = rootCapacityMm[cell];
        const filledMm = Math.min(
          fullMm,
          storedMm + (publishedSoil ? waterMm : retainedMm(storedMm, fullMm, waterMm, bypass)),
        );
        const passingMm = Math.max(0, waterMm - (filledMm - storedMm));
        const runoffMm = passingMm * saturatedShare * (filledMm / fullMm);
        root_zone_mm[cell] = filledMm;
        saturation_excess_mm[cell] = runoffMm;
        percolation_mm[cell] = passingMm - runoffMm;
      }
    },
  };
}
