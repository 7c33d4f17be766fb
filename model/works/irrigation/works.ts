/** A basin's reservoirs, weirs and districts, linked to its cells. They are plain data, so a worker can be sent a copy. */

import type { Schedule } from "../../core/schedule.js";
import type { Season } from "../../core/time.js";
import type { EffectiveRain } from "../../land/paddy/need.js";
import type { ServedDistrict } from "../../land/paddy/ports.js";
import type { Cells } from "../../terrain/cells.js";
import { cellsOfSubbasin } from "../../terrain/subbasins.js";
import type { LevelCurve } from "./lake.js";
import type { ReleaseRule } from "./rule.js";

/** A record that a facility follows in place of its rule, wherever the record has a value. */
export interface Imposed {
  start: number;
  stepMinutes: number;
  values: Float64Array;
}

export function imposedAt(record: Imposed | undefined, minute: number): number {
  return record?.values[Math.floor((minute - record.start) / record.stepMinutes)] ?? Number.NaN;
}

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
  /** No release draws on this. The other volumes include it. */
  deadM3?: number;
  levels?: LevelCurve;
  /** On the reference evapotranspiration, over the surface that `levels` give. */
  evaporationFactor?: number;
  /** The least that it releases in all. */
  rule?: ReleaseRule;
  imposed?: Partial<Record<"inflow" | "release" | "storage", Imposed>>;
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
  rightM3s?: Schedule;
  /** What it may take in a year that starts on that day of a common year. */
  yearlyRight?: { volumeM3: number; firstDay: number };
  /** 1 is the most senior. One without any is junior to all that have one. */
  priority?: number;
  imposed?: Imposed;
}

export interface District extends ServedDistrict {
  id: string;
  /** In the order in which they are served. A cell is in at most one district. */
  cells: number[];
  /** Its paddies beyond the basin. */
  outsideM2: number;
  /** Replaces the parameter. */
  efficiency?: number;
  /** The least that it takes, even when its fields are empty. */
  canalM3s?: Schedule;
  /** What its wells can lift, to make up what the weirs leave its fields short of. */
  wellsM3s?: number;
}

/** All the farm ponds (ため池) of one cell. They lie off the river, and catch only the runoff of their own slopes. */
export interface FarmPond {
  cell: number;
  capacityM3: number;
  catchmentM2: number;
  /** Each cell that they serve, and the share of its paddies. All lie in the district of `cell`, or all in none. */
  served: [cell: number, share: number][];
}

/** What an experiment can leave out. Without return flow, the districts' overflow and losses never reach a channel. */
export type Omission = "intake" | "reservoirs" | "return_flow";

export interface Works {
  reservoirs: Reservoir[];
  /** In the order in which they draw: from upstream, and then those outside the basin. */
  weirs: Weir[];
  districts: District[];
  ponds?: FarmPond[];
  demand?: "planned" | "crop";
  effectiveRain?: EffectiveRain;
  /** Whether reservoirs go by yesterday's flow at the weir, as in the thesis, or their water arrives when it is needed. */
  releases?: "next_day" | "on_time";
  lostAfterD?: number;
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

/** The weirs above one that must yield to it, from the most junior and the nearest. */
export function juniorsOf(cells: Cells, weirs: readonly Weir[], senior: number): number[] {
  const rank = (weir: number): number => weirs[weir].priority ?? Number.MAX_SAFE_INTEGER;
  return [...weirs.keys()]
    .filter((weir) => weir < senior && rank(weir) > rank(senior))
    .filter((weir) => courseFrom(cells, weirs[weir].cell).includes(weirs[senior].cell))
    .sort((a, b) => rank(b) - rank(a) || b - a);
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
    ponds: works.ponds?.map((pond) => ({
      ...pond,
      cell: nodes[pond.cell],
      served: pond.served.flatMap(([subbasin, share]) =>
        cellsOfSubbasin(nodes, subbasin).map((cell): [number, number] => [cell, share]),
      ),
    })),
    districts: works.districts.map((district) => ({
      ...district,
      cells: district.cells.flatMap((subbasin) => cellsOfSubbasin(nodes, subbasin)),
    })),
  };
}
