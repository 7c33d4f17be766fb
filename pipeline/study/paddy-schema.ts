import { z } from "zod";
import { croppings, liesWithin, management } from "./cropping.js";
import { dayOfYear, season, seasonOf } from "./values.js";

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
    calendar: z.array(season.extend(management)).default([]),
    cropping: croppings.meta({
      description:
        "Crops for shares of the irrigated paddies, in place of the season and calendar. A district may have its own",
      table: true,
    }),
  })
  .superRefine(({ season: whole, calendar, cropping }, context) => {
    if (cropping && calendar.length > 0)
      context.addIssue({
        code: "custom",
        path: ["calendar"],
        message: "has no effect beside paddy.cropping. Move its lines into a crop's calendar",
      });
    calendar.forEach((part, index) => {
      if (!liesWithin(seasonOf(part), seasonOf(whole)))
        context.addIssue({
          code: "custom",
          path: ["calendar", index],
          message: `must lie within the season, ${whole.start} to ${whole.end}. Swap or correct its dates`,
        });
    });
  })
  .prefault({});
