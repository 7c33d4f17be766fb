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
  /** What the cells are, as in "12 units in 3 sub-basins". */
  description: string;
  /** If the cells are parts of sub-basins, the last cell of each, where its river leaves it. */
  nodes?: number[];
  /** Whether the cells already have the land use of the study's scenario. */
  landMoved?: boolean;
}
