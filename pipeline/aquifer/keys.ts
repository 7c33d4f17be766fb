import { z } from "zod";
import { LAND_USES } from "../../model/terrain/cells.js";
import type { StudyWith } from "../study/settings.js";
import {
  byDate,
  DAY_HELP,
  file,
  files,
  forEachKey,
  isDayOfYear,
  lonLat,
  positive,
  text,
  within,
} from "../study/values.js";

const at = lonLat.describe("[lon, lat], near a drain");
const scheduled = (description: string) => byDate.meta({ description, table: true });
const level = (description: string) =>
  z
    .union(
      [
        z.number(),
        z.string().min(1),
        z.record(z.string().refine(isDayOfYear, DAY_HELP), z.number()).refine((days) => Object.keys(days).length > 0),
      ],
      "must be a height, heights by date as in { 06-01: 84.5 }, or the id of a station in aquifer.levels",
    )
    .meta({ description, table: true });
const named = <Shape extends z.ZodRawShape>(shape: Shape) => z.record(z.string(), z.strictObject(shape)).default({});

export const aquiferSchema = z.strictObject({
  outline: files.describe("The plain, as polygons"),
  size_m: z.number().min(1).default(80).describe("The side of a triangle"),
  land_use: files
    .optional()
    .describe("Polygons whose edges the mesh follows. Other ground takes the study's `land_use`"),
  land_use_field: text.default("land_use").describe("Their field that holds a land use's name, or one of `classes`"),
  classes: forEachKey(LAND_USES, () => z.array(text))
    .default({})
    .meta({ description: "For any land use, its codes or words in that field", table: true }),
  blocks: files.optional().describe("Field blocks as polygons, each of which spills into one drain"),
  drains: files.optional().describe("Lines, drawn in the direction of flow"),
  drain: z
    .strictObject({
      width_m: positive.default(1).describe("Of drains whose layer states none"),
      depth_m: positive.default(1).describe("Likewise the bed's depth below the ground"),
      lined: z.boolean().default(false).describe("Likewise whether they are lined"),
    })
    .prefault({}),
  underflow: z.boolean().default(true).describe("Whether groundwater passes beneath drains. In the paper it does not"),
  thickness_m: positive.default(20).describe("From the ground to the aquifer's base"),
  base: file.optional().describe("Instead, a raster of the base's height"),
  conductivity_factor: file.optional().describe("A raster of factors on the aquifer's conductivity"),
  fixed_heads: named({
    file: files.describe("A river or a lake along the outline, as lines or polygons"),
    level_m: level(
      "Its level: a height, heights by date, or a station's id. Without it, the ground's height",
    ).optional(),
  }),
  outlets: named({ at, level_m: level("That of the lake or the channel beyond. Other outlets fall freely") }),
  levels: files.optional().describe("Records of such levels: station, date, stage_m"),
  weirs: named({
    at,
    height_m: scheduled("Its crest above the bed, by date. At 0 it is down"),
    width_m: positive.optional().describe("Of its crest. The drain's unless set"),
  }),
  drops: named({ at, height_m: positive.describe("How far the bed falls") }),
  intakes: named({ at, m3s: scheduled("What it takes if there is water, by date") }),
  inflows: named({ at, m3s: scheduled("What enters from outside, by date") }),
  drain_step_min: within(0.1, 1440).default(30).describe("The longest step of the drains"),
});

export const aquiferKeys = { aquifer: aquiferSchema.optional() };

export type AquiferStudy = StudyWith<typeof aquiferKeys>;
export type AquiferSettings = z.output<typeof aquiferSchema>;
