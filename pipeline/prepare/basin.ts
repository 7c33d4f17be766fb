import { linesOf, polygonsOf } from "../../loaders/geojson.js";
import { joinNormals, oneBand } from "../../loaders/mesh/columns.js";
import { landCover } from "../../loaders/mesh/land-use.js";
import { hasMeshCodes, readMeshLayer, SAMPLED_OUTLINES } from "../../loaders/mesh/layer.js";
import type { Place } from "../../loaders/places.js";
import { placeBands, type RasterFile, tilesOf } from "../../loaders/raster-file.js";
import { InputError, type Warn } from "../../model/core/errors.js";
import { DEFAULT_WIDTH_LAW, type WidthLaw } from "../../model/terrain/channels.js";
import type { Facility } from "../../model/terrain/facilities.js";
import { LON_LAT, type Raster, valueRange } from "../../model/terrain/geo/raster.js";
import type { LandUseSources } from "../../model/terrain/land-use.js";
import type { DrainageGuides } from "../../model/terrain/surface.js";
import { deriveTerrain, type Terrain, type TerrainOptions } from "../../model/terrain/terrain.js";
import { mapAll } from "../findings.js";
import type { Study } from "../study/settings.js";
import type { Inputs } from "./inputs.js";

/** No land is lower, so such a value is a no-data code that the file does not declare. */
const LOWEST_GROUND_M = -500;
const HIGHEST_GROUND_M = 9000;

/** Rasters, and layers of mesh squares as rasters. `product` is the 国土数値情報 mesh that suits this key. */
function readMaps(
  inputs: Inputs,
  key: string,
  paths: readonly string[],
  { crs, product }: { crs?: string; product?: string },
): Promise<RasterFile[]> {
  return mapAll(paths, async (path) => {
    const name = inputs.nameOf(path);
    const loaded = await inputs.load(key, path, ["raster", "features"], { crs });
    if (loaded.kind === "raster") {
      const { origin = "table" } = loaded.raster;
      if (origin === "table" || origin.slice(0, 3) === product) return loaded.raster;
      throw new InputError(
        `${name} is 国土数値情報 ${origin}, which does not give ${key}. Check the path in the study.`,
      );
    }
    const { features } = loaded.features;
    const rows = features.map(({ properties }) => properties);
    if (hasMeshCodes(rows)) return readMeshLayer(name, rows, features.slice(0, SAMPLED_OUTLINES), { crs });
    throw new InputError(
      `${name} is vector features without mesh codes, but ${key} needs a raster. Check the path in the study.`,
    );
  });
}

export async function readDem(
  { terrain }: { terrain: Pick<Study["terrain"], "dem" | "crs" | "column"> },
  inputs: Inputs,
  warn: Warn,
  key = "terrain.dem",
): Promise<Raster> {
  const files = await readMaps(inputs, key, terrain.dem, { crs: terrain.crs, product: "G04" });
  const file = oneBand(files, terrain.column, "terrain.column", warn);
  const tiles = tilesOf(file);
  const wet = tiles.find((tile) => tile.hasBlankWater);
  if (wet && !tiles.some((tile) => tile.pixelWidth > 1.5 * wet.pixelWidth)) {
    warn(
      `${wet.name} gives no height to some rivers or lakes, which can cut the basin short. Add GSI's DEM10B tiles to ${key} to fill them.`,
    );
  }
  return cleanDem(file.name, placeBands(file)[0], warn);
}

/** Refuses or blanks what cannot be heights in metres. */
export function cleanDem(name: string, dem: Raster, warn: Warn): Raster {
  const [lowest, highest] = valueRange(dem.values);
  if (highest > HIGHEST_GROUND_M) {
    throw new InputError(
      `${name} reaches ${highest}, higher than any ground. Give heights in metres, and declare the no-data value.`,
    );
  }
  if (lowest < LOWEST_GROUND_M) {
    warn(`${name} has values down to ${lowest}. Those below ${LOWEST_GROUND_M} m count as no data.`);
    dem.values = dem.values.map((height) => (height < LOWEST_GROUND_M ? Number.NaN : height));
  }
  return dem;
}

export async function readGuides({ terrain }: Study, inputs: Inputs): Promise<DrainageGuides> {
  const guides: DrainageGuides = { clipped: terrain.clipped, riverBurnM: terrain.river_burn_m };
  if (terrain.flow_direction)
    guides.flowDirection = await inputs.raster("terrain.flow_direction", terrain.flow_direction);
  if (terrain.rivers) {
    guides.rivers = linesOf(await inputs.features("terrain.rivers", terrain.rivers));
    if (guides.rivers.length === 0)
      throw new InputError("terrain.rivers has no lines. Name a file of LineString features.");
  }
  if (terrain.mask) {
    const mask = await inputs.load("terrain.mask", terrain.mask, ["raster", "features"]);
    guides.mask = mask.kind === "raster" ? placeBands(mask.raster)[0] : polygonsOf(mask.features.features);
    if (Array.isArray(guides.mask) && guides.mask.length === 0) {
      throw new InputError(`${inputs.nameOf(terrain.mask)} has no polygons, which terrain.mask needs.`);
    }
  }
  return guides;
}

/** One value everywhere, so that a plain share mixes with maps by the same rules as a raster of it. */
function uniformRaster(value: number): Raster {
  const grid = { width: 1, height: 1, left: -360, top: 90, pixelWidth: 720, pixelHeight: 180, projection: LON_LAT };
  return { ...grid, values: Float32Array.of(value) };
}

export async function readLandUse({ land_use }: Study, inputs: Inputs): Promise<LandUseSources> {
  const warnings: string[] = [];
  const warn: Warn = (message) => warnings.push(message);
  const { file, crs, rest } = land_use;
  const shares = await mapAll(Object.entries(land_use.shares ?? {}), async ([use, given]) => {
    if (typeof given === "number") return [use, uniformRaster(given)] as const;
    const key = `land_use.shares.${use}`;
    const { file: paths = [], column } = typeof given === "string" ? { file: [given] } : (given ?? {});
    const files = await readMaps(inputs, key, paths, { crs });
    return [use, placeBands(oneBand(files, column, `${key}.column`, warn))[0]] as const;
  });
  const files = file && (await readMaps(inputs, "land_use.file", file, { crs, product: "L03" }));
  return { rest, warnings, shares: Object.fromEntries(shares), ...(files && landCover(files, land_use, warn)) };
}

export async function readNormals({ normals }: Study, inputs: Inputs): Promise<Raster[]> {
  if (!normals) return [];
  const { file, columns, crs } = Array.isArray(normals) ? { file: normals } : normals;
  return joinNormals(await readMaps(inputs, "normals", file, { crs, product: "G02" }), columns).flatMap(placeBands);
}

export function widthLawOf({ terrain }: Study, { widthLaw = DEFAULT_WIDTH_LAW }: { widthLaw?: WidthLaw }): WidthLaw {
  return { ...widthLaw, ...terrain.channel_width };
}

export function buildTerrain(
  { terrain }: Study,
  dem: Raster,
  guides: DrainageGuides & Pick<TerrainOptions, "subbasins" | "widthLaw">,
  gauges: readonly Place[],
  facilities: readonly Facility[],
  warn: Warn,
): Terrain {
  return deriveTerrain(
    dem,
    {
      ...guides,
      facilities,
      cell: terrain.cell,
      outlet: terrain.outlet,
      separateRivers: terrain.separate_rivers,
      snapRadiusM: terrain.snap_radius_m,
      gauges: gauges.map(({ id, lon, lat, area_km2, side }) => ({
        kind: "gauge",
        side: side ?? undefined,
        id,
        position: [lon, lat],
        statedAreaKm2: area_km2 ?? undefined,
      })),
    },
    warn,
  );
}
