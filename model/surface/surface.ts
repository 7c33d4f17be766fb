import { allocate, declare, type Part, type Process } from "../core/part.js";
import type { Frame } from "../terrain/frame.js";
import { CANOPY_FLUXES, CANOPY_STATE, type Canopy, type CanopyParameters, type CanopySetup } from "./canopy/canopy.js";
import { intercept } from "./canopy/interception.js";
import { DAY_AIR, describeAir } from "./heat/air.js";
import { exchangeHeat } from "./heat/exchange.js";
import type { HeatParameters } from "./heat/parameters.js";
import { HEAT_FLUXES } from "./heat/variables.js";
import { passCanopy } from "./heat/water.js";
import { createSnow, type SnowParameters, type SnowSetup } from "./snow/snow.js";
import { followSnow } from "./snow/snowpack.js";

export type SurfaceSetup = SnowSetup & CanopySetup;
export type SurfaceParameters = SnowParameters & CanopyParameters & HeatParameters;

/** Snow and canopy. The land runs their processes among its own, since ponds take their rain between the two. */
export interface Surface {
  parts: Part[];
  canopy: Canopy;
  snowProcesses: Process[];
  /** Gives `throughfall_mm`. */
  canopyProcess: Process;
}

export function createSurface(
  frame: Frame<SurfaceSetup, SurfaceParameters>,
  ports: Pick<Canopy, "weather" | "roots" | "ponds">,
): Surface {
  const { count } = frame;
  const snow = { ...createSnow(frame, ports.weather), parameters: frame.parameters };
  const canopy: Canopy = {
    ...frame,
    ...declare(CANOPY_STATE, CANOPY_FLUXES, count),
    ...allocate(["evaporatedMm", "demandMm"], count),
    ...ports,
    fallen: snow.fluxes,
  };
  if (frame.setup.methods.heat_balance !== "two_layer")
    return { parts: [snow, canopy], canopy, snowProcesses: followSnow(snow), canopyProcess: intercept(canopy) };

  const air = allocate(DAY_AIR, count);
  const heat = declare({}, HEAT_FLUXES, count);
  const toGroundMm = new Float64Array(count);
  return {
    parts: [snow, canopy, { ...heat, eachDay: [describeAir(snow, air)] }],
    canopy,
    snowProcesses: followSnow(snow, exchangeHeat(snow, canopy, air, heat.fluxes, toGroundMm)),
    canopyProcess: passCanopy(canopy, heat.fluxes, toGroundMm),
  };
}
