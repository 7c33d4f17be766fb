import { inSeason, type Season } from "../../core/time.js";

/** A part of the rice season in which irrigated paddies are managed in another way. */
export interface CalendarPeriod extends Season {
  /** The outlets are open and no water is taken, as in mid-season drainage. */
  drained?: boolean;
  managementDepthMm?: number;
  outletMm?: number;
  /** On the unit requirement. */
  requirementFactor?: number;
}

/** How irrigated paddies are managed on one day. */
export interface Practice {
  inSeason: boolean;
  flooded: boolean;
  managementDepthMm: number;
  outletMm: number;
  requirementFactor: number;
}

/** The practice on each day of a common year, indexed from 1. A later period overrides an earlier one. */
export function practiceByDay(
  season: Season,
  calendar: readonly CalendarPeriod[],
  p: Record<"paddy_outlet_mm" | "management_depth_mm", number>,
): Practice[] {
  const freeboardMm = Math.max(0, p.paddy_outlet_mm - p.management_depth_mm);
  return Array.from({ length: 366 }, (_, day) => {
    const period = calendar.findLast((candidate) => inSeason(day, candidate));
    const flooded = inSeason(day, season) && !period?.drained;
    const depthMm = period?.managementDepthMm;
    return {
      inSeason: inSeason(day, season),
      flooded,
      managementDepthMm: depthMm ?? p.management_depth_mm,
      outletMm: period?.outletMm ?? (depthMm === undefined ? p.paddy_outlet_mm : depthMm + freeboardMm),
      requirementFactor: flooded ? (period?.requirementFactor ?? 1) : 0,
    };
  });
}
