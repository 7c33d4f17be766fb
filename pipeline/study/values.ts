/** The kinds of value that a study's keys take. */
import { z } from "zod";
import { calendarDay, parseDate, type Season } from "../../model/core/time.js";

const DATE_HELP = "must be a date that exists, written YYYY-MM-DD";
export const date = z.string(DATE_HELP).refine((text) => !Number.isNaN(parseDate(text)), DATE_HELP);

export const DAY_HELP = "must be a day of the year, written MM-DD";
export const isDayOfYear = (text: string): boolean => !Number.isNaN(parseDate(`2000-${text}`));
export const dayOfYear = z.string(DAY_HELP).refine(isDayOfYear, DAY_HELP);

export function monthAndDay(text: string): [month: number, day: number] {
  return [Number(text.slice(0, 2)), Number(text.slice(3))];
}

export function seasonOf({ start, end }: { start: string; end: string }): Season {
  return { first: calendarDay(...monthAndDay(start)), last: calendarDay(...monthAndDay(end)) };
}

export const positive = z.number().positive();

/** `help` words every fault alike. */
export function within(lowest: number, highest: number, help?: string): z.ZodNumber {
  return z.number(help).min(lowest, help).max(highest, help);
}

export const file = z.string("must be a file's path");
export const files = z
  .union([file, z.array(file).min(1)], "must be a path, a glob or a list of them")
  .transform((paths) => [paths].flat());

export const text = z.union([z.string().min(1), z.number()], "must be text").transform(String);

const POSITION_HELP = "must be [lon, lat] in degrees, longitude first";
export const lonLat = z.tuple([within(-180, 180, POSITION_HELP), within(-90, 90, POSITION_HELP)], POSITION_HELP);

export function forEachKey<Key extends string, Value extends z.ZodType>(
  keys: readonly Key[],
  value: (key: Key) => Value,
) {
  return z.strictObject(
    Object.fromEntries(keys.map((key) => [key, value(key).optional()])) as Record<Key, z.ZodOptional<Value>>,
  );
}

export function inOrder({ start, end }: { start?: string; end?: string }): boolean {
  return !start || !end || start <= end;
}

export const ORDER_HELP = "ends before it starts. Swap or correct the dates";

export const amount = z.number().min(0);

export const byDate = z
  .union(
    [amount, z.record(z.string(), amount)],
    "must be a number of 0 or more, or such numbers by date, as in { 06-01: 2.5 }",
  )
  .superRefine((value, context) => {
    if (typeof value === "number") return;
    if (Object.keys(value).length === 0) context.addIssue({ code: "custom", message: "must not be empty" });
    for (const key of Object.keys(value).filter((day) => !isDayOfYear(day)))
      context.addIssue({ code: "custom", path: [key], message: `${DAY_HELP}. Correct the key` });
  });

export const season = z.strictObject({
  start: dayOfYear.describe("The first day, MM-DD"),
  end: dayOfYear.describe("The last day"),
});
