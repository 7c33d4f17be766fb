import type { Timing } from "../core/steps.js";
import type { Clock } from "../core/time.js";
import type { Cells } from "./cells.js";

/** Where and when a part works. Each part names the settings and the parameters that it reads, and sees no others. */
export interface Frame<Settings = object, Parameters = object> {
  setup: Timing & Settings;
  parameters: Parameters;
  cells: Cells;
  count: number;
  clock: Clock;
  stepDays: number;
}
