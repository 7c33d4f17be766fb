import { declare, type Part } from "../../core/part.js";
import type { Banks, Carried, Reach } from "../../river/reach-network.js";
import { createSnow, type SnowParameters, type SnowSetup } from "../../surface/snow/snow.js";
import { followSnow } from "../../surface/snow/snowpack.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Irrigable } from "../paddy/ports.js";
import { delayRunoff, delayStages } from "../shared/delay.js";
import { drainAquifers } from "./aquifers.js";
import { growCrops, setOutlets, takeLeafArea } from "./calendar.js";
import { runOffByCurveNumber } from "./curve-number.js";
import { takeDistrictWater } from "./districts.js";
import { erodeLand, loadFromPaddies } from "./erosion.js";
import { evaporateSoil, interceptOnLeaves, transpireLayers } from "./evaporation.js";
import { askForWater, banksOf, shareDeliveries, waterPaddies } from "./irrigation.js";
import { lagRunoff } from "./lags.js";
import { createLand, type Land, layersOf, type UnitParameters, type UnitSetup } from "./land.js";
import { carryNitrate, cycleNitrate } from "./nitrate.js";
import { holdOpenWater } from "./open-water.js";
import { holdPaddyPonds } from "./paddy.js";
import { allocateProfile, describeProfile } from "./profile.js";
import { carrySediment, settleInPonds } from "./sediment.js";
import { isCultivatedPaddy } from "./setup.js";
import { drainLayers, sumSoilWater } from "./soil-water.js";
import {
  NITRATE_FLUXES,
  NITRATE_STATE,
  REGULATED_NITRATE_FLUXES,
  SEDIMENT_FLUXES,
  SEDIMENT_STATE,
} from "./variables.js";
import { runOffByGreenAmpt } from "./wetting-front.js";

export interface UnitLand {
  parts: Part[];
  irrigable?: Irrigable;
  reaches: readonly Reach[];
  banks: Banks;
  /** What the water carries, once the river says where that water went. A `regulated` river has works on it. */
  loads(carried: Carried, regulated: boolean): Part[];
}

/** Sakaguchi's chapters 2 and 3: SWAT's water and sediment, with three ways to treat a paddy. */
export function createUnitLand(
  frame: Frame<UnitSetup & SnowSetup, UnitParameters & SnowParameters>,
  weather: CellWeather,
): UnitLand {
  const snow = createSnow(frame, weather);
  const land = createLand(frame, snow);
  const districts = frame.setup.works && takeDistrictWater(land);
  return {
    parts: [
      { ...snow, eachStep: followSnow(snow) },
      waterOf(land),
      takeLeafArea(land),
      ...(districts ? [districts] : []),
    ],
    irrigable: districts?.irrigable,
    reaches: land.reaches,
    banks: banksOf(land),
    loads: (carried, regulated) => [
      sedimentOf(land, carried),
      ...(frame.setup.methods.nitrate === "experimental" ? nitrateOf(land, carried, regulated) : []),
    ],
  };
}

function waterOf(land: Land): Part {
  const { units, coverOf, layerCount } = land;
  const layers = layersOf(land);
  const byLayer = <Value>(value: (layer: number) => Value): Record<string, Value> =>
    Object.fromEntries(Object.keys(layers).map((name, layer) => [name, value(layer)]));
  const profile = allocateProfile(land);
  const soilWater = sumSoilWater(land);
  return {
    variables: { ...layers, ...land.variables },
    state: { ...byLayer((layer) => land.soilMm[layer]), ...land.state },
    fluxes: land.fluxes,
    holds: {
      ...byLayer((layer) => (unit: number) => layer < layerCount[unit]),
      open_water_mm: (unit) => units[unit].pond !== undefined,
      pond_mm: (unit) => isCultivatedPaddy(coverOf[unit]),
      canal_mm: (unit) => coverOf[unit].landUse === "paddy",
    },
    eachDay: [describeProfile(land, profile), growCrops(land), setOutlets(land)],
    eachStep: [
      interceptOnLeaves(land),
      soilWater,
      shareDeliveries(land, profile),
      waterPaddies(land, profile),
      holdPaddyPonds(land),
      land.setup.methods.runoff === "green_ampt" ? runOffByGreenAmpt(land) : runOffByCurveNumber(land),
      drainLayers(land, profile),
      evaporateSoil(land, profile),
      transpireLayers(land, profile),
      soilWater,
      drainAquifers(land),
    ],
    eachSubstep: [
      lagRunoff(land),
      delayRunoff(land, land.fluxes.water_yield_mm, delayStages(land.state)),
      holdOpenWater(land),
      askForWater(land),
    ],
  };
}

function sedimentOf(land: Land, carried: Carried): Part {
  const sediment = declare(SEDIMENT_STATE, SEDIMENT_FLUXES, land.count);
  const { state, fluxes } = sediment;
  return {
    ...sediment,
    afterRouting: [
      erodeLand(land, sediment),
      loadFromPaddies(land, sediment),
      delayRunoff(land, fluxes.sediment_yield_t_ha, [state.delay_1_t_ha, state.delay_2_t_ha, state.delay_3_t_ha]),
      settleInPonds(land, sediment),
      carrySediment(land, sediment, carried),
    ],
  };
}

function nitrateOf(land: Land, carried: Carried, regulated: boolean): Part[] {
  const nitrate = declare(NITRATE_STATE, NITRATE_FLUXES, land.count);
  const atWorks = declare({}, REGULATED_NITRATE_FLUXES, land.count);
  const afterRouting = [
    cycleNitrate(land, nitrate),
    carryNitrate(land, nitrate, carried, atWorks.fluxes.withdrawn_nitrate_kg_ha),
  ];
  return [{ ...nitrate, afterRouting }, ...(regulated ? [atWorks] : [])];
}
