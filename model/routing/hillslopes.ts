import type { Grid } from "../grid/grid.js";
import { weighByLandUse } from "../terrain/cells.js";
import { SECONDS_PER_DAY } from "../time.js";
import { MANNING_EXPONENT, outflowShare, sheetFlowCoefficient, solveRoot } from "./kinematic-wave.js";

/** A film this thin runs off at once, which spares dry cells the solve. */
const FILM_MM = 1e-9;

/** Yoshida eqs. 2.9 and 2.10 on a cell's two hillslopes. They mirror each other, so one solve serves both. */
export function createHillslopes(grid: Grid, intoChannelMm: Float64Array): (substep: number) => void {
  const { cells, parameters: p } = grid;
  const { hillslope_mm, hillslope_root } = grid.state;
  const { infiltration_excess_mm, saturation_excess_mm, overland_flow_mm } = grid.fluxes;
  const substeps = grid.setup.routingSubsteps;
  const seconds = (grid.stepDays * SECONDS_PER_DAY) / substeps;
  const paddies = { paddy: p.roughness_paddy, rainfed_paddy: p.roughness_paddy, abandoned_paddy: p.roughness_paddy };
  const others = {
    forest: p.roughness_forest,
    upland: p.roughness_upland,
    urban: p.roughness_urban,
    water: p.roughness_urban,
  };
  // h = k q^0.6, restated for a depth in mm and an outflow in mm over the slope in each substep.
  const retention = weighByLandUse(cells, (use) => ({ ...paddies, ...others })[use]).map((roughness, cell) => {
    const flowPerMm = cells.hillslopeLengthM[cell] / 1000 / seconds;
    return 1000 * sheetFlowCoefficient(roughness, cells.hillslopeGradient[cell]) * flowPerMm ** MANNING_EXPONENT;
  });

  return (substep) => {
    for (let cell = 0; cell < cells.count; cell++) {
      const waterMm = hillslope_mm[cell] + (infiltration_excess_mm[cell] + saturation_excess_mm[cell]) / substeps;
      let outflowMm = waterMm;
      if (waterMm > FILM_MM) {
        hillslope_root[cell] = solveRoot(waterMm, retention[cell], hillslope_root[cell]);
        outflowMm *= outflowShare(hillslope_root[cell], retention[cell]);
      }
      hillslope_mm[cell] = waterMm - outflowMm;
      overland_flow_mm[cell] = (substep === 0 ? 0 : overland_flow_mm[cell]) + outflowMm;
      intoChannelMm[cell] = outflowMm;
    }
  };
}
