/** The keys that say how irrigated paddies are farmed, and the model's croppings that follow from them. */
import { z } from "zod";
import { calendarDay, inSeason, type Season } from "../../model/core/time.js";
import {
  type CalendarPeriod,
  type Crop,
  type Cropping,
  WATER_SOURCES,
  wrapDay,
} from "../../model/land/paddy/calendar.js";
import { MOST_CROPPINGS } from "../../model/land/paddy/fields.js";
import { amount, dayOfYear, monthAndDay, positive, season, seasonOf } from "./values.js";

const USUAL_PUDDLING_D = 10;

export const management = {
  drained: z.boolean().optional().describe("Opens the outlets and stops the intake"),
  management_depth_mm: amount.optional().describe("Replaces the parameter. The outlet rises with it"),
  outlet_mm: amount.optional().describe("Replaces paddy_outlet_mm"),
  requirement_factor: amount.optional().describe("Multiplies the requirement"),
  requirement_mm_d: amount.optional().describe("This stage's own depth (減水深)"),
};

const days = z.int().min(-365).max(365);
const stage = z
  .strictObject({ ...season.partial().shape, from_d: days.optional(), to_d: days.optional(), ...management })
  .refine(
    ({ start, end, from_d, to_d }) =>
      start && end ? from_d === undefined && to_d === undefined : !start && !end && Number(from_d) <= Number(to_d),
    "needs either start and end, or from_d and a to_d that is no smaller. Correct it",
  );

const crop = z.strictObject({
  season: season.optional(),
  transplant: dayOfYear.optional(),
  harvest: dayOfYear.optional(),
  growing_d: z.int().min(1).max(365).optional(),
  puddling_d: z.int().min(1).max(90).optional(),
  calendar: z.array(stage).default([]),
});

const cropping = z
  .strictObject({
    share: positive.max(1).default(1),
    water: z.enum(WATER_SOURCES).default("canal"),
    flood_mm_d: amount.optional(),
    crops: z.array(crop),
  })
  .refine(
    ({ water, flood_mm_d }) => (water === "flood") === (flood_mm_d !== undefined),
    "needs water: flood and flood_mm_d together. Give both or neither",
  );

export const croppings = z
  .array(cropping)
  .min(1)
  .max(MOST_CROPPINGS)
  .refine(
    (all) => Math.abs(all.reduce((total, { share }) => total + share, 0) - 1) < 1e-3,
    'must have shares that sum to 1. Give land that grows no rice its share, with "crops: []"',
  )
  .optional();

type Management = z.output<z.ZodObject<typeof management>>;
type Durations = Record<"growing_d" | "transplanting_d", number>;

export function periodOfStage(dates: Season, keys: Management): CalendarPeriod {
  return {
    ...dates,
    drained: keys.drained,
    managementDepthMm: keys.management_depth_mm,
    outletMm: keys.outlet_mm,
    requirementFactor: keys.requirement_factor,
    requirementMmD: keys.requirement_mm_d,
  };
}

const dayOf = (text: string): number => calendarDay(...monthAndDay(text));
const daysFrom = (first: number, day: number): number => wrapDay(day - first + 1) - 1;

export function liesWithin(part: Season, whole: Season): boolean {
  const last = daysFrom(whole.first, part.last);
  return daysFrom(whole.first, part.first) <= last && last <= daysFrom(whole.first, whole.last);
}

function cropOf(keys: z.output<typeof crop>, p: Durations, fault: (text: string) => void): Crop | undefined {
  const { transplant, harvest, growing_d, puddling_d, calendar } = keys;
  const counted = harvest ?? puddling_d ?? calendar.find(({ start }) => !start);
  if (!transplant && (counted || !keys.season))
    return void fault("needs transplant, from which its days are counted. Add that date");
  if (harvest && growing_d) return void fault("has both harvest and growing_d. Keep one");
  if (keys.season && puddling_d) return void fault("has both season and puddling_d. Keep one");
  const planted = transplant ? dayOf(transplant) : 0;
  const growingD = harvest ? daysFrom(planted, dayOf(harvest)) : (growing_d ?? (keys.season ? undefined : p.growing_d));
  // The last field is planted, and so harvested, one transplanting period after the first.
  const afterD = Math.ceil((growingD ?? 0) + p.transplanting_d) - 1;
  const beforeD = puddling_d ?? USUAL_PUDDLING_D;
  if (!keys.season && beforeD + afterD >= 365) return void fault("lasts more than a year. Check its dates");
  const whole = keys.season
    ? seasonOf(keys.season)
    : { first: wrapDay(planted - beforeD), last: wrapDay(planted + afterD) };
  if (transplant && (planted === whole.first || !inSeason(planted, whole)))
    return void fault("is transplanted outside its season, or with no day for puddling. Correct its dates");
  const periods = calendar.map(({ start, end, from_d = 0, to_d = 0, ...own }) =>
    periodOfStage(
      start && end ? seasonOf({ start, end }) : { first: wrapDay(planted + from_d), last: wrapDay(planted + to_d) },
      own,
    ),
  );
  const stray = periods.findIndex((period) => !liesWithin(period, whole));
  if (stray >= 0) return void fault(`has calendar line ${stray + 1} outside its season. Correct that line`);
  return {
    season: whole,
    calendar: periods,
    growingD,
    puddlingD: transplant ? daysFrom(whole.first, planted) : undefined,
  };
}

/** Notes each fault in `problems`, under `key`. */
export function croppingsFrom(
  key: string,
  stated: z.output<typeof croppings>,
  p: Durations,
  problems: string[],
): Cropping[] | undefined {
  const total = stated?.reduce((sum, { share }) => sum + share, 0) ?? 1;
  return stated?.map(({ share, water, flood_mm_d, crops: listed }, index) => {
    const crops = listed.flatMap(
      (own, i) => cropOf(own, p, (text) => problems.push(`${key}.${index}.crops.${i} ${text}.`)) ?? [],
    );
    if (crops.some((one) => crops.some((other) => other !== one && inSeason(other.season.first, one.season))))
      problems.push(
        `${key}.${index} has crops that overlap on the same fields. A crop lasts from its puddling until transplanting_d after its harvest begins. Move one, or give each its own share.`,
      );
    return { share: share / total, water, floodMmD: flood_mm_d, crops };
  });
}
