/** A basin's reservoirs, weirs and districts, linked to its cells. They are plain data, so a worker can be sent a copy. */

import type { Schedule } from "../../core/schedule.js";
import type { Season } from "../../core/time.js";
import type { Cells } from "../../terrain/cells.js";
import { cellsOfSubbasin } from "../../terrain/subbasins.js";

/** It lies at its cell's exit. A cell has at most one. */
export interface Reservoir {
  id: string;
  cell: number;
  /** Vrmax. */
  capacityM3: number;
  initialM3: number;
  /** Before this year the river passes freely. */
  builtYear?: number;
  /** The rule curve: water above it is spilled. */
  upperM3: Schedule;
  /** Hydropower leaves this much in store. */
  reserveM3: Schedule;
  maintenanceM3s: Schedule;
  municipalM3s: Schedule;
  /** Whether the municipal supply leaves the river at the dam. */
  piped: boolean;
  /** Qrpmax. */
  powerM3s: Schedule;
  /** The index of the weir that it releases for, or -1. */
  serves: number;
  releaseSeason: Season;
}

/** Headworks or a pump. It draws at its cell's exit, below any dam there. */
export interface Weir {
  id: string;
  /** -1 if it lies outside the basin, where its river is taken to suffice. */
  cell: number;
  /** The index of the district that it feeds. */
  district: number;
  /** Qif. */
  capacityM3s: number;
  /** What it must leave in the river. */
  passM3s: Schedule;
}

export interface District {
  id: string;
  /** In the order in which they are served. A cell is in at most one district. */
  cells: number[];
  /** Its paddies beyond the basin. */
  outsideM2: number;
  /** These replace the parameters. */
  efficiency?: number;
  requirementMmD?: number;
}

/** What an experiment can leave out. Without return flow, the districts' overflow and losses never reach a channel. */
export type Omission = "intake" | "reservoirs" | "return_flow";

export interface Works {
  reservoirs: Reservoir[];
  /** In the order in which they draw: from upstream, and then those outside the basin. */
  weirs: Weir[];
  districts: District[];
  without?: readonly Omission[];
}

export const NO_WORKS: Works = { reservoirs: [], weirs: [], districts: [] };

/** A district's irrigated paddies inside the basin. */
export function paddyAreaM2({ areaM2, landUse }: Cells, district: Pick<District, "cells">): number {
  return district.cells.reduce((sum, cell) => sum + areaM2[cell] * landUse.paddy[cell], 0);
}

/** Each cell's district, or -1. */
export function districtOfCells(count: number, districts: readonly District[]): Int32Array {
  const districtOf = new Int32Array(count).fill(-1);
  districts.forEach(({ cells }, district) => {
    for (const cell of cells) districtOf[cell] = district;
  });
  return districtOf;
}

/** A cell and those that its water passes, down to the outlet. */
export function courseFrom({ downstream }: Cells, cell: number): number[] {
  const course: number[] = [];
  for (let next = cell; next >= 0; next = downstream[next]) course.push(next);
  return course;
}

/** Yoshida 3.4.4: the cells whose channels leave a district, and those outside whose channels enter it. */
export function boundaryOf({ downstream }: Cells, { cells }: District): Record<"returns" | "inflows", number[]> {
  const inside = new Set(cells);
  return {
    returns: cells.filter((cell) => !inside.has(downstream[cell])),
    inflows: [...downstream.keys()].filter((cell) => !inside.has(cell) && inside.has(downstream[cell])),
  };
}

/** Works that were linked to sub-basins, on the model's cells. */
export function spreadWorks(works: Works, nodes: readonly number[]): Works {
  return {
    ...works,
    reservoirs: works.reservoirs.map((reservoir) => ({ ...reservoir, cell: nodes[reservoir.cell] })),
    weirs: works.weirs.map((weir) => ({ ...weir, cell: nodes[weir.cell] ?? -1 })),
    districts: works.districts.map((district) => ({
      ...district,
      cells: district.cells.flatMap((subbasin) => cellsOfSubbasin(nodes, subbasin)),
    })),
  };
}
