import { z } from "zod";
import { STORM_RULES, type StormRules } from "../../model/analysis/events/storms.js";
import type { StudyWith } from "../study/settings.js";
import { amount, positive } from "../study/values.js";

const STEP_HELP = "must be 10, 12, 15, 20, 30 or 60 minutes";

const stormSchema = z.strictObject({
  time_step_min: z
    .int(STEP_HELP)
    .refine((minutes) => minutes >= 10 && 60 % minutes === 0, STEP_HELP)
    .default(10)
    .describe("The step of the [storms' runs](../guides/storms.md). `storms: {}` takes every default"),
  rain_mm: positive.default(STORM_RULES.rainMm).describe("The least rain of a storm"),
  intensity_mm_h: amount.default(STORM_RULES.intensityMmH).describe("The least rain in its wettest hour"),
  gap_h: positive.max(240).default(STORM_RULES.gapH).describe("This long without rain parts two storms"),
  recession_h: positive
    .max(720)
    .default(STORM_RULES.recessionH)
    .describe("How long the flow is followed after the rain"),
  evapotranspiration: z.boolean().default(true).describe("Whether it goes on during those runs. The thesis stops it"),
});

export const stormKeys = { storms: stormSchema.optional() };

export type StormStudy = StudyWith<typeof stormKeys>;
export type StormSettings = z.output<typeof stormSchema>;

export function rulesOf({ rain_mm, intensity_mm_h, gap_h, recession_h }: StormSettings): StormRules {
  return { rainMm: rain_mm, intensityMmH: intensity_mm_h, gapH: gap_h, recessionH: recession_h };
}
