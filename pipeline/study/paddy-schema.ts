import { z } from "zod";
import { calendarDay } from "../../model/core/time.js";
import { amount, dayOfYear, monthAndDay, season, seasonOf } from "./values.js";

export const paddySchema = z
  .strictObject({
    season: z
      .strictObject({
        start: dayOfYear.default("04-25").describe("The first day of the rice season, MM-DD"),
        end: dayOfYear.default("09-10").describe("Its last day, which may fall in the next year"),
      })
      .prefault({}),
    ponds: z
      .enum(["season", "all_year"])
      .default("season")
      .describe("When the outlets are closed. Terraces store rain and melt all year"),
    calendar: z
      .array(
        season.extend({
          drained: z.boolean().optional().describe("Opens the outlets and stops the intake"),
          management_depth_mm: amount.optional().describe("Replaces the parameter. The outlet rises with it"),
          outlet_mm: amount.optional().describe("Replaces paddy_outlet_mm"),
          requirement_factor: amount.optional().describe("Multiplies the unit requirement"),
        }),
      )
      .default([]),
  })
  .superRefine(({ season: whole, calendar }, context) => {
    const daysInto = (day: string): number => (calendarDay(...monthAndDay(day)) - seasonOf(whole).first + 365) % 365;
    calendar.forEach(({ start, end }, index) => {
      if (daysInto(start) > daysInto(end) || daysInto(end) > daysInto(whole.end))
        context.addIssue({
          code: "custom",
          path: ["calendar", index],
          message: `must lie within the season, ${whole.start} to ${whole.end}. Swap or correct its dates`,
        });
    });
  })
  .prefault({});
