/** The terrain of a study of `model: hillslope`: its lumps of slopes as cells. */

import { TRIED_STAGES } from "../../model/analysis/slope-comparison.js";
import type { Warn } from "../../model/core/errors.js";
import { assembleSlopes } from "../../model/land/hillslope/assemble.js";
import type { Raster } from "../../model/terrain/geo/raster.js";
import { type LandUseSources, landUseShares } from "../../model/terrain/land-use.js";
import type { Terrain } from "../../model/terrain/terrain.js";
import { shareOutlines } from "../hru/shapes.js";
import { mapShapes, traceOutlines } from "../maps/shapes.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import { type HillslopeSettings, hillslopeSchema } from "../study/hillslope-schema.js";
import type { Study } from "../study/study.js";

function hillslopeSettings(study: Pick<Study, "hillslope">): HillslopeSettings {
  return study.hillslope ?? hillslopeSchema.parse({});
}

/** The study's own number of stages among the usual ones, in rising order. */
export function triedStages(study: Study): number[] {
  return [...new Set([...TRIED_STAGES, hillslopeSettings(study).stages])].sort((a, b) => a - b);
}

/** `fine` has a cell for each sub-basin. They are numbered from the outlet. */
export function slopesFromTerrain(
  study: Study,
  { fine, dem, landUse }: { fine: Terrain; dem: Raster; landUse: LandUseSources },
  warn: Warn,
): BasinTerrain {
  const { channel_km2, stages, band_m } = hillslopeSettings(study);
  const lumping = { channelM2: 1e6 * channel_km2, stages, bandM: band_m };
  const { cells, cellOfPixel, slopes, channelCells, elements, subbasins } = assembleSlopes(fine, lumping);
  Object.assign(cells.landUse, landUseShares({ ...fine, cells, cellOfPixel }, landUse, warn));
  const spans = channelCells.map((cell, index) => ({ first: (channelCells[index - 1] ?? -1) + 1, cell }));
  return {
    cells,
    points: fine.points.map((point) => ({ ...point, cell: channelCells[point.cell] })),
    squares: slopes.lumps.map(({ subbasin }) => String(subbasins.count - subbasin)),
    shapes: { ...mapShapes(fine, dem), ...shareOutlines(cells, spans, traceOutlines(fine)) },
    hillslopes: { slopes, elements, subbasins },
  };
}
