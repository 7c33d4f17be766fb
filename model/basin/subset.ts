import { pick, selectCells } from "../terrain/subset.js";
import type { Setup } from "./basin-model.js";

/** The setup of the `kept` cells, with all that is given cell by cell. Gauges, works and pools are left to the caller. */
export function selectSetup(setup: Setup, kept: readonly number[]): Setup {
  const { forcing, parameterMaps, slopes } = setup;
  const { normals } = forcing;
  return {
    ...setup,
    cells: selectCells(setup.cells, kept),
    slopes: slopes && { ...slopes, lumps: kept.map((cell) => slopes.lumps[cell]) },
    works: undefined,
    pools: undefined,
    gaugeCells: [],
    forcing: {
      ...forcing,
      normals: normals && { ...normals, atCells: normals.atCells.map((month) => pick(month, kept)) },
    },
    parameterMaps:
      parameterMaps &&
      Object.fromEntries(Object.entries(parameterMaps).map(([name, values]) => [name, pick(values, kept)])),
  };
}
