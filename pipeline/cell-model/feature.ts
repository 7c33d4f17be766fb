/** The models whose cells are the squares of a mesh. */
import { ISHIKARI_WIDTH_LAW } from "../../model/terrain/channels.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import type { Drained, Feature } from "../feature.js";
import { mapShapes } from "../maps/shapes.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";

/** Land use that is at fault still leaves the squares to show. */
async function squareCells({ fine, dem, landUse, findings }: Drained): Promise<BasinTerrain> {
  const { cells, points, squares, mesh } = fine;
  const codes = squares.map(([column, row]) => mesh.code(column, row));
  const shapes = mapShapes(fine, dem);
  Object.assign(cells.landUse, await findings.attempt(() => landUseShares(fine, landUse, findings.warn)));
  return { cells, points, squares: codes, shapes, description: `${cells.count} cells` };
}

export const cellModelFeature: Feature = {
  models: {
    grid: { takesBands: true, drainage: () => ({}), cells: squareCells },
    tank: { takesBands: true, widthLaw: ISHIKARI_WIDTH_LAW, drainage: () => ({}), cells: squareCells },
  },
  chapter: async () => (await import("./chapter.js")).cellModelChapter,
};
