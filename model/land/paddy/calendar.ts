import { inSeason, type Season } from "../../core/time.js";

/** A pond is refilled over this many days after a drainage, or when its depth is raised. */
export const REFILLING_D = 3;

/** A part of a crop's season in which irrigated paddies are managed in another way. */
export interface CalendarPeriod extends Season {
  /** The outlets are open and no water is taken, as in mid-season drainage. */
  drained?: boolean;
  managementDepthMm?: number;
  outletMm?: number;
  /** On the requirement. */
  requirementFactor?: number;
  /** The stage's own depth (減水深). */
  requirementMmD?: number;
}

/** One crop of rice. Its season runs from the first puddling to the last harvest. */
export interface Crop {
  season: Season;
  calendar: readonly CalendarPeriod[];
  /** Days of the season before transplanting, which waits for them. Without it, planting starts once the water has come. */
  puddlingD?: number;
  /** Replaces the parameter. */
  growingD?: number;
}

/** Yoshida 2.2.2's kinds of paddy, other than the wholly rain-fed. */
export const WATER_SOURCES = ["canal", "supplementary", "flood", "groundwater"] as const;

/** How a share of the irrigated paddies is used through the year. Without crops it is an upland field. */
export interface Cropping {
  share: number;
  crops: readonly Crop[];
  water?: (typeof WATER_SOURCES)[number];
  /** Flood-fed paddies fill from their stream while it carries more than this depth over its catchment. */
  floodMmD?: number;
}

/** How paddies are managed on one day. */
export interface Practice {
  inSeason: boolean;
  /** 0 on a season's first day. */
  seasonD: number;
  isLastDay: boolean;
  flooded: boolean;
  mayPlant: boolean;
  puddlingD: number;
  growingD: number;
  managementDepthMm: number;
  outletMm: number;
  requirementFactor: number;
  requirementMmD: number | undefined;
  /** What a recent drainage, or a rise of the depth, adds to the day's need. */
  refillMmD: number;
}

export type PracticeParameters = Record<
  "paddy_outlet_mm" | "management_depth_mm" | "transplanting_d" | "growing_d",
  number
>;

export interface CropSetup {
  /** When paddies are flooded, unless they have a cropping. */
  riceSeason: Season;
  paddyCalendar?: readonly CalendarPeriod[];
  /** Of the irrigated paddies, unless their district has its own. */
  croppings?: readonly Cropping[];
}

export function usualCrop({ riceSeason, paddyCalendar = [] }: CropSetup): Crop {
  return { season: riceSeason, calendar: paddyCalendar };
}

export function croppingsOf(setup: CropSetup, district?: Pick<CropSetup, "croppings">): readonly Cropping[] {
  return district?.croppings ?? setup.croppings ?? [{ share: 1, crops: [usualCrop(setup)] }];
}

/** A day of a common year, counted on across its ends. */
export function wrapDay(day: number): number {
  return ((((day - 1) % 365) + 365) % 365) + 1;
}

/** The practice on each day of a common year, indexed from 1. A later period overrides an earlier one. */
export function practiceByDay(crops: readonly Crop[], p: PracticeParameters): Practice[] {
  const freeboardMm = Math.max(0, p.paddy_outlet_mm - p.management_depth_mm);
  const practices = Array.from({ length: 366 }, (_, day): Practice => {
    const crop = crops.find(({ season }) => inSeason(day, season));
    const period = crop?.calendar.findLast((candidate) => inSeason(day, candidate));
    const flooded = crop !== undefined && !period?.drained;
    const depthMm = period?.managementDepthMm;
    const seasonD = crop ? wrapDay(day - crop.season.first + 1) - 1 : -1;
    return {
      inSeason: crop !== undefined,
      seasonD,
      isLastDay: day === crop?.season.last,
      flooded,
      mayPlant: seasonD >= (crop?.puddlingD ?? 0),
      puddlingD: crop?.puddlingD ?? p.transplanting_d,
      growingD: crop?.growingD ?? p.growing_d,
      managementDepthMm: depthMm ?? p.management_depth_mm,
      outletMm: period?.outletMm ?? (depthMm === undefined ? p.paddy_outlet_mm : depthMm + freeboardMm),
      requirementFactor: flooded ? (period?.requirementFactor ?? 1) : 0,
      requirementMmD: period?.requirementMmD,
      refillMmD: 0,
    };
  });
  const heldMm = ({ flooded, managementDepthMm }: Practice): number => (flooded ? managementDepthMm : 0);
  for (let day = 1; day <= 365; day++) {
    const riseMm = practices[day].seasonD > 0 ? heldMm(practices[day]) - heldMm(practices[wrapDay(day - 1)]) : 0;
    for (let later = 0; later < REFILLING_D && riseMm > 0; later++)
      practices[wrapDay(day + later)].refillMmD += riseMm / REFILLING_D;
  }
  return practices;
}

/** The spans in which any of some croppings has a crop, from the first one listed. Crops that follow at once are parted. */
export function seasonsOf(croppings: readonly Cropping[]): Season[] {
  const crops = croppings.flatMap((cropping) => cropping.crops);
  if (crops.length === 0) return [];
  const growing = (day: number): Crop[] => crops.filter(({ season }) => inSeason(wrapDay(day), season));
  const opens = (day: number): boolean =>
    growing(day).length > 0 && growing(day).every(({ season }) => season.first === wrapDay(day));
  const listed = crops[0].season.first;
  const back = Array.from({ length: 365 }, (_, days) => listed - days);
  // Staggered crops may leave no day free, and then make one season of the whole year.
  const origin = back.find(opens) ?? listed;
  const seasons: Season[] = [];
  for (let day = origin; day < origin + 365; day++) {
    if (day === origin || opens(day)) seasons.push({ first: wrapDay(day), last: wrapDay(day) });
    else if (growing(day).length > 0) seasons[seasons.length - 1].last = wrapDay(day);
  }
  return seasons;
}
