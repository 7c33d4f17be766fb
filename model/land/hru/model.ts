import type { BasinModel, Setup } from "../../basin/basin-model.js";
import type { Process } from "../../basin/old/grid.js";
import { inTurn } from "../../basin/old/in-turn.js";
import type { Clock } from "../../core/time.js";
import { namesOf, pick } from "../../core/variables.js";
import { routeReaches } from "../../river/reaches.js";
import { createSurface } from "../../surface/surface.js";
import { allocate } from "../../terrain/cells.js";
import { delayRunoff } from "../delay.js";
import { drainAquifers } from "./aquifers.js";
import { growCrops, setOutlets } from "./calendar.js";
import { runOffByCurveNumber } from "./curve-number.js";
import { erodeLand, loadFromPaddies } from "./erosion.js";
import { evaporateSoil, interceptOnLeaves, transpireLayers } from "./evaporation.js";
import { askForWater, shareDeliveries, waterPaddies } from "./irrigation.js";
import { lagRunoff } from "./lags.js";
import { createLand, hasNitrate, type Land, layersOf } from "./land.js";
import { carryNitrate, cycleNitrate } from "./nitrate.js";
import { holdOpenWater } from "./open-water.js";
import { holdPaddyPonds } from "./paddy.js";
import { allocateProfile, describeProfile, type Profile } from "./profile.js";
import { carrySediment, settleInPonds } from "./sediment.js";
import { drainLayers, sumSoilWater } from "./soil-water.js";
import * as declared from "./variables.js";
import { runOffByGreenAmpt } from "./wetting-front.js";

/** A substance's variables, with their arrays and its processes in their order. */
type Part = Pick<BasinModel, "variables" | "state"> & { fluxes: Record<string, Float64Array>; processes: Process[] };

function waterOf(land: Land, profile: Profile, snow: Process[]): Part {
  const { grid, state, fluxes } = land;
  const layers = layersOf(land);
  const soilWater = sumSoilWater(land);
  return {
    variables: {
      ...declared.SHARED_STATE,
      ...layers,
      ...declared.HRU_STATE,
      ...declared.SHARED_FLUXES,
      ...declared.HRU_FLUXES,
    },
    state: {
      ...pick(grid.state, namesOf(declared.SHARED_STATE)),
      ...Object.fromEntries(Object.keys(layers).map((name, layer) => [name, land.soilMm[layer]])),
      ...state,
    },
    fluxes: { ...pick(grid.fluxes, namesOf(declared.SHARED_FLUXES)), ...fluxes },
    processes: [
      ...snow,
      interceptOnLeaves(land),
      soilWater,
      shareDeliveries(land, profile),
      waterPaddies(land, profile),
      holdPaddyPonds(land),
      grid.setup.methods.runoff === "green_ampt" ? runOffByGreenAmpt(land) : runOffByCurveNumber(land),
      drainLayers(land, profile),
      evaporateSoil(land, profile),
      transpireLayers(land, profile),
      soilWater,
      drainAquifers(land),
      lagRunoff(land),
      delayRunoff(grid, fluxes.water_yield_mm),
      holdOpenWater(land),
      askForWater(land),
      routeReaches(land),
    ],
  };
}

function sedimentOf(land: Land): Part {
  const state = allocate(namesOf(declared.SEDIMENT_STATE), land.count);
  const fluxes = allocate(namesOf(declared.SEDIMENT_FLUXES), land.count);
  const sediment = { state, fluxes };
  return {
    ...sediment,
    variables: { ...declared.SEDIMENT_STATE, ...declared.SEDIMENT_FLUXES },
    processes: [
      erodeLand(land, sediment),
      loadFromPaddies(land, sediment),
      delayRunoff(land.grid, fluxes.sediment_yield_t_ha, [state.delay_1_t_ha, state.delay_2_t_ha, state.delay_3_t_ha]),
      settleInPonds(land, sediment),
      carrySediment(land, sediment),
    ],
  };
}

function nitrateOf(land: Land): Part {
  const nitrate = {
    state: allocate(namesOf(declared.NITRATE_STATE), land.count),
    fluxes: allocate(namesOf(declared.NITRATE_FLUXES), land.count),
  };
  return {
    ...nitrate,
    variables: { ...declared.NITRATE_STATE, ...declared.NITRATE_FLUXES },
    processes: [cycleNitrate(land, nitrate), carryNitrate(land, nitrate)],
  };
}

/** Sakaguchi's chapters 2 and 3: SWAT's water and sediment, with three ways to treat a paddy. */
export function createHruModel(setup: Setup, clock: Clock): BasinModel {
  const land = createLand(setup, clock);
  const { grid } = land;
  const surface = createSurface(grid);
  const profile = allocateProfile(land);
  const parts = [
    waterOf(land, profile, surface.snow),
    sedimentOf(land),
    ...(hasNitrate(setup) ? [nitrateOf(land)] : []),
  ];
  const state: BasinModel["state"] = Object.assign({}, ...parts.map((part) => part.state));
  return {
    variables: Object.assign({}, ...parts.map((part) => part.variables)),
    state,
    fluxes: Object.assign({}, ...parts.map((part) => part.fluxes)),
    flows: grid.flows,
    ...inTurn(grid, surface, state, {
      first: [describeProfile(land, profile)],
      eachDay: [growCrops(land), setOutlets(land)],
      eachStep: parts.flatMap(({ processes }) => processes),
    }),
  };
}
