import { memory, store, type Variables } from "../../core/variables.js";

/** What flood points add to any model's state. Each keeps its own in the cell at whose exit it lies. */
export const FLOOD_STATE = {
  flood_mm: {
    ...store("Flood", "Water that a flood point holds back, beyond that in its river's channels"),
    holder: "a flood point",
    optional: true,
  },
  flooded: { ...memory("Flooded", "", "1 from a flood's start to its end"), optional: true },
} as const satisfies Variables;

/** For each flood point, over the last step. Levels are NaN unless it was flooded: at the step's end, and at any time. */
export const FLOOD_FLOWS = ["inflowM3", "outflowM3", "levelM", "peakM"] as const;
export type FloodFlows = Record<(typeof FLOOD_FLOWS)[number], Float64Array>;
