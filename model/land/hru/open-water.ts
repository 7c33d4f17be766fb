import type { Process } from "../../core/part.js";
import type { Land } from "./land.js";
import { overflowMm } from "./paddy.js";

/** The units that are open water. */
export function pondUnits({ units }: Pick<Land, "units">): number[] {
  return [...units.keys()].filter((unit) => units[unit].pond);
}

/** A pond's share of what the land of its sub-basin yields, over the pond's own area. */
export function caughtBy({ units, reaches, m3PerMm }: Land, pond: number, yields: Float64Array): number {
  const { first, cell } = reaches[units[pond].reach];
  const share = units[pond].pond?.catchmentShare ?? 0;
  if (share === 0) return 0;
  let sum = 0;
  for (let unit = first; unit <= cell; unit++) if (!units[unit].pond) sum += yields[unit] * m3PerMm[unit];
  return (share * sum) / m3PerMm[pond];
}

/** Sakaguchi Table 2.2: a pond takes rain and its catch, evaporates, seeps into the ground, and spills when it is full. */
export function holdOpenWater(land: Land): Process {
  const { units } = land;
  const ponds = pondUnits(land);
  return {
    start() {
      for (const unit of ponds) land.state.open_water_mm[unit] = units[unit].pond?.depthMm ?? 0;
    },
    step() {
      const { water_yield_mm, pond_inflow_mm, throughfall_mm, evapotranspiration_mm, percolation_mm } = land.fluxes;
      for (const unit of ponds) {
        const { depthMm = 0, conductivityMmH = 0 } = units[unit].pond ?? {};
        pond_inflow_mm[unit] = caughtBy(land, unit, water_yield_mm);
        let waterMm = land.state.open_water_mm[unit] + throughfall_mm[unit] + pond_inflow_mm[unit];
        const driedMm = Math.min(waterMm, land.parameters.pond_evaporation_coefficient * land.shared.demandMm[unit]);
        waterMm -= driedMm;
        percolation_mm[unit] = Math.min(waterMm, 24 * land.stepDays * conductivityMmH);
        waterMm -= percolation_mm[unit];
        evapotranspiration_mm[unit] += driedMm;
        land.state.unsaturated_mm[unit] += percolation_mm[unit];
        land.shared.spillMm[unit] = overflowMm(waterMm, depthMm);
        water_yield_mm[unit] += land.shared.spillMm[unit];
        land.state.open_water_mm[unit] = Math.min(waterMm, depthMm);
      }
    },
  };
}
