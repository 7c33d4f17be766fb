import { InputError } from "../../core/errors.js";
import type { Values } from "../../core/parameter-spec.js";
import { allocate, declare, type Fields, type Port } from "../../core/part.js";
import type { Variables } from "../../core/variables.js";
import type { Reach } from "../../river/reach-network.js";
import type { Fallen, Snow } from "../../surface/snow/snow.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Practice, PracticeParameters } from "../paddy/calendar.js";
import type { PaddySetup } from "../paddy/paddies.js";
import { servedCells } from "../paddy/ports.js";
import type { DelayParameters } from "../shared/delay.js";
import type { LAND_PARAMETERS, NITRATE_PARAMETERS, SEDIMENT_PARAMETERS } from "./parameters.js";
import type { Cover, HruSetup, Soil } from "./setup.js";
import { HRU_FLUXES, HRU_STATE, layerState } from "./variables.js";

/** What one process hands to another, beyond the reported fluxes. */
const SHARED = [
  /** All layers' water at field capacity and at saturation, above that at the wilting point. */
  "capacityMm",
  "saturationMm",
  "wiltingMm",
  /** Today's: 1 where water stands behind a closed outlet, that outlet's height, and 1 where a paddy is given water. */
  "ponded",
  "outletMm",
  "watered",
  /** The nitrogen that a crop gets today, and what it needs. */
  "fertiliserKgHa",
  "uptakeKgHa",
  /** The evaporative demand that the canopy leaves, and 1 where a pond has met the ground's part of it. */
  "demandMm",
  "pondEvaporates",
  /** Into the top layer during this step. */
  "infiltrationMm",
  /** The time of concentration, and the share of lagged runoff that leaves in a step. */
  "concentrationH",
  "surfaceRelease",
  /** What a paddy asks of its reach. */
  "askedMm",
  /** Out of open water. */
  "spillMm",
] as const;

export interface UnitSetup extends PaddySetup {
  hru?: HruSetup;
  methods: {
    paddy?: "module" | "pothole" | "curve_number";
    runoff?: "curve_number" | "green_ampt";
    nitrate?: "none" | "experimental";
  };
}

export type UnitParameters = Values<typeof LAND_PARAMETERS & typeof SEDIMENT_PARAMETERS & typeof NITRATE_PARAMETERS> &
  DelayParameters &
  PracticeParameters &
  Record<"channel_roughness" | "unit_requirement_mm_d" | "through_flow_mm_d", number>;

/** What the processes of the HRU model work on. */
export interface Land extends HruSetup, Frame<UnitSetup, UnitParameters>, Fields<typeof HRU_STATE, typeof HRU_FLUXES> {
  weather: CellWeather;
  fallen: Fallen;
  snowMm: Port;
  /** The units that a district feeds. */
  served: ReadonlySet<number>;
  /** Today's, for farmers who keep to the calendar. */
  today: { practice: Practice };
  /** Of each unit. Open water has no layers. */
  coverOf: Cover[];
  soilOf: Soil[];
  layerCount: Uint8Array;
  m3PerMm: Float64Array;
  /** By layer and then by unit. */
  soilMm: Float64Array[];
  shared: Record<(typeof SHARED)[number], Float64Array>;
}

export function hruOf({ hru }: Pick<UnitSetup, "hru">): HruSetup {
  if (!hru) throw new InputError("model: hru needs a basin that is divided into sub-basins and units.");
  return hru;
}

export function layersOf({ units, soils }: HruSetup): Variables {
  return layerState(units.reduce((most, { soil }) => Math.max(most, soils[soil].layers.length), 1));
}

export function createLand(frame: Frame<UnitSetup, UnitParameters>, snow: Snow): Land {
  const hru = hruOf(frame.setup);
  const { count, areaM2 } = frame.cells;
  const soilOf = hru.units.map(({ soil }) => hru.soils[soil]);
  return {
    ...hru,
    ...frame,
    ...declare(HRU_STATE, HRU_FLUXES, count),
    weather: snow.weather,
    fallen: snow.fluxes,
    snowMm: snow.state.snow_mm,
    served: servedCells(frame.setup),
    today: { practice: {} as Practice },
    coverOf: hru.units.map(({ cover }) => hru.covers[cover]),
    soilOf,
    layerCount: Uint8Array.from(hru.units, ({ pond }, unit) => (pond ? 0 : soilOf[unit].layers.length)),
    m3PerMm: areaM2.map((m2) => m2 / 1000),
    soilMm: Object.keys(layersOf(hru)).map(() => new Float64Array(count)),
    shared: allocate(SHARED, count),
  };
}

/** The share of a linear store that leaves in a time, counted in its time constants. */
export function releasedShare(timeConstants: number): number {
  return -Math.expm1(-timeConstants);
}

/** What a sub-basin's units send to its reach past any ponds, times their areas in thousands of m². */
export function gathered({ m3PerMm }: Land, { first, cell }: Reach, yields: Port, caught: Port): number {
  let sum = 0;
  for (let unit = first; unit <= cell; unit++) sum += (yields[unit] - caught[unit]) * m3PerMm[unit];
  return Math.max(0, sum);
}
