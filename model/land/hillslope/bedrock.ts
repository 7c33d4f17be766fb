/** Ours: the paper's topsoil empties within weeks, and cannot feed a spring through a dry season. */

import { meanExp } from "../../core/elementary.js";
import type { Process } from "../../core/part.js";
import { BASE_RAIN_MM_H } from "./curves.js";
import type { SlopeLand } from "./variables.js";

/** A share of the slopes' runoff reaches the channel through a linear store, which is solved exactly. */
export function passBedrock(land: SlopeLand): Process {
  return {
    start() {
      const { slope_bedrock_share, slope_bedrock_recession_d } = land.parameters;
      land.state.slow_groundwater_mm.fill(24 * BASE_RAIN_MM_H * slope_bedrock_share * slope_bedrock_recession_d);
    },
    step(substep) {
      const { slow_groundwater_mm } = land.state;
      const { baseflow_mm } = land.fluxes;
      const { lateralMm } = land;
      const { slope_bedrock_share, slope_bedrock_recession_d } = land.parameters;
      const decay = land.stepDays / land.setup.routingSubsteps / slope_bedrock_recession_d;
      const inflowKept = meanExp(-decay);
      if (substep === 0) baseflow_mm.fill(0);
      for (let cell = 0; cell < land.count; cell++) {
        const sinkingMm = slope_bedrock_share * lateralMm[cell];
        const springMm = slow_groundwater_mm[cell] * decay * inflowKept + sinkingMm * (1 - inflowKept);
        slow_groundwater_mm[cell] += sinkingMm - springMm;
        lateralMm[cell] += springMm - sinkingMm;
        baseflow_mm[cell] += springMm;
      }
    },
  };
}
