import type { Setup } from "../model/basin/basin-model.js";
import type { Parameters } from "../model/basin/parameters.js";
import type { Fields, Process } from "../model/core/part.js";
import { SECONDS_PER_DAY } from "../model/core/time.js";
import { channelCoefficient, sheetFlowCoefficient } from "../model/river/kinematic-wave.js";
import type { Frame } from "../model/terrain/frame.js";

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
export function routeByTextbook(
  frame: Frame<Setup, Parameters>,
  { saturation_excess_mm, baseflow_mm, discharge_m3s }: Fields["fluxes"],
): Process {
  const { count, downstream, areaM2, hillslopeLengthM, channelLengthM, channelSlope, channelWidthM } = frame.cells;
  const seconds = (frame.stepDays * SECONDS_PER_DAY) / frame.setup.routingSubsteps;
  const slopeAlpha = frame.cells.hillslopeGradient.map((gradient) =>
    sheetFlowCoefficient(frame.parameters.roughness_forest, gradient),
  );
  const channelAlpha = channelSlope.map((slope, cell) =>
    channelCoefficient(frame.parameters.channel_roughness, slope, channelWidthM[cell]),
  );
  const [slopeFlow, inflow] = [new Float64Array(count), new Float64Array(count)];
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
