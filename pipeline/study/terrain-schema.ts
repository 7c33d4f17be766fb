import { z } from "zod";
import { LAND_USES } from "../../model/terrain/cells.js";
import { DEFAULT_WIDTH_LAW, ISHIKARI_WIDTH_LAW } from "../../model/terrain/channels.js";
import { DEFAULT_RIVER_BURN_M } from "../../model/terrain/surface.js";
import { DEFAULT_SNAP_RADIUS_M } from "../../model/terrain/terrain.js";
import { amount, file, files, forEachKey, lonLat, positive, within } from "./values.js";

const crs = z.union([z.string(), z.number()], "must be a CRS, such as EPSG:6677 or Tokyo").transform(String);
const column = z.union([z.string().min(1), z.number().int().min(1)], "must be a heading, or a band's number from 1");

const SHARE_HELP = "must be a share from 0 to 1";
const HEIGHT_HELP = "must be a height in metres, from -500 to 9000";

const bands = z.strictObject({
  at: lonLat.describe("[lon, lat] at which a basin [without a DEM](bands.md) takes its weather and sun"),
  area_km2: positive.max(1e7).describe("Its area"),
  elevation_m: z
    .array(within(-500, 9000, HEIGHT_HELP))
    .min(3, "has too few heights. Give at least the lowest, the median and the highest")
    .refine(
      (heights) => heights.every((height, i) => i === 0 || height >= heights[i - 1]),
      "is out of order. List the heights from the lowest to the highest",
    )
    .describe("Its lowest, median and highest ground, or more evenly spaced quantiles from the lowest to the highest"),
});

export type BandSettings = z.output<typeof bands>;

export const terrain = z.strictObject({
  dem: files
    .default([])
    .describe(
      "Heights in metres: a raster or mesh table, or tiles of them. It is required, except with `terrain.bands` or `hru.subbasins`",
    ),
  bands: bands.optional(),
  column: column.optional().describe("The column or band of the heights, where the DEM has several"),
  crs: crs.optional().describe("Replaces the DEM's CRS, and serves other rasters that state none"),
  cell: z
    .union([z.literal("jis-3"), positive], "must be jis-3, or a size in metres")
    .default("jis-3")
    .describe("Japan's third-order mesh, or a square's side in metres"),
  outlet: lonLat.optional().describe("[lon, lat] of the basin's end. Without it, the most downstream gauge"),
  mask: file.optional().describe("The basin, as polygons or as a raster that is neither 0 nor blank inside"),
  rivers: files.optional().describe("Lines for the drainage to follow"),
  river_burn_m: amount
    .default(DEFAULT_RIVER_BURN_M)
    .describe("How far the ground under those lines is lowered to guide it"),
  flow_direction: file.optional().describe("ESRI D8 codes on the DEM's grid, used instead of derived drainage"),
  clipped: z.boolean().optional().describe("Whether all the DEM's land is one basin. Detected unless set"),
  separate_rivers: z
    .boolean()
    .optional()
    .describe("Confirms that the gauges lie on several rivers, which are all simulated"),
  snap_radius_m: within(0, 50_000)
    .default(DEFAULT_SNAP_RADIUS_M)
    .describe("How far a point may move to reach its stream"),
  channel_width: z
    .strictObject({
      coefficient: positive
        .optional()
        .describe(
          `Width in metres of a channel that drains 1 km²: ${DEFAULT_WIDTH_LAW.coefficient}, or ${ISHIKARI_WIDTH_LAW.coefficient} for the tank model`,
        ),
      exponent: within(0, 1)
        .optional()
        .describe(
          `The power of the area in km² by which width grows: ${DEFAULT_WIDTH_LAW.exponent}, or ${ISHIKARI_WIDTH_LAW.exponent} for the tank model`,
        ),
    })
    .prefault({}),
});

export const landUse = z
  .strictObject({
    shares: forEachKey(LAND_USES, () =>
      z.union(
        [
          z.number().min(0, SHARE_HELP).max(1, SHARE_HELP),
          file,
          z.strictObject({ file: files, column: column.optional() }),
        ],
        "must be a share from 0 to 1 or a path, or have a file and a column",
      ),
    )
      .refine(
        (shares) =>
          Object.values(shares).reduce<number>((sum, share) => sum + (typeof share === "number" ? share : 0), 0) <
          1 + 1e-9,
        "add up to more than 1. Give each piece of ground to one land use",
      )
      .optional()
      .meta({
        description:
          "For any land use, its share from 0 to 1: one number, or a raster as a path or as `file` and `column`",
        table: true,
      }),
    file: files.optional().describe("Class codes as a raster or mesh table, 国土数値情報 L03, or tiles of them"),
    column: column.optional().describe("The column or band of the codes, where that file has several"),
    crs: crs.optional().describe("Replaces the CRS of the land-use files. `Tokyo` puts mesh codes on the old datum"),
    classes: forEachKey(LAND_USES, () => z.array(z.number()))
      .optional()
      .meta({ description: "For any land use, its codes in that file. L03 needs none", table: true }),
    cropland: z
      .strictObject({
        codes: z.array(z.number()).min(1).describe("The codes in that file that do not tell paddies from other fields"),
        paddy_share: within(0, 1).describe("The share of them that is irrigated paddy. The rest is upland"),
      })
      .optional(),
    rest: z.enum(LAND_USES).default("forest").describe("What all other ground is"),
  })
  .refine(
    (value) => value.file !== undefined || (value.classes ?? value.column) === undefined,
    "has classes or a column, but no file. Add the file",
  )
  .refine((value) => !value.cropland || value.classes, "has cropland, but no classes for the other codes. Add them")
  .refine((value) => {
    const codes = Object.values({ ...value.classes, cropland: value.cropland?.codes ?? [] }).flatMap((list) => [
      ...new Set(list),
    ]);
    return new Set(codes).size === codes.length;
  }, "gives one code to two classes. Keep it in one");

export const normals = z
  .union(
    [files, z.strictObject({ file: files, columns: z.array(column).min(1).optional(), crs: crs.optional() })],
    "must be a path, a glob or a list of them, or have a file with a list of columns or a crs",
  )
  .optional()
  .describe(
    "Normal precipitation: 12 monthly rasters or bands from January, one for the year, or 国土数値情報 G02. Paths, or `file` with `columns` or `crs`",
  );
