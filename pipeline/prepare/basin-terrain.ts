import type { AquiferSetup } from "../../model/land/aquifer/setup.js";
import type { SlopeGround } from "../../model/land/hillslope/assemble.js";
import type { Slopes } from "../../model/land/hillslope/lumps.js";
import type { HruSetup } from "../../model/land/hru/setup.js";
import type { Cells } from "../../model/terrain/cells.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import type { MapShapes } from "../../presentation/study.js";

/** What a run keeps of the terrain. */
export interface BasinTerrain {
  cells: Cells;
  points: PlacedPoint[];
  /** The code of each cell's square on the mesh, or the id of each unit's sub-basin. */
  squares: string[];
  /** Bands of height have none. */
  shapes?: MapShapes;
  hru?: HruSetup;
  aquifer?: AquiferSetup;
  hillslopes?: SlopeGround & { slopes: Slopes };
}
