import type { Grid } from "../grid/grid.js";
import { SECONDS_PER_DAY } from "../time.js";
import { channelCoefficient, MANNING_EXPONENT, outflowShare, solveRoot } from "./kinematic-wave.js";

/** This little runs off at once, which spares dry channels the solve. */
const TRICKLE_M3 = 1e-9;

/** Yoshida eqs. 2.11 to 2.13, cell by cell from upstream. `overlandMm` is what the hillslopes gave in this substep. */
export function createChannels(grid: Grid, overlandMm: Float64Array): (substep: number) => void {
  const { cells } = grid;
  const { downstream } = cells;
  const { channel_mm, channel_root } = grid.state;
  const { baseflow_mm, discharge_m3s, outflow_mm } = grid.fluxes;
  const substeps = grid.setup.routingSubsteps;
  const stepSeconds = grid.stepDays * SECONDS_PER_DAY;
  const m3PerMm = cells.areaM2.map((areaM2) => areaM2 / 1000);
  // A = K Q^0.6, restated for the reach's volume and its outflow in m³ in each substep.
  const retention = cells.channelLengthM.map((lengthM, cell) => {
    const coefficient = channelCoefficient(
      grid.parameters.channel_roughness,
      cells.channelSlope[cell],
      cells.channelWidthM[cell],
    );
    return lengthM * coefficient * (substeps / stepSeconds) ** MANNING_EXPONENT;
  });
  const fromUpstreamM3 = new Float64Array(cells.count);

  return (substep) => {
    fromUpstreamM3.fill(0);
    if (substep === 0) {
      discharge_m3s.fill(0);
      outflow_mm.fill(0);
    }
    for (let cell = 0; cell < cells.count; cell++) {
      const waterM3 =
        (channel_mm[cell] + overlandMm[cell] + baseflow_mm[cell] / substeps) * m3PerMm[cell] + fromUpstreamM3[cell];
      let outflowM3 = waterM3;
      if (waterM3 > TRICKLE_M3) {
        channel_root[cell] = solveRoot(waterM3, retention[cell], channel_root[cell]);
        outflowM3 *= outflowShare(channel_root[cell], retention[cell]);
      }
      channel_mm[cell] = (waterM3 - outflowM3) / m3PerMm[cell];
      discharge_m3s[cell] += outflowM3 / stepSeconds;
      if (downstream[cell] >= 0) fromUpstreamM3[downstream[cell]] += outflowM3;
      else outflow_mm[cell] += outflowM3 / m3PerMm[cell];
    }
  };
}
