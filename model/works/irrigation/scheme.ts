import type { Fields } from "../../core/part.js";
import { flux, memory, store, type Variables } from "../../core/variables.js";
import type { Irrigable } from "../../land/paddy/ports.js";
import { TRANSFER_FLUXES } from "../../land/shared/variables.js";
import type { Frame } from "../../terrain/frame.js";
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

export const RELEASES = ["maintenance", "municipal", "irrigation", "power"] as const;

export interface WorksSetup {
  works?: Works;
}

export type WorksFrame = Frame<WorksSetup, Record<"unit_requirement_mm_d" | "irrigation_efficiency", number>>;

/** A basin's reservoirs, weirs and districts at work. */
export interface Scheme extends WorksFrame, Fields<typeof WORKS_STATE, typeof WORKS_FLUXES> {
  works: Works;
  paddies: Irrigable;
  /** The irrigated cells that belong to no district, and draw on their own stream. */
  onOwnStream: Int32Array;
  /** The gross ration that each cell's paddies ask for today. */
  askedM3s: Float64Array;
  /** Ie of each cell. */
  efficiency: Float64Array;
  /** By paddies in no district, from their own stream, during this step. */
  takenM3: Float64Array;
  /** Today's plans, for each district and each reservoir. */
  demandM3s: Float64Array;
  releasesM3s: Record<(typeof RELEASES)[number], Float64Array>;
  flows: WorksFlows;
}
