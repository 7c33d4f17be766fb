import { z } from "zod";
import { MAX_SEED } from "../../model/analysis/calibration/searches.js";
import { DEFAULT_K_SL_BOUNDS, SEEDS } from "../../model/analysis/snow/fit.js";
import { PARAMETERS } from "../../model/basin/parameters.js";
import { limitsOf } from "../../model/core/parameter-spec.js";
import type { StudyWith } from "../study/settings.js";
import { date, file, files, inOrder, ORDER_HELP, positive, text, within } from "../study/values.js";

const CODES_HELP = "must be a list of codes, each a number or a range [lowest, highest]";
const codes = z.array(
  z.union([z.number(), z.tuple([z.number(), z.number()]).refine(([low, high]) => low <= high, CODES_HELP)], CODES_HELP),
  CODES_HELP,
);
const band = z.union([z.string().min(1), z.int().min(1)], "must be a band's name, or its number from 1");

export type Codes = z.output<typeof codes>;

export function rangesOf(list: Codes): [number, number][] {
  return list.map((code) => (typeof code === "number" ? [code, code] : code));
}

const classes = z
  .strictObject({
    snow: codes.describe("A mask's codes for snow, each a number or `[lowest, highest]`. Without `classes`, 1"),
    bare: codes.describe("Its codes for ground without snow. Without `classes`, 0"),
    unknown: codes.optional().describe("Its codes for cloud, water and night. Pixels without data need none"),
  })
  .refine(({ snow, bare, unknown = [] }) => {
    const lists = [snow, bare, unknown].map(rangesOf);
    return lists.every((own, i) =>
      lists
        .slice(i + 1)
        .flat()
        .every(([low, high]) => own.every((range) => range[1] < low || range[0] > high)),
    );
  }, "gives one code to two classes. Keep it in one");

const reflectance = z.strictObject({
  visible: band.describe("The band in which snow is bright, such as green"),
  infrared: band.describe("The short-wave infrared band, near 1.6 µm, in which it is dark"),
  cloud: band.optional().describe("A band that is 0 where the sky is clear"),
  threshold: within(-1, 1).default(0.4).describe("Snow has at least this normalised difference of the two"),
  scale: positive.default(1).describe("Turns the stored values into reflectances from 0 to 1"),
  offset: z.number().default(0).describe("Is added after `scale`"),
});

const [LEAST_K_SL, MOST_K_SL] = limitsOf(PARAMETERS.k_sl_mm_kd);
const BOUNDS_HELP = `must be [lowest, highest], within ${LEAST_K_SL} to ${MOST_K_SL}`;

const snow = z
  .strictObject({
    images: files
      .optional()
      .describe("Rasters of [snow cover](../guides/snow.md#images), each with its date in its name"),
    image_dates: z
      .record(z.string(), date)
      .optional()
      .meta({ description: "Dates by file name, for images whose names give none", table: true }),
    classes: classes.optional(),
    reflectance: reflectance.optional(),
    fit: z
      .enum(["images", "depths", "both", "none"])
      .optional()
      .describe("The melt-out dates that k_sl is fitted to. Unless set, both with images and none without"),
    k_sl_bounds: z
      .tuple([z.number(), z.number()], BOUNDS_HELP)
      .refine(([low, high]) => LEAST_K_SL <= low && low < high && high <= MOST_K_SL, BOUNDS_HELP)
      .default(DEFAULT_K_SL_BOUNDS)
      .describe("Where the fit searches, in mm/(K d)"),
    seed: z
      .int()
      .min(0)
      .max(MAX_SEED - SEEDS)
      .default(1)
      .describe(`The first of the fit's ${SEEDS} seeds`),
    k_sl_map: file.optional().describe("A CSV of `lon`, `lat` and `k_sl_mm_kd`, used instead of a fit"),
    zones: files.optional().describe("Polygons by which the snow page groups surveys and cells"),
    zone_field: z.string().min(1).default("name").describe("The attribute that names a zone"),
  })
  .refine(
    (value) => !(value.classes && value.reflectance),
    "has both classes and reflectance. Keep the one that suits the images",
  );

const precipitationBalance = z
  .strictObject({
    evapotranspiration_mm: within(0, 3000).describe(
      "The catchment's in a mean year, against which [precipitation is corrected](../guides/snow.md#precipitation-and-height)",
    ),
    gauge: text.optional().describe("Whose catchment is balanced. Without it, the largest with a whole year of flow"),
    start: date.optional().describe("The day on which the first year starts. Without it, the period's"),
    end: date.optional().describe("The last day. Without it, the period's"),
    above_m: z.number().optional().describe("The height from which it is corrected. Without it, the rain gauges' mean"),
  })
  .refine(inOrder, ORDER_HELP);

export const snowKeys = {
  snow_surveys: files
    .optional()
    .describe("For comparison: site, date, swe_mm, and lon and lat unless the stations have them"),
  snow: snow.optional(),
  precipitation_balance: precipitationBalance.optional(),
};

export type SnowStudy = StudyWith<typeof snowKeys>;
export type SnowSettings = z.output<typeof snow>;
