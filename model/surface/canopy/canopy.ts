import type { Values } from "../../core/parameter-spec.js";
import type { Fields, Port } from "../../core/part.js";
import { flux, store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { Fallen } from "../snow/snow.js";
import type { EVAPORATION_PARAMETERS } from "./parameters.js";

export const CANOPY_STATE = {
  canopy_mm: store("Canopy", "Water on leaves and litter"),
} as const satisfies Variables;

export const CANOPY_FLUXES = {
  reference_et_mm: flux("Reference evapotranspiration", "As given, or by methods.reference_et"),
  throughfall_mm: flux("Water reaching the ground", "Rain and melt that the canopy lets through"),
} as const satisfies Variables;

/** The water that plants can reach, and the most that they can: Sr and Srmax. */
export interface Roots {
  waterMm: Port;
  capacityMm: Port;
}

/** What the paddies' ponds have done before the canopy's turn. */
export interface PondCover {
  /** The share of the cell whose rain falls into ponds. */
  pondedShare: Port;
  /** The share whose evaporative demand the ponds have met. */
  wetShare: Port;
  /** The paddies' share of the cell times the crop coefficient that their ponds leave to the soil. */
  paddyKc: Port;
  pond_evaporation_mm: Port;
}

export interface CanopySetup {
  methods: { soil: "bypass" | "published"; heat_balance?: "single_layer" | "two_layer" };
}

export type CanopyParameters = Values<typeof EVAPORATION_PARAMETERS>;

export interface Canopy
  extends Frame<CanopySetup, CanopyParameters>,
    Fields<typeof CANOPY_STATE, typeof CANOPY_FLUXES> {
  weather: CellWeather;
  fallen: Fallen;
  roots: Roots;
  ponds: PondCover;
  /** What has evaporated above the soil in this step, and the demand that is left for the roots. */
  evaporatedMm: Float64Array;
  demandMm: Float64Array;
}

/** The wetness below which plants cannot meet the whole demand. */
export function stressThreshold({ setup, parameters }: Canopy): number {
  return setup.methods.soil === "published" ? 1 : parameters.et_wetness_threshold;
}

/** Yoshida eq. 2.17's Sr/Srmax, which is a threshold of 1: the share of the demand that the soil can meet. */
export function waterStress(wetness: number, threshold: number): number {
  return Math.min(1, wetness / threshold);
}
