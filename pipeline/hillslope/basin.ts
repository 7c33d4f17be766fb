/** The terrain of a study of `model: hillslope`: its lumps of slopes as cells. */
import { TRIED_STAGES } from "../../model/analysis/slope-comparison.js";
import { assembleSlopes, type SlopeGround } from "../../model/land/hillslope/assemble.js";
import type { Slopes } from "../../model/land/hillslope/lumps.js";
import { landUseShares } from "../../model/terrain/land-use.js";
import type { Drained } from "../feature.js";
import { mapShapes, shareOutlines, traceOutlines } from "../maps/shapes.js";
import type { BasinTerrain } from "../prepare/basin-terrain.js";
import type { Prepared } from "../prepare/prepared.js";
import { type HillslopeSettings, type HillslopeStudy, hillslopeSchema } from "./keys.js";

export interface HillslopePrepared extends Prepared {
  study: HillslopeStudy;
  terrain: BasinTerrain & { hillslopes?: SlopeGround & { slopes: Slopes } };
}

function hillslopeSettings(study: Pick<HillslopeStudy, "hillslope">): HillslopeSettings {
  return study.hillslope ?? hillslopeSchema.parse({});
}

/** The study's own number of stages among the usual ones, in rising order. */
export function triedStages(study: HillslopeStudy): number[] {
  return [...new Set([...TRIED_STAGES, hillslopeSettings(study).stages])].sort((a, b) => a - b);
}

/** `fine` has a cell for each sub-basin. They are numbered from the outlet. */
export function slopesFromTerrain(step: Drained<HillslopeStudy>): HillslopePrepared["terrain"] {
  const { study, fine, dem, landUse, findings } = step;
  const { channel_km2, stages, band_m } = hillslopeSettings(study);
  const lumping = { channelM2: 1e6 * channel_km2, stages, bandM: band_m };
  const { cells, cellOfPixel, slopes, channelCells, elements, subbasins } = assembleSlopes(fine, lumping);
  Object.assign(cells.landUse, landUseShares({ ...fine, cells, cellOfPixel }, landUse, findings.warn));
  const spans = channelCells.map((cell, index) => ({ first: (channelCells[index - 1] ?? -1) + 1, cell }));
  return {
    cells,
    points: fine.points.map((point) => ({ ...point, cell: channelCells[point.cell] })),
    squares: slopes.lumps.map(({ subbasin }) => String(subbasins.count - subbasin)),
    shapes: { ...mapShapes(fine, dem), ...shareOutlines(cells, spans, traceOutlines(fine)) },
    description: `${elements.count} slope elements in ${subbasins.count} sub-basins, lumped into:\n${cells.count} cells`,
    nodes: [...channelCells],
    hillslopes: { slopes, elements, subbasins },
  };
}
