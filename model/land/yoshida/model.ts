import { allocate, declare } from "../../core/part.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Paddies } from "../paddy/paddies.js";
import { besideChannels, type ChannelLand, type CoverParameters, type CoverSetup, coverLand } from "../shared/cover.js";
import { type DelayParameters, delayRunoff, delayStages } from "../shared/delay.js";
import { percolatePonds, transpire } from "../shared/roots.js";
import { infiltrate } from "../soil/infiltration.js";
import { fillRootZone } from "../soil/root-zone.js";
import { COLUMN_FLUXES, COLUMN_STATE, type Column, type ColumnParameters, IRRIGATED_STATE } from "./column.js";
import { flowBetweenCells, groundwaterOf, passSlowStore, seepToChannels, settleWaterTable } from "./groundwater.js";
import { routeHillslopes } from "./hillslopes.js";
import { recharge } from "./unsaturated-zone.js";

/** The land of Yoshida's distributed water circulation model. */
export function createYoshidaLand(
  frame: Frame<
    CoverSetup & { methods: { deep_exchange?: "all" | "natural" } },
    CoverParameters & ColumnParameters & DelayParameters
  >,
  weather: CellWeather,
  paddies?: Paddies,
): ChannelLand {
  const natural = frame.setup.methods.deep_exchange === "natural" && paddies !== undefined;
  const own = declare({ ...COLUMN_STATE, ...(natural && IRRIGATED_STATE) }, COLUMN_FLUXES, frame.count);
  const roots = { waterMm: own.state.root_zone_mm, capacityMm: new Float64Array(frame.count) };
  const cover = coverLand(frame, weather, roots, paddies);
  const column: Column = {
    ...frame,
    ...own,
    ...allocate(["netInflowMm", "seepageMm", "lateralMm"], frame.count),
    rootCapacityMm: roots.capacityMm,
    throughfallMm: cover.canopy.fluxes.throughfall_mm,
    pondedShare: cover.ponds.pondedShare,
    pondOverflowMm: cover.ponds.pond_overflow_mm,
  };
  const eachStep = [
    infiltrate(column),
    fillRootZone(column),
    percolatePonds(frame, cover.ponds.pond_percolation_mm, roots, own.fluxes.percolation_mm),
    transpire(cover.canopy, roots, own.fluxes.evapotranspiration_mm),
    recharge(column),
    passSlowStore(column),
    flowBetweenCells(column),
    seepToChannels(column),
    settleWaterTable(column, own.state.irrigated_mm),
  ];
  const eachSubstep = [routeHillslopes(column), delayRunoff(frame, column.lateralMm, delayStages(own.state))];
  const ground = groundwaterOf(column, own.state.irrigated_mm);
  return besideChannels(cover, { ...own, eachStep, eachSubstep }, column.lateralMm, ground, paddies);
}
