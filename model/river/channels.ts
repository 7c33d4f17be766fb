import type { Grid, Process } from "../basin/old/grid.js";
import { SECONDS_PER_DAY } from "../core/time.js";
import { allocate } from "../terrain/cells.js";
import type { RiverWorks } from "../works/irrigation/river-works.js";
import { channelCoefficient, loadPerWater, MANNING_EXPONENT, outflowShare } from "./kinematic-wave.js";

/** This little runs off at once, which spares dry channels the solve. */
const TRICKLE_M3 = 1e-9;

/** A = K Q^0.6, restated for a reach's volume and its outflow in m³ in each substep. */
function channelRetention({ cells, stepDays, setup, parameters }: Grid): Float64Array {
  const seconds = (stepDays * SECONDS_PER_DAY) / setup.routingSubsteps;
  return cells.channelLengthM.map((lengthM, cell) => {
    const coefficient = channelCoefficient(
      parameters.channel_roughness,
      cells.channelSlope[cell],
      cells.channelWidthM[cell],
    );
    return (lengthM * coefficient) / seconds ** MANNING_EXPONENT;
  });
}

/** Yoshida eqs. 2.11 to 2.13, cell by cell from upstream, through the works in the way. */
export function routeChannels(grid: Grid, works?: RiverWorks): Process {
  const own = allocate(["loadPerM3", "m3PerMm", "fromUpstreamM3"], grid.count);
  own.m3PerMm.set(grid.cells.areaM2.map((areaM2) => areaM2 / 1000));
  const sites = works?.sites ?? new Uint8Array(grid.count);
  return {
    start() {
      own.loadPerM3.set(channelRetention(grid).map(loadPerWater));
    },
    step(substep) {
      const { loadPerM3, m3PerMm, fromUpstreamM3 } = own;
      const { count, downstream } = grid.cells;
      const { channel_mm } = grid.state;
      const { discharge_m3s, outflow_mm, canal_return_mm } = grid.fluxes;
      const part = 1 / grid.setup.routingSubsteps;
      const { lateralMm } = grid.shared;
      const perSecond = 1 / (grid.stepDays * SECONDS_PER_DAY);
      fromUpstreamM3.fill(0);
      if (substep === 0) {
        discharge_m3s.fill(0);
        outflow_mm.fill(0);
      }
      for (let cell = 0; cell < count; cell++) {
        const perMm = m3PerMm[cell];
        const waterM3 =
          (channel_mm[cell] + lateralMm[cell] + canal_return_mm[cell] * part) * perMm + fromUpstreamM3[cell];
        let leavingM3 = waterM3 > TRICKLE_M3 ? waterM3 * outflowShare(waterM3 * loadPerM3[cell]) : waterM3;
        channel_mm[cell] = (waterM3 - leavingM3) / perMm;
        // The plus keeps the compiler from boxing this number in every cell.
        if (sites[cell] !== 0 && works) leavingM3 = +works.pass(cell, leavingM3);
        discharge_m3s[cell] += leavingM3 * perSecond;
        const next = downstream[cell];
        if (next >= 0) fromUpstreamM3[next] += leavingM3;
        else outflow_mm[cell] += leavingM3 / perMm;
      }
    },
  };
}
