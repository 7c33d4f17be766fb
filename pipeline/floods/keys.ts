import { z } from "zod";
import type { StudyWith } from "../study/settings.js";
import { amount, date, file, files, lonLat, positive, text, within } from "../study/values.js";

/** A zone is numbered in one byte. */
const MAX_POINTS = 255;
const level = within(-500, 6000);

const stageGauge = z.strictObject({
  station: text.describe("Its name in `floods.stages`"),
  km: amount.describe("Along the main river from the confluence"),
  zero_m: z.number().default(0).describe("The height of the gauge's zero above the DEM's datum"),
});

const mainRiver = z
  .strictObject({
    length_km: positive.describe("X: the river's length from the flood point to the main river"),
    upstream: stageGauge.optional(),
    downstream: stageGauge.optional(),
  })
  .refine(({ upstream, downstream }) => upstream || downstream, "needs an upstream gauge, a downstream one or both")
  .refine(
    ({ upstream, downstream }) => !upstream || !downstream || upstream.km + downstream.km > 0,
    "has both gauges at the confluence. Keep one",
  );

const point = z
  .strictObject({
    name: text.optional().describe("Shown on the pages"),
    at: z
      .union([lonLat, text], "must be [lon, lat], a gauge's id, or outlet")
      .meta({ description: "[lon, lat], a gauge's id, or `outlet`", table: true }),
    area_km2: positive.optional().describe("Its catchment, which guides snapping"),
    capacity_m3s: positive
      .optional()
      .describe(
        "The flow at which a [flood starts](../guides/floods.md#the-section). Without it, uniform flow at the crest",
      ),
    crest_m: level.optional().describe("The levee's crest"),
    bed_m: level.optional().describe("The river's bed"),
    ground_m: level
      .optional()
      .describe("The lowest ground behind the levee. Without it, the DEM's height at the point"),
    width_m: positive.optional().describe("The channel's. Without it, its cell's"),
    slope: positive.max(0.2).optional().describe("The bed's. Without it, that of the 5 km above"),
    roughness: within(0.005, 0.5).optional().describe("Manning's n, 0.03 unless set"),
    highest_m: level.optional().describe("Where the curves end. Without it, 10 m above the crest"),
    within: files
      .optional()
      .describe("Polygons that bound its plain. Without them, its catchment below any other flood point"),
    main_river: mainRiver.optional(),
  })
  .refine(
    ({ capacity_m3s, crest_m }) => capacity_m3s !== undefined || crest_m !== undefined,
    "needs capacity_m3s or crest_m",
  )
  .refine(
    ({ capacity_m3s, crest_m, bed_m, roughness }) => [capacity_m3s, crest_m, bed_m, roughness].includes(undefined),
    "has capacity_m3s, crest_m, bed_m and roughness, of which any three give the fourth. Remove one",
  );

const extent = z
  .strictObject({
    date: date.describe("The day of the image"),
    mask: file.optional().describe("A raster with 1 for water and 0 for dry ground"),
    radar: file.optional().describe("Instead of a mask: [backscatter](../guides/floods.md#observed-extent)"),
    values: z
      .enum(["decibels", "power", "amplitude"])
      .optional()
      .describe("What the radar image holds. Needed unless it is decibels"),
    water: files.optional().describe("Polygons of known water"),
    land: files.optional().describe("Polygons of known dry ground"),
    threshold_db: z.number().optional().describe("Replaces the threshold from those samples"),
    looks: positive.optional().describe("The speckle's variance is 1 / looks. Without it, that of the water sample"),
  })
  .refine(({ mask, radar }) => !mask !== !radar, "needs either a mask or a radar image")
  .refine(
    ({ radar, water, threshold_db, looks }) => !radar || water || (threshold_db !== undefined && looks),
    "needs polygons under water, or else threshold_db and looks",
  )
  .refine(
    ({ mask, date: _, ...others }) => !mask || Object.keys(others).length === 0,
    "has settings for a radar image, which a mask does not use. Remove them",
  );

const floodSchema = z.strictObject({
  points: z
    .record(z.string(), point)
    .refine(
      (points) => Object.keys(points).length > 0 && Object.keys(points).length <= MAX_POINTS,
      `must have from 1 to ${MAX_POINTS} points`,
    ),
  dem: files.optional().describe("The plains' heights. Without it, `terrain.dem`"),
  crs: text.optional().describe("That DEM's CRS, where it states none or a wrong one"),
  benchmarks: files.optional().describe("Surveyed heights to check the DEMs against: id, lon, lat, elevation"),
  stages: files.optional().describe("The main river's gauges: station, date or time, stage_m"),
  extents: z.record(z.string(), extent).default({}),
  map_period: z
    .strictObject({
      start: date.describe("The first day of the depth and duration maps. Without it, the whole run"),
      end: date.describe("Their last day"),
    })
    .refine(({ start, end }) => start <= end, "ends before it starts. Swap or correct the dates")
    .optional(),
  map_dates: z.array(date).default([]).meta({ description: "Days that each get a depth map", table: true }),
});

export const floodKeys = { floods: floodSchema.optional() };

export type FloodStudy = StudyWith<typeof floodKeys>;
export type FloodSettings = z.output<typeof floodSchema>;
export type PointSettings = z.output<typeof point>;
export type ExtentSettings = z.output<typeof extent>;
