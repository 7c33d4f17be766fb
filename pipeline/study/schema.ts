import { z } from "zod";
import { METHODS, MODEL_NAMES } from "../../model/basin/methods.js";
import { PARAMETERS, type ParameterName } from "../../model/basin/parameters.js";
import { limitsOf } from "../../model/core/parameter-spec.js";
import { MINUTES_PER_DAY } from "../../model/core/time.js";
import { FILL_METHODS } from "../../model/weather/gaps.js";
import { calibrationSchema } from "./calibration-schema.js";
import { paddySchema } from "./paddy-schema.js";
import { ratingsSchema, tablesSchema } from "./records-schema.js";
import { scenarioKeys } from "./scenario-schema.js";
import { SHARED_OBSERVATIONS, siteSchema } from "./site-schema.js";
import { landUse, normals, terrain } from "./terrain-schema.js";
import { date, file, files, forEachKey, inOrder, ORDER_HELP, text } from "./values.js";

export const LATEST_STUDY_VERSION = 2;

const scoredPeriod = { start: date.describe("The first day"), end: date.describe("The last day") };

export const parameterValues = forEachKey(Object.keys(PARAMETERS) as ParameterName[], (name) => {
  const spec = PARAMETERS[name];
  const [lowest, highest] = limitsOf(spec);
  const help = `must be a number from ${lowest} to ${highest}${spec.unit && ` ${spec.unit}`}`;
  return z.number(help).min(lowest, help).max(highest, help).describe(spec.description);
});

function method<Key extends keyof typeof METHODS>(key: Key) {
  return z.enum(Object.keys(METHODS[key]) as (keyof (typeof METHODS)[Key] & string)[]);
}

/** The keys that belong to no feature. */
export const sharedSchema = z.strictObject({
  version: z
    .literal([1, LATEST_STUDY_VERSION], "must be 1 or 2. A later version needs a later suiden")
    .default(1)
    .describe("The [table of defaults](study.md#versions) that lies under the study"),
  name: text.optional().describe("What results and pages call the study. Without it, the folder's name"),
  extends: file.optional().describe("A study whose keys this one overlays"),
  synthetic: z.boolean().default(false).describe("Marks made-up input, which every page and result then says"),
  downloads: file.optional().describe("The record of [downloaded files](../start/download.md), which the site credits"),
  model: z.enum(MODEL_NAMES).default("grid").describe("The basin model"),
  period: z
    .strictObject({
      start: date.optional().describe("The first day. Without it, the first day of the weather"),
      end: date.optional().describe("The last day. Without it, the last day of the weather"),
      warmup_years: z
        .int()
        .min(0)
        .max(100)
        .default(1)
        .describe("How often the first year is run beforehand, unreported"),
    })
    .refine(inOrder, ORDER_HELP)
    .prefault({}),
  time_step_min: z
    .int()
    .min(10)
    .refine((minutes) => MINUTES_PER_DAY % minutes === 0, "must divide a day of 1440 minutes")
    .default(MINUTES_PER_DAY)
    .describe("The time step in minutes, from 10 to 1440"),
  routing_substeps: z.int().min(1).max(1440).default(1).describe("Kinematic-wave steps in each time step"),
  terrain: terrain.prefault({}),
  land_use: landUse.prefault({}),
  stations: files
    .default([])
    .describe("Weather stations: id, lon, lat, elevation; or JMA's lists. A NetCDF grid needs none"),
  weather: files.describe("Their series: station, date or time, and variables; downloads; or [NetCDF](netcdf.md)"),
  utc_offset_h: z
    .number()
    .min(-12)
    .max(14)
    .optional()
    .describe("How far the basin's clock is ahead of UTC, for the times in NetCDF files"),
  normals,
  station_records: z
    .enum(["checked", "as_given"])
    .default("checked")
    .describe("Whether a rain gauge's suspect years are set aside, and a station's long absences estimated"),
  fill: z
    .strictObject({
      precipitation_mm: z
        .enum(FILL_METHODS)
        .exclude(["linear"])
        .optional()
        .describe("What fills times that no station covers"),
      temperature_c: z
        .enum(FILL_METHODS)
        .exclude(["zero"])
        .optional()
        .describe("What fills days that no station covers"),
    })
    .prefault({}),
  gauges: files.optional().describe("River gauges: id, lon, lat, and optionally area_km2 and name"),
  flow: files.optional().describe("Their series: gauge, date or time, discharge_m3s or stage_m"),
  sediment: files.optional().describe("Their sediment, for `model: hru`: gauge, date, sediment_g_per_l or sediment_t"),
  ratings: ratingsSchema,
  tables: tablesSchema,
  calibration: calibrationSchema.optional(),
  validation: z.strictObject(scoredPeriod).refine(inOrder, ORDER_HELP).optional(),
  methods: z
    .strictObject({
      soil: method("soil").default("bypass").describe("The soil column"),
      slope_radiation: method("slope_radiation").default("noon").describe("How a slope's sun is found, for melt"),
      heat_balance: method("heat_balance")
        .default("single_layer")
        .describe("What gives [melt and evapotranspiration](../models/cold-regions.md)"),
      snowfall: method("snowfall").default("precipitation").describe("What gives the water in new snow"),
      reference_et: method("reference_et")
        .optional()
        .describe("What stands in for a missing pet_mm. The first unless set"),
      ponding: method("ponding")
        .optional()
        .describe(
          "Whether [paddies hold ponds](../guides/irrigation.md#with-each-model). With `model: tank` or `hillslope` they do only under `irrigation`, unless set",
        ),
      own_stream: method("own_stream")
        .optional()
        .describe(
          "Whether paddies in no district lose water in conveyance. Version 1 takes the first, and version 2 the second",
        ),
      deep_exchange: method("deep_exchange")
        .optional()
        .describe("Whether irrigation adds to the deep exchange. Version 1 takes the first, and version 2 the second"),
      paddy: method("paddy")
        .optional()
        .describe("How [`model: hru`](../guides/hru.md#paddies) treats paddies. The first unless set"),
      runoff: method("runoff").optional().describe("How it splits rain at the ground"),
      routing: method("routing").optional().describe("How its reaches pass water on"),
      nitrate: method("nitrate").optional().describe("Whether it follows nitrate"),
    })
    .prefault({}),
  paddy: paddySchema,
  ...scenarioKeys,
  site: siteSchema(Object.keys(SHARED_OBSERVATIONS)).optional(),
  parameters: z
    .union([parameterValues, file])
    .default({})
    .meta({ description: "Parameter values by name, or a file of them", table: true }),
  initial_state: file.optional().describe("A state.json to start from, instead of a warm-up"),
});

/** Once every file of parameters has been read into values. */
export type StudySettings = Omit<z.output<typeof sharedSchema>, "parameters"> & {
  parameters: z.output<typeof parameterValues>;
};
