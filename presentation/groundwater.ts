/** What the page on groundwater and drains is told. */

import type { PlainRecord } from "../model/land/aquifer/recorder.js";
import type { LonLat } from "../model/terrain/geo/earth.js";

export const LININGS = ["own", "lined", "unlined"] as const;
export type Lining = (typeof LININGS)[number];

/** A node with the reach below it. An outlet has no drain, and -1 as its `next`. */
export interface NodeReport extends Record<"next" | "lengthM" | "bedM" | "endBedM" | "groundM" | "netM3s", number> {
  position: LonLat;
  drain?: string;
  lined: boolean;
  weir?: string;
}

export interface PlainReport extends Pick<PlainRecord, "netByMonthM3s" | "storm" | "low" | "raised"> {
  nodes: NodeReport[];
  /** The columns of the table of water tables. */
  mapDates: string[];
  /** Means over the run. The page's table of days has each of these, as in `lined_outflow_m3s`. */
  linings: ({ lining: Lining } & Record<keyof PlainRecord["days"], number>)[];
}
