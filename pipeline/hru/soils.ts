import { type AttributeRow, suctionKpaOf } from "../../loaders/attributes/layouts.js";
import { polygonsOf } from "../../loaders/geojson.js";
import { placeBands } from "../../loaders/raster-file.js";
import { quote } from "../../loaders/text.js";
import { InputError } from "../../model/core/errors.js";
import { DEFAULT_SOIL } from "../../model/land/hru/defaults.js";
import { availableWaterOf, erodibilityOf, fitRetention, usdaSiltPct } from "../../model/land/hru/pedotransfer.js";
import { porosityOf, wiltingOf } from "../../model/land/hru/profile.js";
import { MAX_LAYERS, type Soil, type SoilLayer } from "../../model/land/hru/setup.js";
import { rasterizePolygons } from "../../model/terrain/geo/rasterize.js";
import { resampleNearest } from "../../model/terrain/geo/scan.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { listSome, mapAll } from "../findings.js";
import type { Inputs } from "../prepare/inputs.js";
import type { HruSettings } from "./keys.js";

type Row = AttributeRow<"soils">;

const CARBON_IN_ORGANIC_MATTER = 0.58;
const DEFAULT_CARBON_PCT = 1;
/** Two points fix the curve's ends, and two more its α and n. */
const LEAST_POINTS = 4;

/** In USDA's classes. Some tables count stones too, so the three are scaled to the fine earth. */
function textureOf({ place, clay_pct: clay, ...row }: Row): Pick<SoilLayer, "clayPct" | "siltPct" | "sandPct"> {
  const international = (row.silt_pct ?? row.sand_pct) === undefined;
  const [givenSilt, givenSand] = international ? [row.silt_isss_pct, row.sand_isss_pct] : [row.silt_pct, row.sand_pct];
  const [silt, sand] = [
    givenSilt ?? 100 - clay - (givenSand ?? Number.NaN),
    givenSand ?? 100 - clay - (givenSilt ?? Number.NaN),
  ];
  if (Number.isNaN(silt))
    throw new InputError(`${place}: the layer has neither silt nor sand. Give silt_pct, or silt_isss_pct.`);
  const total = clay + silt + sand;
  if (
    total > 102 ||
    total < 25 ||
    Math.min(silt, sand) < 0 ||
    (total === 100 && clay + (givenSilt ?? givenSand ?? 0) <= 1)
  )
    throw new InputError(
      `${place}: clay, silt and sand do not make up the soil (${[clay, givenSilt, givenSand].join(", ")}). Give each in per cent.`,
    );
  const [clayPct, siltPct, sandPct] = [clay, silt, sand].map((part) => (100 * part) / total);
  const usdaPct = international ? usdaSiltPct(siltPct, sandPct) : siltPct;
  return { clayPct, siltPct: usdaPct, sandPct: siltPct + sandPct - usdaPct };
}

async function availableWaterIn(row: Row): Promise<number> {
  if (row.available_water !== undefined) return row.available_water;
  const points = Object.entries(row)
    .flatMap(([name, content]) =>
      suctionKpaOf(name) === undefined ? [] : [[suctionKpaOf(name) as number, Number(content)] as const],
    )
    .sort(([a], [b]) => a - b);
  if (points.length < LEAST_POINTS || points[0][0] > 0 || (points.at(-1)?.[0] ?? 0) < 1500)
    throw new InputError(
      `${row.place}: the layer has no available_water. Give it, or ${LEAST_POINTS} water contents from theta_0kpa to theta_1500kpa or beyond.`,
    );
  if (points.some(([, content], i) => i > 0 && content > points[i - 1][1]) || points[0][1] === points.at(-1)?.[1])
    throw new InputError(
      `${row.place}: the water content does not fall as the suction grows. Check the order of the columns.`,
    );
  return availableWaterOf(await fitRetention(points));
}

async function layerOf(row: Row, above: Row | undefined): Promise<SoilLayer> {
  if (above && row.depth_mm <= above.depth_mm)
    throw new InputError(
      `${row.place}: ${quote(row.soil)} ends at ${row.depth_mm} mm, no deeper than the layer above. Give each layer's bottom, from the top down.`,
    );
  const layer = {
    bottomMm: row.depth_mm,
    bulkDensityGCm3: row.bulk_density_g_cm3,
    conductivityMmH: row.conductivity_mm_h,
    ...textureOf(row),
    availableWater: await availableWaterIn(row),
  };
  const [capacity, porosity] = [wiltingOf(layer) + layer.availableWater, porosityOf(layer)];
  if (capacity < porosity && porosity - wiltingOf(layer) > 0.02) return layer;
  throw new InputError(
    `${row.place}: the field capacity, ${capacity.toFixed(2)}, leaves no room in the pores, ${porosity.toFixed(2)}. Check the bulk density, clay and available water.`,
  );
}

export async function readSoils({ soils: paths }: HruSettings, inputs: Inputs): Promise<Soil[]> {
  if (!paths) return [DEFAULT_SOIL];
  const rows = (await mapAll(paths, (path) => inputs.attributes("hru.soils", path, "soils"))).flat();
  return mapAll([...new Set(rows.map(({ soil }) => soil))], async (id) => {
    const own = rows.filter(({ soil }) => soil === id);
    const [top] = own;
    if (own.length > MAX_LAYERS)
      throw new InputError(
        `${top.place}: ${quote(id)} has ${own.length} layers, and the limit is ${MAX_LAYERS}. Join some.`,
      );
    const layers = await mapAll([...own.keys()], (index) => layerOf(own[index], own[index - 1]));
    const carbonPct =
      top.carbon_pct ??
      (top.organic_matter_pct === undefined ? DEFAULT_CARBON_PCT : CARBON_IN_ORGANIC_MATTER * top.organic_matter_pct);
    return { id, layers, erodibility: top.erodibility ?? erodibilityOf(layers[0], carbonPct) };
  });
}

/** The index of a soil that something names. */
export function findSoil(soils: readonly Soil[], id: string, place: string): number {
  const index = soils.findIndex((soil) => soil.id === id);
  if (index >= 0) return index;
  throw new InputError(
    `${place} names the soil ${quote(id)}, which hru.soils lacks. It has ${listSome(soils.map((soil) => quote(soil.id)))}.`,
  );
}

/** Each pixel's soil in the basin, or -1. */
export async function mapSoils(
  { soil_map: path, soil_field: field }: HruSettings,
  inputs: Inputs,
  soils: readonly Soil[],
  { grid, cellOfPixel }: Terrain,
): Promise<Int32Array | undefined> {
  if (!path) return undefined;
  const [map, name] = [await inputs.load("hru.soil_map", path, ["raster", "features"]), inputs.nameOf(path)];
  const soilOfPixel = new Int32Array(cellOfPixel.length).fill(-1);
  const known = new Map<unknown, number>();
  const lay = (pixel: number, id: unknown): void => {
    if (cellOfPixel[pixel] < 0) return;
    if (!known.has(id)) known.set(id, findSoil(soils, String(id), name));
    soilOfPixel[pixel] = known.get(id) ?? -1;
  };
  if (map.kind === "raster") {
    for (const [pixel, code] of resampleNearest(grid, placeBands(map.raster)[0]).entries())
      if (!Number.isNaN(code)) lay(pixel, code);
  } else {
    const { features } = map.features;
    const ids = new Set(features.flatMap(({ properties }) => properties?.[field] ?? []));
    if (ids.size === 0)
      throw new InputError(`${name} has no field ${quote(field)}. Name the field of the soils' ids as hru.soil_field.`);
    for (const id of ids) {
      const inside = rasterizePolygons(
        grid,
        polygonsOf(features.filter(({ properties }) => properties?.[field] === id)),
      );
      for (let pixel = 0; pixel < inside.length; pixel++) if (inside[pixel]) lay(pixel, id);
    }
  }
  if (known.size === 0) throw new InputError(`${name} gives no soil anywhere in the basin. Check its CRS.`);
  const count = (counts: (pixel: number) => boolean): number =>
    cellOfPixel.reduce((sum, cell, pixel) => sum + Number(cell >= 0 && counts(pixel)), 0);
  const blankPct = Math.round((100 * count((pixel) => soilOfPixel[pixel] < 0)) / count(() => true));
  if (blankPct > 1)
    inputs.warn(
      `${name} is blank over ${blankPct} % of the basin. That takes its cover's soil, or else ${quote(soils[0].id)}.`,
    );
  return soilOfPixel;
}
