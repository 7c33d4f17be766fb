import { z } from "zod";
import { WIND_METHODS } from "../../model/weather/wind/setup.js";
import type { StudyWith } from "../study/settings.js";
import { files, within } from "../study/values.js";

const HEIGHT_HELP = "must be a height above the sea, from 300 to 10000 m. Pressure at 850 hPa is about 1500 m";
const RATIO_HELP = "must be a number from 0.1 to 1";

export const windKeys = {
  wind: z
    .strictObject({
      method: z
        .enum(WIND_METHODS, `must be one of ${WIND_METHODS.join(", ")}`)
        .describe("Whether the stations' wind is [adjusted to the terrain](../guides/wind.md)"),
      upper: files.optional().describe("The wind aloft: date or time, wind_ms and wind_direction_deg"),
      upper_height_m: within(300, 10_000, HEIGHT_HELP).default(1500).describe("Its height above the sea"),
      vertical_ratio: within(0.1, 1, RATIO_HELP)
        .default(1)
        .describe("1 for neutral air. Less sends more of the wind around hills, as in stable air"),
    })
    .optional(),
};

export type WindStudy = StudyWith<typeof windKeys>;
