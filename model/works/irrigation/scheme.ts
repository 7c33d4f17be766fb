import type { Fields } from "../../core/part.js";
import { flux, memory, store, type Variables } from "../../core/variables.js";
import type { CropSetup } from "../../land/paddy/calendar.js";
import type { PaddyParameters } from "../../land/paddy/paddies.js";
import type { Irrigable } from "../../land/paddy/ports.js";
import { TRANSFER_FLUXES } from "../../land/shared/variables.js";
import type { River } from "../../river/river.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import type { WorksFlows } from "./flows.js";
import type { Works } from "./works.js";

export const WORKS_STATE = {
  reservoir_mm: { ...store("Reservoirs", "Vr of the reservoir at the cell's exit"), holder: "a reservoir" },
  own_flow_m3s: { ...memory("Own flow", "m³/s", "Qrsf at the weir that the cell's reservoir serves"), signed: true },
  taken_above_m3s: memory("Taken above", "m³/s", "By the earlier weirs of that weir's district"),
  own_inflow_m3s: {
    ...memory("Own inflow", "m³/s", "The reservoir's, without irrigation releases from above"),
    signed: true,
  },
  free_release_m3s: memory("Free release", "m³/s", "The reservoir's irrigation release and spill"),
} as const satisfies Variables;

export const WORKS_FLUXES = {
  ...TRANSFER_FLUXES,
  municipal_supply_mm: flux("Municipal supply", "Piped away from reservoirs", "out"),
} as const satisfies Variables;

/** A saved state has a value for each cell, so weirs that share a cell each need a variable of their own. */
export const RIGHT_NAMES = ["taken_m3", "taken_2_m3", "taken_3_m3", "taken_4_m3"];

/** What only some works need. A state that was saved without them starts them at 0. */
export const OCCASIONAL_VARIABLES: Variables = {
  farm_pond_mm: { ...store("Farm ponds", "In all the farm ponds of the cell"), holder: "farm ponds", optional: true },
  recent_inflow_m3s: {
    ...memory("Recent inflow", "m³/s", "The running mean that a reservoir's rule goes by"),
    signed: true,
    optional: true,
  },
  ...Object.fromEntries(
    RIGHT_NAMES.map((name) => [
      name,
      { ...memory("Taken this year", "m³", "By a weir of the cell that has a yearly right"), optional: true },
    ]),
  ),
  reservoir_evaporation_mm: flux("Reservoir evaporation", "From the surfaces of reservoirs", "out"),
};

export const RELEASES = ["maintenance", "municipal", "irrigation", "power"] as const;

export interface WorksSetup extends CropSetup {
  works?: Works;
  methods: { own_stream?: "conveyed" | "direct" };
}

export type WorksFrame = Frame<WorksSetup, PaddyParameters>;

/** A basin's reservoirs, weirs and districts at work. */
export interface Scheme extends WorksFrame, Fields<typeof WORKS_STATE, typeof WORKS_FLUXES> {
  works: Works;
  /** Those of `OCCASIONAL_VARIABLES` that these works need. */
  occasional: Record<string, Float64Array>;
  paddies: Irrigable;
  river: River;
  weather: CellWeather;
  /** The irrigated cells that belong to no district, and draw on their own stream. */
  onOwnStream: Int32Array;
  /** What each cell's paddies ask of the canals in this step, with the conveyance loss. */
  askedM3s: Float64Array;
  /** The share of that which stays on the fields. */
  keptShare: Float64Array;
  /** What farm ponds will give to each cell in this step, and what each of them gives in all. */
  fromPondsMm: Float64Array;
  pondReleaseM3: Float64Array;
  /** By paddies in no district, from their own stream, during this step. */
  takenM3: Float64Array;
  /** Each district's demand in this step, and each reservoir's plan for today. */
  demandM3s: Float64Array;
  releasesM3s: Record<(typeof RELEASES)[number], Float64Array>;
  flows: WorksFlows;
}
