/** What lies on the land: snow, paddies and canopy. */

import { declare, type Part, type Port, type Process } from "../../core/part.js";
import type { Runoff } from "../../river/channels.js";
import type { Canopy, PondCover, Roots } from "../../surface/canopy/canopy.js";
import { createSurface, type SurfaceParameters, type SurfaceSetup } from "../../surface/surface.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import { growRice } from "../paddy/crop.js";
import { askForWater } from "../paddy/demand.js";
import { paddyShareOf } from "../paddy/fields.js";
import { createPaddies, type Paddies, type PaddyParameters, type PaddySetup } from "../paddy/paddies.js";
import { holdPonds } from "../paddy/pond.js";
import type { Groundwater, Irrigable } from "../paddy/ports.js";
import { createCanals } from "../paddy/supply.js";

export type CoverSetup = SurfaceSetup & PaddySetup;
export type CoverParameters = SurfaceParameters & PaddyParameters;
type CoverFrame = Frame<CoverSetup, CoverParameters>;

/** What the ponds give to the land in a step. Without ponds, all of it is 0. */
interface Ponds extends PondCover {
  pond_percolation_mm: Port;
  pond_overflow_mm: Port;
}

export interface LandCover {
  /** They come before the land's own part, which finds their water on the ground. */
  parts: Part[];
  canopy: Canopy;
  ponds: Ponds;
}

/** Without `paddies` they hold no ponds, and evaporate as other fields do. */
export function coverLand(frame: CoverFrame, weather: CellWeather, roots: Roots, paddies?: Paddies): LandCover {
  const { cover, fluxes } = paddies ?? createPaddies(frame);
  const ponds = { ...cover, ...fluxes };
  const { parts, canopy, snowProcesses, canopyProcess } = createSurface(frame, { weather, roots, ponds });
  const asFields: Process = {
    start: () => cover.paddyKc.set(paddyShareOf(frame.cells).map((share) => share * frame.parameters.kc_upland)),
  };
  const { eachDay = [], eachStep = [] } = paddies ? askForWater(paddies, weather) : {};
  const ground: Part = {
    ...(paddies ?? declare({}, {}, frame.count)),
    eachDay: paddies && [growRice(paddies), ...eachDay],
    eachStep: [...snowProcesses, paddies ? holdPonds(paddies, canopy) : asFields, ...eachStep, canopyProcess],
  };
  return { parts: [...parts, ground], canopy, ponds };
}

/** Land that drains into a channel in each cell. */
export interface ChannelLand extends Runoff {
  parts: Part[];
  irrigable?: Irrigable;
}

/** Joins a land's own part to its cover, and to the canals of any paddies. */
export function besideChannels(
  cover: LandCover,
  own: Part,
  lateralMm: Port,
  ground: Groundwater,
  paddies?: Paddies,
): ChannelLand {
  const canals = paddies && createCanals(paddies, ground);
  return {
    parts: [...cover.parts, own, ...(canals ? [canals] : [])],
    lateralMm,
    returnMm: canals?.fluxes.canal_return_mm ?? new Float64Array(lateralMm.length),
    irrigable: canals?.irrigable,
  };
}
