import type { Setup } from "../../basin/basin-model.js";
import { createGrid, type Grid } from "../../basin/old/grid.js";
import { InputError } from "../../core/errors.js";
import type { Clock } from "../../core/time.js";
import { namesOf } from "../../core/variables.js";
import { allocate } from "../../terrain/cells.js";
import { createDrains, type Drains } from "./drains.js";
import type { AquiferSetup } from "./setup.js";
import { AQUIFER_FLUXES, AQUIFER_STATE, AT_NODES, type NodeFlows } from "./variables.js";

/** What the processes of the aquifer model work on, beside the surface of its `grid`. */
export interface Plain extends AquiferSetup {
  grid: Grid;
  m3PerMm: Float64Array;
  state: Record<keyof typeof AQUIFER_STATE, Float64Array>;
  fluxes: Record<keyof typeof AQUIFER_FLUXES, Float64Array>;
  drains: Drains;
  atNodes: NodeFlows;
}

export function aquiferOf({ aquifer }: Setup): AquiferSetup {
  if (!aquifer) throw new InputError("model: aquifer needs a mesh of triangles.");
  return aquifer;
}

export function createPlain(setup: Setup, clock: Clock): Plain {
  const aquifer = aquiferOf(setup);
  const { count, areaM2 } = setup.cells;
  return {
    ...aquifer,
    grid: createGrid(setup, clock),
    m3PerMm: areaM2.map((m2) => m2 / 1000),
    state: allocate(namesOf(AQUIFER_STATE), count),
    fluxes: allocate(namesOf(AQUIFER_FLUXES), count),
    drains: createDrains(aquifer.nodes),
    atNodes: allocate(AT_NODES, aquifer.nodes.length),
  };
}
