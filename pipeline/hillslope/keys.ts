import { z } from "zod";
import { DEFAULT_LUMPING } from "../../model/land/hillslope/assemble.js";
import { MAX_STAGES } from "../../model/land/hillslope/lumps.js";
import type { StudyWith } from "../study/settings.js";
import { positive } from "../study/values.js";

export const hillslopeSchema = z
  .strictObject({
    threshold_km2: positive
      .optional()
      .describe("Sub-basins end where two streams that drain this much meet. Unless set, 2 % of the basin"),
    channel_km2: positive
      .default(DEFAULT_LUMPING.channelM2 / 1e6)
      .describe("A slope ends in a channel where this much drains to it"),
    stages: z
      .number()
      .int()
      .min(1)
      .max(MAX_STAGES)
      .default(DEFAULT_LUMPING.stages)
      .describe("How many lumps water passes on its way down the slopes. The paper has 1"),
    band_m: z
      .number()
      .min(10)
      .default(DEFAULT_LUMPING.bandM)
      .describe("A sub-basin's hillslopes are lumped in bands of this height, for snow. 9000 gives the paper's one"),
  })
  .describe("How [`model: hillslope`](../models/hillslope.md) cuts and lumps the slopes");

export const hillslopeKeys = { hillslope: hillslopeSchema.optional() };

export type HillslopeStudy = StudyWith<typeof hillslopeKeys>;
export type HillslopeSettings = z.infer<typeof hillslopeSchema>;
