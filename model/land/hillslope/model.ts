import { InputError } from "../../core/errors.js";
import { declare, type Port, type Process } from "../../core/part.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Paddies } from "../paddy/paddies.js";
import { storedIn } from "../paddy/ports.js";
import {
  besideChannels,
  type ChannelLand,
  type CoverParameters,
  type CoverSetup,
  coverLand,
  type LandCover,
} from "../shared/cover.js";
import { type DelayParameters, delayRunoff, delayStages } from "../shared/delay.js";
import { type RootZone, transpire } from "../shared/roots.js";
import { passBedrock } from "./bedrock.js";
import { topsoilOf } from "./equations.js";
import { LumpedSlopes } from "./lumped.js";
import type { Slopes } from "./lumps.js";
import { SLOPE_FLUXES, SLOPE_STATE, type SlopeLand, type SlopeParameters } from "./variables.js";

export interface SlopeSetup {
  /** With a lump for each cell. */
  slopes?: Slopes;
}

/** Ichikawa et al., with section 5's stages and evapotranspiration. A cell is one lump of slopes. */
export function createSlopeLand(
  frame: Frame<CoverSetup & SlopeSetup, CoverParameters & SlopeParameters & DelayParameters>,
  weather: CellWeather,
  paddies?: Paddies,
): ChannelLand {
  const { slopes } = frame.setup;
  if (!slopes) throw new InputError("model: hillslope needs slopes from a DEM, and this basin has none.");
  const own = declare(SLOPE_STATE, SLOPE_FLUXES, frame.count);
  const land: SlopeLand = { ...frame, ...own, lateralMm: new Float64Array(frame.count) };
  // Roots reach all the slope's water, and plants suffer once it is less than the field capacity.
  const roots = { waterMm: own.state.slope_water_mm, capacityMm: new Float64Array(frame.count) };
  const cover = coverLand(frame, weather, roots, paddies);
  const eachStep = [transpire(cover.canopy, roots, own.fluxes.evapotranspiration_mm)];
  const eachSubstep = [
    drainSlopes(land, slopes, roots, cover),
    passBedrock(land),
    ...(paddies ? [spillPonds(land, cover.ponds.pond_overflow_mm)] : []),
    delayRunoff(frame, land.lateralMm, delayStages(own.state)),
  ];
  return besideChannels(
    cover,
    { ...own, eachStep, eachSubstep },
    land.lateralMm,
    storedIn(own.state.slow_groundwater_mm),
    paddies,
  );
}

/** The slopes take what falls beside the ponds, and what sinks from them. */
function drainSlopes(land: SlopeLand, slopes: Slopes, roots: RootZone, { canopy, ponds }: LandCover): Process {
  const lumped = new LumpedSlopes(slopes, land.state.slope_water_mm);
  const enteringMm = new Float64Array(land.count);
  return {
    start() {
      const soil = topsoilOf(land.parameters);
      lumped.start(soil);
      roots.capacityMm.fill(1000 * soil.capillaryM);
    },
    step(substep) {
      const { count, lateralMm } = land;
      const { downslope_flow_mm, slope_runoff_mm } = land.fluxes;
      const part = 1 / land.setup.routingSubsteps;
      if (substep === 0) {
        downslope_flow_mm.fill(0);
        slope_runoff_mm.fill(0);
        for (let cell = 0; cell < count; cell++)
          enteringMm[cell] = canopy.fluxes.throughfall_mm[cell] + ponds.pond_percolation_mm[cell];
      }
      lumped.step(enteringMm, part, 24 * land.stepDays * part);
      for (let cell = 0; cell < count; cell++) {
        const leavingMm = lumped.leavingMm[cell];
        lateralMm[cell] = slopes.lumps[cell].toChannel * leavingMm;
        slope_runoff_mm[cell] += lateralMm[cell];
        downslope_flow_mm[cell] += leavingMm - lateralMm[cell];
      }
    },
  };
}

/** A paddy's overflow runs in ditches to the channel, past the slopes below it. */
function spillPonds({ count, setup, lateralMm }: SlopeLand, overflowMm: Port): Process {
  return {
    step() {
      for (let cell = 0; cell < count; cell++) lateralMm[cell] += overflowMm[cell] / setup.routingSubsteps;
    },
  };
}
