import type { Fields, Port, Process } from "../core/part.js";
import { diagnostic, flux, store, type Variables } from "../core/variables.js";

export const RIVER_STATE = {
  channel_mm: { ...store("Channel", "Water in the cell's channel"), holder: "a drain" },
} as const satisfies Variables;

export const RIVER_FLUXES = {
  outflow_mm: flux("River outflow", "Through the basin's outlet", "out"),
  discharge_m3s: diagnostic("Discharge", "m³/s", "Out of the cell's channel, as the step's mean"),
} as const satisfies Variables;

/** What stands on a river's nodes, which are the exits of its cells. The river calls `pass` at each site, from upstream. */
export interface RiverWorks extends Process {
  sites: Uint8Array;
  /** Takes the volume that arrives in a substep, and returns the volume that flows on. */
  pass(cell: number, arrivingM3: number): number;
}

/** What a river offers to the works on it, however it routes its water. */
export interface River extends Fields {
  channelMm: Port;
  /** What a cell's channel holds under a steady flow. */
  steadyM3(cell: number, flowM3s: number): number;
  /** The depth that the land beside a cell's channel gives to it in this substep. */
  runoffMm(cell: number): number;
  /** Books water that works send from a cell to the next node, after the river has passed that cell. */
  addOutflow(cell: number, m3: number): void;
  /** Routes one substep. */
  route(works?: RiverWorks): Process;
}
