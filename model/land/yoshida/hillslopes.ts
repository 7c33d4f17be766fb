import { allocate, type Process } from "../../core/part.js";
import { SECONDS_PER_DAY } from "../../core/time.js";
import { loadPerWater, MANNING_EXPONENT, outflowShare, sheetFlowCoefficient } from "../../river/kinematic-wave.js";
import { weighByLandUse } from "../../terrain/cells.js";
import type { Column } from "./column.js";

/** A film this thin runs off at once, which spares dry cells the solve. */
const FILM_MM = 1e-9;

/** h = k q^0.6, restated for a depth in mm and an outflow in mm over the slope in each substep. */
function hillslopeRetention({ cells, stepDays, setup, parameters: p }: Column): Float64Array {
  const seconds = (stepDays * SECONDS_PER_DAY) / setup.routingSubsteps;
  const paddies = { paddy: p.roughness_paddy, rainfed_paddy: p.roughness_paddy, abandoned_paddy: p.roughness_paddy };
  const others = {
    forest: p.roughness_forest,
    upland: p.roughness_upland,
    urban: p.roughness_urban,
    water: p.roughness_urban,
  };
  return weighByLandUse(cells, { ...paddies, ...others }).map((roughness, cell) => {
    const flowPerMm = cells.hillslopeLengthM[cell] / 1000 / seconds;
    return 1000 * sheetFlowCoefficient(roughness, cells.hillslopeGradient[cell]) * flowPerMm ** MANNING_EXPONENT;
  });
}

/** Yoshida eqs. 2.9 and 2.10 on a cell's two hillslopes. They mirror each other, so one solve serves both. */
export function routeHillslopes(column: Column): Process {
  const own = allocate(["loadPerMm"], column.count);
  return {
    start() {
      own.loadPerMm.set(hillslopeRetention(column).map(loadPerWater));
    },
    step(substep) {
      const { loadPerMm } = own;
      const { count, lateralMm, pondOverflowMm } = column;
      const { hillslope_mm } = column.state;
      const { infiltration_excess_mm, saturation_excess_mm, overland_flow_mm, baseflow_mm } = column.fluxes;
      const part = 1 / column.setup.routingSubsteps;
      if (substep === 0) overland_flow_mm.fill(0);
      for (let cell = 0; cell < count; cell++) {
        const waterMm = hillslope_mm[cell] + (infiltration_excess_mm[cell] + saturation_excess_mm[cell]) * part;
        const leavingMm = waterMm > FILM_MM ? waterMm * outflowShare(waterMm * loadPerMm[cell]) : waterMm;
        hillslope_mm[cell] = waterMm - leavingMm;
        overland_flow_mm[cell] += leavingMm;
        lateralMm[cell] = leavingMm + (baseflow_mm[cell] + pondOverflowMm[cell]) * part;
      }
    },
  };
}
