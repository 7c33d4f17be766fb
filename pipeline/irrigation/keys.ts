import { z } from "zod";
import { USUAL_EFFECTIVE_RAIN } from "../../model/land/paddy/need.js";
import { LOST_AFTER_D } from "../../model/works/irrigation/seasons.js";
import { croppings } from "../study/cropping.js";
import type { StudyWith } from "../study/settings.js";
import { amount, byDate, dayOfYear, files, forEachKey, lonLat, positive, season, text } from "../study/values.js";

/** What each kind of layer can take from its attributes. */
export const LAYER_FIELDS = {
  dams: [
    "id",
    "name",
    "system",
    "serves",
    "area_km2",
    "capacity_m3",
    "built",
    "maintenance_m3s",
    "municipal_m3s",
    "power_m3s",
  ],
  headworks: ["id", "name", "system", "area_km2", "capacity_m3s", "pass_m3s"],
  pumps: ["id", "name", "system", "area_km2", "capacity_m3s", "pass_m3s"],
  canals: ["id", "name", "system"],
  areas: ["id", "name", "system", "area_ha"],
  ponds: ["id", "name", "capacity_m3", "catchment_ha", "served_ha"],
} as const;
export type LayerKind = keyof typeof LAYER_FIELDS;

const schedule = (description: string) => byDate.optional().meta({ description, table: true });

const place = {
  name: text.optional().describe("Shown on the pages"),
  at: lonLat.optional().describe("[lon, lat]. Required unless a layer has it"),
  area_km2: positive.optional().describe("Its catchment, which guides snapping"),
  system: text.optional().describe("The system that it belongs to, which is its district's id"),
};

const curve = (description: string) => byDate.meta({ description, table: true });
const share = amount.max(1);

const rule = z.strictObject({
  target_m3: curve("The usual storage, by date"),
  release_m3s: curve("The usual release"),
  inflow_m3s: curve("The usual inflow"),
  flood_m3: curve("The storage above which the flood space lies"),
  hedging: amount.describe("Below the target, the usual release is cut by the filled share to this power"),
  surplus_d: z.number().min(1).describe("The days over which water above the target is let go"),
  flood_d: z.number().min(1).describe("The days over which the flood space is emptied"),
  wet_share: share.describe("The share of an unusually high inflow that is passed on when it is full"),
  dry_share: share.describe("The share of an unusually low inflow's lack that is cut from the release"),
  refilling: amount.describe("wet_share falls with the filled share to this power"),
  memory_d: z.number().min(1).describe("The days over which the inflow is averaged"),
  least_m3s: amount.describe("The least release"),
});

const IMPOSED = z.enum(["inflow", "release", "storage"]);
const LEVELS_HELP = "must be two or more pairs [level in m, storage in m³], both rising";

const reservoir = z.strictObject({
  ...place,
  capacity_m3: positive.optional().describe("The effective storage. Required unless a layer has it"),
  dead_m3: amount.optional().describe("Storage that no release can draw. With it, every volume counts from the bed"),
  levels: z
    .array(z.tuple([z.number(), amount], LEVELS_HELP), LEVELS_HELP)
    .min(2, LEVELS_HELP)
    .refine((pairs) => pairs.slice(1).every(([m, m3], i) => m > pairs[i][0] && m3 > pairs[i][1]), LEVELS_HELP)
    .optional()
    .meta({ description: "Its level-volume curve, as pairs [m, m³]", table: true }),
  evaporation_factor: amount
    .max(2)
    .optional()
    .describe("It loses this times the reference evapotranspiration, from the surface that `levels` give"),
  rule: rule.optional(),
  impose: z
    .union([IMPOSED, z.array(IMPOSED)], "must be inflow, release, storage, or a list of them")
    .optional()
    .describe("Follows its records of `inflow`, and of `release` or `storage`, wherever they have a value"),
  initial_m3: amount.optional().describe("The storage before the warm-up. Full unless set"),
  built: z.int().optional().describe("The first year in which it holds water"),
  upper_m3: schedule("The rule curve, by date. Water above it is spilled"),
  reserve_m3: schedule("What hydropower must leave in store, by date"),
  maintenance_m3s: schedule("The maintenance release"),
  municipal_m3s: schedule("The municipal supply"),
  piped: z.boolean().optional().describe("Whether that supply leaves the river at the dam, and so the basin"),
  power_m3s: schedule("The hydropower release when full"),
  serves: z
    .union([text, z.literal(false)], "must be a weir's id, or false")
    .optional()
    .describe("The weir that it releases for, or false for none"),
  release_season: season.optional().meta({
    description: "`start` and `end` of irrigation releases. Whenever its weir needs water unless set",
    table: true,
  }),
});

const weir = z.strictObject({
  ...place,
  pump: z.boolean().optional().describe("Whether it can lift water to ground above it"),
  outside: z.boolean().optional().describe("Confirms that it lies outside the basin"),
  capacity_m3s: amount.optional().describe("The most that it can take. Unlimited unless set"),
  pass_m3s: schedule("The flow that it must leave in the river"),
  right_m3s: schedule("Its water right: the most that it may take, as a number or by date"),
  right_m3: amount.optional().describe("The most that it may take in a year"),
  right_year_start: dayOfYear.optional().describe("The first day of that year, MM-DD. 1 January unless set"),
  priority: z
    .int()
    .min(1)
    .optional()
    .describe("1 is the most senior. Weirs above it with a larger number, or none, leave water for it"),
  impose: z.boolean().optional().describe("Takes what `intake_records` say, wherever they have a value"),
});

const district = z.strictObject({
  name: place.name,
  polygon: z
    .array(lonLat)
    .min(3, "must have three corners or more")
    .optional()
    .describe("Its outline, as a list of [lon, lat]"),
  area_ha: positive
    .optional()
    .describe("Its paddies. Without an outline, it takes that much of those nearest to its weir"),
  bank: z.enum(["left", "right"]).optional().describe("Keeps that search to one side of the river, facing downstream"),
  outside_ha: amount.optional().describe("Its paddies beyond the basin. Estimated from the outline unless set"),
  efficiency: z.number().min(0.01).max(1).optional().describe("Replaces irrigation_efficiency"),
  requirement_mm_d: amount
    .optional()
    .describe(
      "Replaces unit_requirement_mm_d. With `demand: crop`, it is the depth (減水深) of every stage that states none",
    ),
  cropping: croppings.meta({ description: "Its own crops and calendars, for shares of its paddies", table: true }),
  canal_m3s: schedule("The least that it takes, even when its fields are empty"),
  wells_m3s: amount.optional().describe("What its wells can lift when the weirs leave its fields short"),
});

function layer(kind: LayerKind, description: string) {
  const field = z.union(
    [text, z.strictObject({ field: text, scale: positive })],
    "must be an attribute's name, or { field, scale }",
  );
  const settings = z.strictObject({
    file: files,
    layer: text.optional(),
    crs: text.optional(),
    fields: forEachKey<string, typeof field>(LAYER_FIELDS[kind], () => field).optional(),
    where: z.record(z.string(), z.union([text, z.array(text)], "must be a value or a list of them")).optional(),
  });
  // An editor must also accept a bare path, which is spelt out before a study is checked.
  return settings.optional().meta({ description, table: true, orPath: true });
}

const irrigationSchema = z.strictObject({
  approximate: z
    .boolean()
    .default(false)
    .describe("Marks the facilities' places and sizes as approximate on the pages"),
  demand: z
    .enum(["planned", "crop"])
    .default("planned")
    .describe("The thesis's fixed ration, or what the crop needs in the day's weather. Version 2 takes `crop`"),
  releases: z
    .enum(["next_day", "on_time"])
    .optional()
    .describe(
      "Whether reservoirs go by yesterday's flow at the weir, or their water arrives when needed. `on_time` with `demand: crop`",
    ),
  effective_rain: z
    .strictObject({
      share: share
        .default(USUAL_EFFECTIVE_RAIN.share)
        .describe("The share of a day's rain that counts against a stated depth"),
      least_mm: amount.default(USUAL_EFFECTIVE_RAIN.leastMm).describe("A day with less rain counts nothing"),
      most_mm: amount.default(USUAL_EFFECTIVE_RAIN.mostMm).describe("Rain beyond this counts nothing more"),
    })
    .optional(),
  lost_after_d: z
    .int()
    .min(1)
    .max(365)
    .default(LOST_AFTER_D)
    .describe("Rice that stands dry for this many days running counts as lost"),
  ponds: files.optional().describe("Tables of farm ponds: lon, lat, capacity_m3, catchment_ha and served_ha"),
  gis: z
    .strictObject({
      dams: layer("dams", "Points, or 国土数値情報 W01 as it comes"),
      headworks: layer("headworks", "Points"),
      pumps: layer("pumps", "Points"),
      canals: layer("canals", "Lines"),
      areas: layer("areas", "Beneficiary areas, as polygons"),
      ponds: layer("ponds", "Farm ponds, as points"),
      small_dams: z
        .enum(["keep", "leave_out"])
        .default("keep")
        .describe("What becomes of a layer's dam that is far too small for its stream. Version 2 takes `leave_out`"),
      link_radius_m: amount
        .max(10_000)
        .default(100)
        .describe("How near canals, intakes and areas must come to be joined"),
    })
    .prefault({}),
  reservoirs: z.record(z.string(), reservoir).default({}),
  weirs: z.record(z.string(), weir).default({}),
  districts: z
    .record(
      z.string(),
      district.refine(
        ({ area_ha, outside_ha = 0 }) => !area_ha || outside_ha <= area_ha,
        "has more outside_ha than area_ha, which includes it. Correct one",
      ),
    )
    .default({}),
  without: z
    .array(z.enum(["intake", "reservoirs"]))
    .default([])
    .meta({ description: "For experiments, a list of what to leave out: `intake`, `reservoirs`", table: true }),
});

export const irrigationKeys = {
  reservoir_records: files
    .optional()
    .describe("Records of operation: reservoir, date, and storage_m3 or water_level_m, inflow_m3s or release_m3s"),
  intake_records: files.optional().describe("Records of intakes (取水量): weir, date and intake_m3s"),
  irrigation: irrigationSchema.optional(),
};

export type IrrigationStudy = StudyWith<typeof irrigationKeys>;
export type IrrigationSettings = z.output<typeof irrigationSchema>;
export type ReservoirSettings = z.output<typeof reservoir>;
export type RuleSettings = z.output<typeof rule>;
export type WeirSettings = z.output<typeof weir>;
export type DistrictSettings = z.output<typeof district>;
export type LayerSettings = NonNullable<IrrigationSettings["gis"]["dams"]>;
