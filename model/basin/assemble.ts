/** A basin is its weather, a land, the works on its river, and that river. `model:` names a land and a river. */

import { InputError } from "../core/errors.js";
import type { Part } from "../core/part.js";
import type { Clock } from "../core/time.js";
import { createPlain } from "../land/aquifer/model.js";
import type { NodeFlows } from "../land/aquifer/variables.js";
import { createSlopeLand } from "../land/hillslope/model.js";
import { createUnitLand } from "../land/hru/model.js";
import { createPaddies, type Paddies } from "../land/paddy/paddies.js";
import type { Irrigable } from "../land/paddy/ports.js";
import type { ChannelLand } from "../land/shared/cover.js";
import { createTankLand } from "../land/tank/model.js";
import { createYoshidaLand } from "../land/yoshida/model.js";
import { createChannels } from "../river/channels.js";
import { createReaches } from "../river/reach-network.js";
import type { River } from "../river/river.js";
import type { Frame } from "../terrain/frame.js";
import type { CellWeather } from "../weather/cells/cell-weather.js";
import { createWeather } from "../weather/cells/weather.js";
import { inundate } from "../works/flood/inundation.js";
import { allocateFlows } from "../works/irrigation/flows.js";
import { createIrrigation } from "../works/irrigation/irrigation.js";
import { NO_WORKS } from "../works/irrigation/works.js";
import type { BasinModel, Setup } from "./basin-model.js";
import { COLUMN_ORDER } from "./column-order.js";
import { compose, createFrame } from "./compose.js";
import { type ModelName, structureOf } from "./methods.js";
import type { Parameters } from "./parameters.js";
import { OFFERS, type Offer, offersOf } from "./presets.js";

type BasinFrame = Frame<Setup, Parameters>;

interface Landscape {
  parts: Part[];
  /** A land may solve its drains together with its groundwater, and then has no river for works to stand on. */
  river?: River;
  drains?: NodeFlows;
  irrigable?: Irrigable;
}

function onChannels(createLand: (frame: BasinFrame, weather: CellWeather, paddies?: Paddies) => ChannelLand) {
  return (frame: BasinFrame, weather: CellWeather): Landscape => {
    const ponded = offersOf(structureOf(frame.setup)).has("ponds");
    const land = createLand(frame, weather, ponded ? createPaddies(frame) : undefined);
    return { ...land, river: createChannels(frame, land) };
  };
}

function unitsOnReaches(frame: BasinFrame, weather: CellWeather): Landscape {
  const regulated = frame.setup.works !== undefined || Boolean(frame.setup.pools?.length);
  const land = createUnitLand(frame, weather);
  const river = createReaches(frame, land.reaches, land.banks, regulated);
  return { parts: [...land.parts, ...land.loads(river.carried, regulated)], irrigable: land.irrigable, river };
}

const LANDSCAPES: Record<ModelName, (frame: BasinFrame, weather: CellWeather) => Landscape> = {
  grid: onChannels(createYoshidaLand),
  tank: onChannels(createTankLand),
  hillslope: onChannels(createSlopeLand),
  hru: unitsOnReaches,
  aquifer: createPlain,
};

export function assembleBasin(setup: Setup, clock: Clock): BasinModel {
  refuseUnmet(setup);
  const frame = createFrame(setup, clock);
  const weather = createWeather(frame);
  const { parts, river, drains, irrigable } = LANDSCAPES[setup.model](frame, weather);
  const irrigation = irrigable && river && createIrrigation(frame, { paddies: irrigable, river, weather });
  const floods = river && setup.pools?.length ? inundate(frame, river, irrigation?.onRiver) : undefined;
  const routing = river && { ...river, eachSubstep: [river.route((floods ?? irrigation)?.onRiver)] };
  const all = [weather, ...parts, irrigation, floods, routing].filter((part) => part !== undefined);
  return {
    ...compose(frame, all, COLUMN_ORDER[setup.model]),
    flows: irrigation?.flows ?? allocateFlows(NO_WORKS),
    floods: floods?.flows,
    drains,
  };
}

/** A study is fitted to its model before it comes here. A setup that is made by hand must fit already. */
function refuseUnmet(setup: Setup): void {
  const offers = offersOf(structureOf(setup));
  const needs: [Offer, unknown][] = [
    ["nodes", setup.works ?? setup.pools?.length],
    ["districts", setup.works],
    ["wave", setup.routingSubsteps > 1],
  ];
  for (const [offer, needed] of needs)
    if (needed && !offers.has(offer))
      throw new InputError(`model: ${setup.model} lacks ${OFFERS[offer]}, which this basin needs.`);
}
