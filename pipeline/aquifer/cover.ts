import { LAND_USES } from "../../model/terrain/cells.js";
import { lonLatToGrid, pixelAt, type Raster } from "../../model/terrain/geo/raster.js";
import { type LandUseSources, sharesOnGrid } from "../../model/terrain/land-use.js";
import type { Area, Layers } from "./layers.js";
import { isInside } from "./plane.js";
import type { TriangleMesh } from "./triangulate.js";

const FIELD_USES = ["paddy", "rainfed_paddy", "upland"] as const;

/** By a block, or else the last polygon that holds its centroid, or else the study's maps there. */
export function coverTriangles(
  { triangles }: TriangleMesh,
  layers: Layers,
  dem: Raster,
  sources: LandUseSources,
): { shares: Record<string, number>[]; blockOf: (Area | undefined)[] } {
  const mapped = LAND_USES.map((use) => sharesOnGrid(dem, sources, [use]));
  const blockOf = triangles.map(({ centroid }) => layers.blocks.findLast(({ rings }) => isInside(rings, centroid)));
  const shares = triangles.map(({ centroid }, triangle) => {
    const own =
      blockOf[triangle]?.landUse ??
      layers.landUse.findLast(({ rings, landUse }) => landUse && isInside(rings, centroid))?.landUse;
    const pixel = pixelAt(dem, ...lonLatToGrid(dem, layers.plane.toLonLat(centroid)));
    const parts = LAND_USES.map((use, i) => (own ? Number(use === own) : mapped[i][pixel]));
    return Object.fromEntries(LAND_USES.map((use, i) => [use, parts[i] / parts.reduce((sum, part) => sum + part)]));
  });
  const isField = (triangle: number): boolean => FIELD_USES.reduce((sum, use) => sum + shares[triangle][use], 0) > 0.5;
  return {
    shares,
    blockOf: blockOf.map((block, triangle) => block ?? (isField(triangle) ? { rings: [] } : undefined)),
  };
}
