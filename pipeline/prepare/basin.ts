import { linesOf, polygonsOf } from "../../loaders/geojson.js";
import type { Place } from "../../loaders/places.js";
import { mosaic, placeBands } from "../../loaders/raster-file.js";
import { InputError, type Warn } from "../../model/errors.js";
import { type Raster, valueRange } from "../../model/geo/raster.js";
import type { LandUse } from "../../model/terrain/cells.js";
import type { Facility } from "../../model/terrain/facilities.js";
import type { LandUseSources } from "../../model/terrain/land-use.js";
import type { DrainageGuides } from "../../model/terrain/surface.js";
import { deriveTerrain, type Terrain } from "../../model/terrain/terrain.js";
import { mapAll } from "../findings.js";
import type { Study } from "../study/study.js";
import type { Inputs } from "./inputs.js";

/** No land is lower, so such a value is a no-data code that the file does not declare. */
const LOWEST_GROUND_M = -500;
const HIGHEST_GROUND_M = 9000;

export async function readDem({ terrain }: Study, inputs: Inputs, warn: Warn): Promise<Raster> {
  const tiles = await mapAll(terrain.dem, (path) => inputs.load("terrain.dem", path, ["raster"], { crs: terrain.crs }));
  const file = mosaic(tiles.map(({ raster }) => raster));
  const [dem] = placeBands(file);
  const [lowest, highest] = valueRange(dem.values);
  if (highest > HIGHEST_GROUND_M) {
    throw new InputError(
      `${file.name} reaches ${highest}, higher than any ground. Give heights in metres, and declare the no-data value.`,
    );
  }
  if (lowest < LOWEST_GROUND_M) {
    warn(`${file.name} has values down to ${lowest}. Those below ${LOWEST_GROUND_M} m count as no data.`);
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

export async function readLandUse({ land_use }: Study, inputs: Inputs): Promise<LandUseSources> {
  const paths = Object.entries(land_use.shares ?? {}) as [LandUse, string][];
  const shares = await mapAll(
    paths,
    async ([use, path]) => [use, await inputs.raster(`land_use.shares.${use}`, path)] as const,
  );
  const classified = land_use.file
    ? { raster: await inputs.raster("land_use.file", land_use.file), classes: land_use.classes ?? {} }
    : undefined;
  return { rest: land_use.rest, shares: Object.fromEntries(shares), classified };
}

export async function readNormals({ normals = [] }: Study, inputs: Inputs): Promise<Raster[]> {
  return (await mapAll(normals, (path) => inputs.bands("normals", path))).flat();
}

export function buildTerrain(
  { terrain }: Study,
  dem: Raster,
  guides: DrainageGuides,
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
      snapRadiusM: terrain.snap_radius_m,
      widthLaw: terrain.channel_width,
      gauges: gauges.map(({ id, lon, lat, area_km2 }) => ({
        kind: "gauge",
        id,
        position: [lon, lat],
        statedAreaKm2: area_km2 ?? undefined,
      })),
    },
    warn,
  );
}
