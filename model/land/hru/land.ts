import type { Setup } from "../../basin/basin-model.js";
import { createGrid, type Grid } from "../../basin/old/grid.js";
import { InputError } from "../../core/errors.js";
import type { Clock } from "../../core/time.js";
import type { Variables } from "../../core/variables.js";
import { namesOf } from "../../core/variables.js";
import { allocate } from "../../terrain/cells.js";
import type { Cover, HruSetup, Soil } from "./setup.js";
import { HRU_FLUXES, HRU_STATE, layerState, NITRATE_STATE, SEDIMENT_STATE, SHARED_STATE } from "./variables.js";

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

/** For each reach, in this step: the water that passed through, its velocity, and where its load goes. */
const CARRIED = ["waterM3", "velocityMs", "passedShare", "takenShare", "keptShare"] as const;

/** What the processes of the HRU model work on, beside the weather and snow of its `grid`. */
export interface Land extends HruSetup {
  grid: Grid;
  count: number;
  /** Of each unit. Open water has no layers. */
  coverOf: Cover[];
  soilOf: Soil[];
  layerCount: Uint8Array;
  m3PerMm: Float64Array;
  /** By layer and then by unit. */
  soilMm: Float64Array[];
  state: Record<keyof typeof HRU_STATE, Float64Array>;
  fluxes: Record<keyof typeof HRU_FLUXES, Float64Array>;
  shared: Record<(typeof SHARED)[number], Float64Array>;
  carried: Record<(typeof CARRIED)[number], Float64Array>;
}

export function hruOf({ hru }: Setup): HruSetup {
  if (!hru) throw new InputError("model: hru needs a basin that is divided into sub-basins and units.");
  return hru;
}

export function layersOf({ units, soils }: HruSetup): Variables {
  return layerState(units.reduce((most, { soil }) => Math.max(most, soils[soil].layers.length), 1));
}

export function hasNitrate({ methods }: Pick<Setup, "methods">): boolean {
  return methods.nitrate === "experimental";
}

export function hruStateNames(setup: Setup): string[] {
  const nitrate = hasNitrate(setup) && NITRATE_STATE;
  return Object.keys({ ...SHARED_STATE, ...layersOf(hruOf(setup)), ...HRU_STATE, ...SEDIMENT_STATE, ...nitrate });
}

export function createLand(setup: Setup, clock: Clock): Land {
  const hru = hruOf(setup);
  const { count, areaM2 } = setup.cells;
  const soilOf = hru.units.map(({ soil }) => hru.soils[soil]);
  return {
    ...hru,
    grid: createGrid(setup, clock),
    count,
    coverOf: hru.units.map(({ cover }) => hru.covers[cover]),
    soilOf,
    layerCount: Uint8Array.from(hru.units, ({ pond }, unit) => (pond ? 0 : soilOf[unit].layers.length)),
    m3PerMm: areaM2.map((m2) => m2 / 1000),
    soilMm: Object.keys(layersOf(hru)).map(() => new Float64Array(count)),
    state: allocate(namesOf(HRU_STATE), count),
    fluxes: allocate(namesOf(HRU_FLUXES), count),
    shared: allocate(SHARED, count),
    carried: allocate(CARRIED, hru.reaches.length),
  };
}

/** The share of a linear store that leaves in a time, counted in its time constants. */
export function releasedShare(timeConstants: number): number {
  return -Math.expm1(-timeConstants);
}
