import type { Port } from "../../core/part.js";
import type { Cropping } from "./calendar.js";
import type { EffectiveRain } from "./need.js";

/** What the fields of each cell want in this step, in mm/d over the whole cell, before any conveyance loss. */
export const WANTS = [
  "askedMmD",
  /** What a weir takes for them. The thesis plans for every field, whether it asks or not. */
  "plannedMmD",
  /** The through-flow for management, which runs on to the drains. */
  "passingMmD",
] as const;

/** How paddies ask for water and are handed it. Depths are over the whole cell. */
export interface Irrigable extends Record<(typeof WANTS)[number], Port> {
  /** Whether paddies in no district ask too, and are served from their own stream. */
  askTheirStream: boolean;
  /** Hands over what reaches the fields in a step. */
  supply(cell: number, mm: number): void;
  /** Hands over conveyance loss or unused water, which finds its way back to the river. */
  lose(cell: number, mm: number): void;
  /** Gives up this step's overflow and returning losses, so that they never reach the river. */
  withhold(cell: number): number;
  /** Lifts up to `mm` from the groundwater onto the fields, and returns how much. */
  pump(cell: number, mm: number): number;
  /** The cells with flood-fed paddies. */
  floodFed: readonly number[];
  /** Offers those a step's `riverMm`, which is `runoffMmD` over its catchment. Returns what they took. */
  flood(cell: number, riverMm: number, runoffMmD: number): number;
  /** The share of a cell where rice stands without water, once the step's supply has come. */
  dryShare(cell: number): number;
  /** The share of a cell where a season ends today with no rice planted. */
  unplantedShare(cell: number): number;
}

/** What the paddies need of the land beneath them. */
export interface Groundwater {
  /** Takes up to `mm`, and returns how much. */
  draw(cell: number, mm: number): number;
  /** Is told of the part of all irrigation that will sink rather than evaporate. */
  irrigated?(cell: number, mm: number): void;
}

export function storedIn(storeMm: Float64Array): Groundwater {
  return {
    draw(cell, mm) {
      const drawnMm = Math.min(mm, storeMm[cell]);
      storeMm[cell] -= drawnMm;
      return drawnMm;
    },
  };
}

export interface ServedDistrict {
  cells: readonly number[];
  croppings?: readonly Cropping[];
  /** Replaces the unit requirement, or with the crop's demand gives the depth of every stage. */
  requirementMmD?: number;
}

/** Which cells the districts serve, and by which rule they ask. */
export interface Served {
  works?: { districts: readonly ServedDistrict[]; demand?: "planned" | "crop"; effectiveRain?: EffectiveRain };
}

export function servedCells({ works }: Served): Set<number> {
  return new Set(works?.districts.flatMap(({ cells }) => cells));
}
