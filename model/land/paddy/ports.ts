import type { Port } from "../../core/part.js";
import type { Practice } from "./calendar.js";

/** How paddies ask for water and are handed it. Depths are over the whole cell. */
export interface Irrigable {
  /** 1 where a cell's irrigated paddies ask for their ration today. */
  asking: Port;
  /** Today's management. */
  practice: Readonly<Pick<Practice, "requirementFactor">>;
  /** Whether paddies in no district ask too, and get their ration from their own stream. */
  askTheirStream: boolean;
  /** Hands over what reaches the fields in a step. */
  supply(cell: number, mm: number): void;
  /** Hands over conveyance loss or unused water, which finds its way back to the river. */
  lose(cell: number, mm: number): void;
  /** Gives up this step's overflow and returning losses, so that they never reach the river. */
  withhold(cell: number): number;
}

/** Which cells the districts serve. */
export interface Served {
  works?: { districts: readonly { cells: readonly number[] }[] };
}

export function servedCells({ works }: Served): Set<number> {
  return new Set(works?.districts.flatMap(({ cells }) => cells));
}
