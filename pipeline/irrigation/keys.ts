import { z } from "zod";
import type { StudyWith } from "../study/settings.js";
import { amount, byDate, files, forEachKey, lonLat, positive, season, text } from "../study/values.js";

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
} as const;
export type LayerKind = keyof typeof LAYER_FIELDS;

const schedule = (description: string) => byDate.optional().meta({ description, table: true });

const place = {
  name: text.optional().describe("Shown on the pages"),
  at: lonLat.optional().describe("[lon, lat]. Required unless a layer has it"),
  area_km2: positive.optional().describe("Its catchment, which guides snapping"),
  system: text.optional().describe("The system that it belongs to, which is its district's id"),
};

const reservoir = z.strictObject({
  ...place,
  capacity_m3: positive.optional().describe("The effective storage. Required unless a layer has it"),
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
  release_season: season
    .optional()
    .meta({ description: "`start` and `end` of irrigation releases. The rice season unless set", table: true }),
});

const weir = z.strictObject({
  ...place,
  pump: z.boolean().optional().describe("Whether it can lift water to ground above it"),
  outside: z.boolean().optional().describe("Confirms that it lies outside the basin"),
  capacity_m3s: amount.optional().describe("The most that it can take. Unlimited unless set"),
  pass_m3s: schedule("The flow that it must leave in the river"),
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
  requirement_mm_d: amount.optional().describe("Replaces unit_requirement_mm_d"),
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
  gis: z
    .strictObject({
      dams: layer("dams", "Points, or 国土数値情報 W01 as it comes"),
      headworks: layer("headworks", "Points"),
      pumps: layer("pumps", "Points"),
      canals: layer("canals", "Lines"),
      areas: layer("areas", "Beneficiary areas, as polygons"),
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
    .describe("For comparison: reservoir, date, and storage_m3, inflow_m3s or release_m3s"),
  irrigation: irrigationSchema.optional(),
};

export type IrrigationStudy = StudyWith<typeof irrigationKeys>;
export type IrrigationSettings = z.output<typeof irrigationSchema>;
export type ReservoirSettings = z.output<typeof reservoir>;
export type WeirSettings = z.output<typeof weir>;
export type DistrictSettings = z.output<typeof district>;
export type LayerSettings = NonNullable<IrrigationSettings["gis"]["dams"]>;
