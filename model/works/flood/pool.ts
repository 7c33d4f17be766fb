/** The level pool of Yoshida 5.2.1. */
import { type Curves, volumeAt } from "./curves.js";
import { drainageM3s, type Section, solveLevel } from "./section.js";

/** The main river's level, as means over even intervals from `start`. */
export interface MainRiver {
  start: number;
  intervalMinutes: number;
  levelM: Float64Array;
}

/** A flood point at a cell's exit. It is plain data, so a worker can be sent a copy. */
export interface Pool {
  id: string;
  cell: number;
  /** The cells of the river through the plain, whose channels' water is part of the pool. */
  reach: number[];
  section: Section;
  /** The lowest ground behind the levee. A flood ends below it. */
  groundM: number;
  curves: Curves;
  mainRiver?: MainRiver;
}

/** Straight between the middles of the intervals. */
export function mainRiverAt({ mainRiver }: Pool, minute: number): number {
  if (!mainRiver) return Number.NEGATIVE_INFINITY;
  const { start, intervalMinutes, levelM } = mainRiver;
  const position = Math.max(0, Math.min(levelM.length - 1, (minute - start) / intervalMinutes - 0.5));
  const before = Math.floor(position);
  return levelM[before] + (position - before) * (levelM[Math.ceil(position)] - levelM[before]);
}

/** What stands on the plain. Anything that the DEM shows below the lowest ground is the river's own channel. */
export function plainVolumeM3({ curves, groundM }: Pick<Pool, "curves" | "groundM">, levelM: number): number {
  return Math.max(0, volumeAt(curves, levelM) - volumeAt(curves, groundM));
}

/** A pool's plain together with its river, whose water surface is `channelM2`. */
export interface Basin extends Pick<Pool, "curves" | "groundM" | "section"> {
  channelM2: number;
}

export function storageM3(basin: Basin, levelM: number): number {
  return basin.channelM2 * (levelM - basin.section.bedM) + plainVolumeM3(basin, levelM);
}

export function levelOfStorage(basin: Basin, volumeM3: number): number {
  const { bedM, crestM } = basin.section;
  return solveLevel((levelM) => storageM3(basin, levelM) - volumeM3, bedM, crestM);
}

/**
 * Eqs. 5.1 to 5.5: the level after `seconds` of steady inflow, while the main river goes from one level to another.
 * The outflow is the mean of its first and last rates. Where that would swing past the inflow, the last alone counts.
 */
export function nextLevelM(
  basin: Basin,
  levelM: number,
  inflowM3s: number,
  seconds: number,
  mainBeforeM: number,
  mainAfterM: number,
): number {
  const { section } = basin;
  const waterM3 = storageM3(basin, levelM) + inflowM3s * seconds;
  const firstM3s = drainageM3s(section, levelM, mainBeforeM);
  const solve = (lastShare: number): number => {
    const leftM3 = waterM3 - (1 - lastShare) * firstM3s * seconds;
    const misfit = (nextM: number): number =>
      storageM3(basin, nextM) + lastShare * drainageM3s(section, nextM, mainAfterM) * seconds - leftM3;
    return solveLevel(misfit, section.bedM, levelM);
  };
  const nextM = solve(0.5);
  const swings = (inflowM3s - firstM3s) * (inflowM3s - drainageM3s(section, nextM, mainAfterM)) < 0;
  return swings || nextM <= section.bedM ? solve(1) : nextM;
}
