import { z } from "zod";
import { LAND_USES } from "../../model/terrain/cells.js";
import type { StudyWith } from "../study/settings.js";
import { dayOfYear, file, files, lonLat, positive, text, within } from "../study/values.js";

const crop = z.strictObject({
  planting: dayOfYear.describe("The day of sowing or transplanting, MM-DD"),
  harvest: dayOfYear.describe("Its last day in the field"),
  heat_units: positive.optional().describe("Degree-days to maturity: 1965 for rice, and else 1500"),
  base_c: within(-10, 30).optional().describe("The temperature above which they count: 10"),
  first_leaf_area: within(0, 15).optional().describe("As planted: 0.1"),
  peak_leaf_area: within(0, 15).optional().describe("7 for rice, and else 3"),
  fertiliser_kg_ha: within(0, 2000).optional().describe("Nitrogen given at planting: 70 for rice, and else 120"),
  uptake_kg_ha: within(0, 2000).optional().describe("Nitrogen taken up to maturity: 90 for rice, and else 100"),
});

const cover = z.strictObject({
  land_use: z
    .enum(LAND_USES)
    .optional()
    .describe("What a cover with a name of its own counts as, and takes its defaults from"),
  soil: text.optional().describe("Its soil, where no map or table gives one"),
  curve_number: within(25, 98).optional().describe("CN II"),
  roughness: positive.max(10).optional().describe("Manning's n of its surface"),
  usle_c: within(0, 1).optional().describe("The USLE's cover factor under full growth"),
  usle_p: within(0, 1).optional().describe("The USLE's practice factor"),
  canopy_mm: within(0, 20).optional().describe("What its full canopy holds"),
  root_mm: z.number().min(10).optional().describe("The depth of its roots"),
  leaf_area: within(0, 15).optional().describe("Its leaf area index while no crop stands"),
  irrigated: z.boolean().optional().describe("Whether it takes its demand from the deliveries before the paddies do"),
  crops: z.array(crop).optional(),
});

const pond = z
  .strictObject({
    at: lonLat.optional().describe("[lon, lat], in a basin from a DEM"),
    subbasin: text.optional().describe("Or the id of its sub-basin"),
    area_ha: positive.describe("Its surface"),
    depth_m: positive.max(200).default(1).describe("Above this it spills"),
    catchment_pct: within(0, 100).describe("The share of its sub-basin that drains to it"),
    conductivity_mm_h: within(0, 1000).default(0).describe("Of its bed"),
  })
  .refine(({ at, subbasin }) => !at !== !subbasin, "needs either at or subbasin. Give one of them");

export const hruSchema = z
  .strictObject({
    threshold_km2: positive.optional().describe("The area at which a stream starts. Without it, 2 % of the basin"),
    slope_classes_pct: z.array(positive).default([5, 20]).describe("The slopes that part the classes"),
    band_m: z.number().min(10).default(400).describe("The height of the bands that also part units, for the snow"),
    least_unit_pct: within(0, 100)
      .default(2)
      .describe("A smaller part of a sub-basin joins the largest unit of its land use"),
    soils: files.optional().describe("A [table](../guides/hru.md#soils) of soil layers. Without it, a metre of loam"),
    soil_map: file.optional().describe("The soils' ids, as a raster or as polygons"),
    soil_field: text.default("soil").describe("The polygons' field that holds the id"),
    subbasins: file.optional().describe("A [table](../guides/hru.md#from-tables) of sub-basins, in place of the DEM's"),
    units: file.optional().describe("The table of their units"),
    covers: z.record(z.string(), cover).default({}),
    ponds: z.record(z.string(), pond).default({}),
    deliveries: files
      .optional()
      .describe("Each canal's daily flow into the basin. Without them, paddies draw on their reach"),
    delivery_pct: z
      .record(z.string(), within(0, 100))
      .default({})
      .meta({ description: "For a canal that also serves other basins, this one's share", table: true }),
    puddling: z
      .strictObject({
        day: dayOfYear.optional().describe("The middle of the period. Without it, four days before transplanting"),
        days: within(1, 120).default(14).describe("Its length, 6σ"),
      })
      .prefault({}),
    spread: z
      .strictObject({
        days: within(0, 30).default(0).describe("The standard deviation of the days of farm work over the paddies"),
        depth_mm: within(0, 200).default(0).describe("That of their outlets' heights"),
      })
      .prefault({}),
  })
  .refine(({ subbasins, units }) => !subbasins === !units, "needs subbasins and units together. Add the missing one")
  .refine(({ soil_map, soils }) => !soil_map || soils, "has a soil_map but no soils. Add their table");

export const hruKeys = { hru: hruSchema.optional() };

export type HruStudy = StudyWith<typeof hruKeys>;
export type HruSettings = z.output<typeof hruSchema>;
