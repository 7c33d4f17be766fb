/** A plain as triangles, which are the setup's cells, and the drains that run along their edges. All is plain data. */

import type { Schedule } from "../../core/schedule.js";
import { type Clock, MINUTES_PER_DAY } from "../../core/time.js";
import type { LonLat } from "../../terrain/geo/earth.js";

/** By date, or the id of a record. */
export type Level = Schedule | string;

/** The edges between two triangles. `shape` is an edge's length over the distance between their centres. */
export interface Faces {
  from: Int32Array;
  to: Int32Array;
  shape: Float64Array;
}

/** An edge of the outline along a river or a lake. */
export interface FixedHead {
  cell: number;
  /** Its length over its distance from the cell's centre. */
  shape: number;
  level: Level | number;
}

/** One side of a reach: the triangle there, and L of eq. 6, from the drain to its centre. */
export interface Bank {
  cell: number;
  distanceM: number;
}

/** From a node to the next. Its section is a rectangle. */
export interface Reach {
  drain: string;
  next: number;
  lengthM: number;
  widthM: number;
  /** Without one, the parameter. */
  roughness?: number;
  lined: boolean;
  banks: Bank[];
  /** The bed at its end, which lies above the next node's at a drop. */
  endBedM: number;
  /** A weir at its end: the crest's height above `endBedM`, and its width. */
  weir?: { id: string; heightM: Schedule; widthM: number };
}

/** Every node comes before the next one down. An outlet has no reach, and holds no water. */
export interface DrainNode {
  position: LonLat;
  /** The triangle in whose state and fluxes its values stand. */
  host: number;
  bedM: number;
  groundM: number;
  reach?: Reach;
  inflowM3s?: Schedule;
  intakeM3s?: Schedule;
  /** At an outlet. Without it, the water leaves at critical depth. */
  level?: Level;
}

export interface AquiferSetup {
  faces: Faces;
  /** zb. */
  baseM: Float64Array;
  /** On the parameter. */
  conductivityFactor: Float64Array;
  fixedHeads: FixedHead[];
  nodes: DrainNode[];
  /** The node that takes each cell's surface water, or -1 if it runs on to `downstream`, or out. */
  spillsTo: Int32Array;
  drainStepMinutes: number;
  /** Daily, from the minute `start`. */
  records?: { start: number; levelsM: Record<string, Float64Array> };
}

export function levelAt({ records }: Pick<AquiferSetup, "records">, level: Level | number, clock: Clock): number {
  if (typeof level === "number") return level;
  if (typeof level !== "string") return level[clock.leapYearDay];
  return records?.levelsM[level][(clock.midnight - records.start) / MINUTES_PER_DAY] ?? Number.NaN;
}

/** The same plain with every drain lined, or none. */
export function withLining(aquifer: AquiferSetup, lined: boolean): AquiferSetup {
  return {
    ...aquifer,
    nodes: aquifer.nodes.map((node) => ({ ...node, reach: node.reach && { ...node.reach, lined } })),
  };
}
