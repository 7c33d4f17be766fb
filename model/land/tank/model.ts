import { allocate, declare } from "../../core/part.js";
import { namesOf } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Paddies } from "../paddy/paddies.js";
import { storedIn } from "../paddy/ports.js";
import { besideChannels, type ChannelLand, type CoverParameters, type CoverSetup, coverLand } from "../shared/cover.js";
import { DELAY_STATE, type DelayParameters, delayRunoff, delayStages } from "../shared/delay.js";
import { percolatePonds, transpire } from "../shared/roots.js";
import { LAND_FLUXES } from "../shared/variables.js";
import { ROOT_ZONE_STATE } from "../soil/soil.js";
import { drainTanks, gatherRunoff, type TankParameters, type Tanks, wetSoil } from "./column.js";
import { TANK_FLUXES, TANK_STATE } from "./variables.js";

/** Usutani et al., section 4: serial tanks in each cell. The paper has no `paddies`. */
export function createTankLand(
  frame: Frame<CoverSetup, CoverParameters & TankParameters & DelayParameters>,
  weather: CellWeather,
  paddies?: Paddies,
): ChannelLand {
  const own = declare(
    { ...ROOT_ZONE_STATE, ...DELAY_STATE, ...TANK_STATE },
    { ...LAND_FLUXES, ...TANK_FLUXES },
    frame.count,
  );
  const { capacityMm, underPondsMm, lateralMm } = allocate(["capacityMm", "underPondsMm", "lateralMm"], frame.count);
  const roots = { waterMm: own.state.root_zone_mm, capacityMm };
  const cover = coverLand(frame, weather, roots, paddies);
  const tanks: Tanks = {
    ...frame,
    roots,
    storedMm: namesOf(TANK_STATE).map((name) => own.state[name]),
    runoffMm: namesOf(TANK_FLUXES).map((name) => own.fluxes[name]),
    underPondsMm,
  };
  const eachStep = [
    wetSoil(tanks, cover.canopy.fluxes.throughfall_mm),
    percolatePonds(frame, cover.ponds.pond_percolation_mm, roots, underPondsMm),
    transpire(cover.canopy, roots, own.fluxes.evapotranspiration_mm),
    drainTanks(tanks),
  ];
  const eachSubstep = [
    gatherRunoff(tanks, cover.ponds.pond_overflow_mm, lateralMm),
    delayRunoff(frame, lateralMm, delayStages(own.state)),
  ];
  return besideChannels(cover, { ...own, eachStep, eachSubstep }, lateralMm, storedIn(own.state.tank_4_mm), paddies);
}
