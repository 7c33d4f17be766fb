import { z } from "zod";
import { LAND_USES } from "../../model/terrain/cells.js";
import { DEFAULT_WIDTH_LAW } from "../../model/terrain/channels.js";
import { DEFAULT_RIVER_BURN_M } from "../../model/terrain/surface.js";
import { DEFAULT_SNAP_RADIUS_M } from "../../model/terrain/terrain.js";
import { file, files, forEachKey, lonLat } from "./values.js";

/** The keys of these groups that name files. `*` stands for any key. Those that take several also take globs. */
export const MAP_FILE_KEYS = {
  several: ["terrain.dem", "terrain.rivers", "normals"],
  single: ["terrain.mask", "terrain.flow_direction", "land_use.file", "land_use.shares.*"],
};

export const terrain = z.strictObject({
  dem: files.describe("Heights in metres: a raster, or tiles on one grid"),
  crs: z
    .union([z.string(), z.number()])
    .transform(String)
    .optional()
    .describe("Replaces the DEM's CRS, and serves other rasters that state none"),
  cell: z
    .union([z.literal("jis-3"), z.number().positive()], "must be jis-3, or a size in metres")
    .default("jis-3")
    .describe("Japan's third-order mesh, or a square's side in metres"),
  outlet: lonLat.optional().describe("[lon, lat] of the basin's end. Without it, the most downstream gauge"),
  mask: file.optional().describe("The basin, as polygons or as a raster that is neither 0 nor blank inside"),
  rivers: files.optional().describe("Lines for the drainage to follow"),
  river_burn_m: z
    .number()
    .min(0)
    .default(DEFAULT_RIVER_BURN_M)
    .describe("How far the ground under those lines is lowered to guide it"),
  flow_direction: file.optional().describe("ESRI D8 codes on the DEM's grid, used instead of derived drainage"),
  clipped: z.boolean().optional().describe("Whether all the DEM's land is one basin. Detected unless set"),
  snap_radius_m: z
    .number()
    .min(0)
    .max(50_000)
    .default(DEFAULT_SNAP_RADIUS_M)
    .describe("How far a point may move to reach its stream"),
  channel_width: z
    .strictObject({
      coefficient: z
        .number()
        .positive()
        .default(DEFAULT_WIDTH_LAW.coefficient)
        .describe("Width in metres of a channel that drains 1 km²"),
      exponent: z
        .number()
        .min(0)
        .max(1)
        .default(DEFAULT_WIDTH_LAW.exponent)
        .describe("The power of the area in km² by which width grows"),
    })
    .prefault({}),
});

export const landUse = z
  .strictObject({
    shares: forEachKey(LAND_USES, () => file)
      .optional()
      .meta({ description: "For any land use, a raster of its share from 0 to 1", table: true }),
    file: file.optional().describe("A raster of class codes"),
    classes: forEachKey(LAND_USES, () => z.array(z.number()))
      .optional()
      .meta({ description: "For any land use, its codes in that raster", table: true }),
    rest: z.enum(LAND_USES).default("forest").describe("What all other ground is"),
  })
  .refine(
    (value) => (value.file === undefined) === (value.classes === undefined),
    "needs file and classes together. Add the missing one",
  )
  .refine((value) => {
    const codes = Object.values(value.classes ?? {}).flatMap((list) => [...new Set(list)]);
    return new Set(codes).size === codes.length;
  }, "gives one code to two classes. Keep it in one");

export const normals = files
  .optional()
  .describe("Normal precipitation: 12 monthly rasters or bands from January, or one for the year");
