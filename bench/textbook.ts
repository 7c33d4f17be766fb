import type { Grid, Process } from "../model/basin/old/grid.js";
import { SECONDS_PER_DAY } from "../model/core/time.js";
import { channelCoefficient, sheetFlowCoefficient } from "../model/river/kinematic-wave.js";

/** Chow, Maidment and Mays (1988), 9.6: Newton's method on (Δt/Δx) Q + α Q^0.6 = C, with a power at each iteration. */
function solveByNewton(courant: number, alpha: number, known: number, guess: number): number {
  let flow = Math.max(guess, 1e-12);
  for (let iteration = 0; iteration < 100; iteration++) {
    const misfit = courant * flow + alpha * flow ** 0.6 - known;
    const next = Math.max(flow / 10, flow - misfit / (courant + 0.6 * alpha * flow ** -0.4));
    if (Math.abs(next - flow) < 1e-8 * flow) return next;
    flow = next;
  }
  return flow;
}

/** The hillslopes and channels of a forested basin as a textbook would route them. `**` is `Math.pow`. */
export function routeByTextbook(grid: Grid): Process {
  const { count, downstream, areaM2, hillslopeLengthM, channelLengthM, channelSlope, channelWidthM } = grid.cells;
  const seconds = (grid.stepDays * SECONDS_PER_DAY) / grid.setup.routingSubsteps;
  const slopeAlpha = grid.cells.hillslopeGradient.map((gradient) =>
    sheetFlowCoefficient(grid.parameters.roughness_forest, gradient),
  );
  const channelAlpha = channelSlope.map((slope, cell) =>
    channelCoefficient(grid.parameters.channel_roughness, slope, channelWidthM[cell]),
  );
  const [slopeFlow, inflow] = [new Float64Array(count), new Float64Array(count)];
  const { saturation_excess_mm, baseflow_mm, discharge_m3s } = grid.fluxes;
  return {
    step() {
      inflow.fill(0);
      for (let cell = 0; cell < count; cell++) {
        const depthM = slopeAlpha[cell] * slopeFlow[cell] ** 0.6 + saturation_excess_mm[cell] / 1000;
        if (depthM > 0)
          slopeFlow[cell] = solveByNewton(seconds / hillslopeLengthM[cell], slopeAlpha[cell], depthM, slopeFlow[cell]);
        const lateralM3s =
          areaM2[cell] * (slopeFlow[cell] / hillslopeLengthM[cell] + baseflow_mm[cell] / 1000 / seconds);
        const courant = seconds / channelLengthM[cell];
        const known = courant * (inflow[cell] + lateralM3s) + channelAlpha[cell] * discharge_m3s[cell] ** 0.6;
        discharge_m3s[cell] = solveByNewton(courant, channelAlpha[cell], known, discharge_m3s[cell]);
        if (downstream[cell] >= 0) inflow[downstream[cell]] += discharge_m3s[cell];
      }
    },
  };
}
