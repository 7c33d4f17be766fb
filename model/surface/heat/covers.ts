import { type Cells, weighByLandUse } from "../../terrain/cells.js";
import type { HeatParameters } from "./parameters.js";

/** Usutani's Table 3 for each cell. What multiplies another coefficient is averaged as their product. */
export const COVER = [
  /** 1 − fv, without snow and with the crops buried in it. */
  "shaded",
  "shadedOverSnow",
  /** The same without paddies, whose rain may belong to their ponds. */
  "catching",
  "canopyAlbedo",
  "canopyBulk",
  "canopyEfficiency",
  "groundAlbedo",
  "groundBulk",
  /** The parts of the ground's efficiency that depend on the soil's wetness, and that do not. */
  "soilEfficiency",
  "waterEfficiency",
] as const;
export type Cover = Record<(typeof COVER)[number], Float64Array>;

/** The paper gives a mesh one cover. A cell here has shares of several, and takes their mean by area. */
export function coverOf(cells: Cells, p: HeatParameters): Cover {
  const mean = (forest: number, farmland: number, urban: number, water: number, paddy = farmland): Float64Array =>
    weighByLandUse(cells, {
      forest,
      upland: farmland,
      abandoned_paddy: paddy,
      paddy,
      rainfed_paddy: paddy,
      urban,
      water,
    });
  const over = (products: Float64Array, weights: Float64Array): Float64Array =>
    products.map((product, cell) => (weights[cell] > 0 ? product / weights[cell] : 0));
  const trees = 1 - p.transmittance_forest;
  const crops = 1 - p.transmittance_farmland;
  const shaded = mean(trees, crops, 0, 0);
  const canopyBulk = mean(p.canopy_bulk_forest, p.canopy_bulk_farmland, p.canopy_bulk_open, p.canopy_bulk_open);
  const groundBulk = mean(p.ground_bulk_soil, p.ground_bulk_soil, p.ground_bulk_urban, p.ground_bulk_water);
  const sparse = p.canopy_bulk_open * p.canopy_efficiency_open;
  const soil = p.ground_bulk_soil * p.ground_efficiency;
  return {
    shaded,
    shadedOverSnow: mean(trees, 0, 0, 0),
    catching: mean(trees, crops, 0, 0, 0),
    canopyAlbedo: over(mean(trees * p.albedo_forest, crops * p.albedo_farmland, 0, 0), shaded),
    canopyBulk,
    canopyEfficiency: over(
      mean(
        p.canopy_bulk_forest * p.canopy_efficiency_forest,
        p.canopy_bulk_farmland * p.canopy_efficiency_farmland,
        sparse,
        sparse,
      ),
      canopyBulk,
    ),
    groundAlbedo: over(
      mean((1 - trees) * p.albedo_forest, (1 - crops) * p.albedo_farmland, p.albedo_urban, p.albedo_water),
      shaded.map((share) => 1 - share),
    ),
    groundBulk,
    soilEfficiency: over(mean(soil, soil, p.ground_bulk_urban * p.ground_efficiency, 0), groundBulk),
    waterEfficiency: over(mean(0, 0, 0, p.ground_bulk_water), groundBulk),
  };
}
