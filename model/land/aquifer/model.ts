import { allocate, declare, type Part } from "../../core/part.js";
import type { Frame } from "../../terrain/frame.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import { createPaddies } from "../paddy/paddies.js";
import { type CoverParameters, type CoverSetup, coverLand } from "../shared/cover.js";
import { percolatePonds, transpire } from "../shared/roots.js";
import { infiltrate } from "../soil/infiltration.js";
import { fillRootZone } from "../soil/root-zone.js";
import { createDrains } from "./drains.js";
import { aquiferOf, type Plain, type PlainParameters, type PlainSetup } from "./plain.js";
import { runDrains } from "./run-drains.js";
import { delayRecharge, spillTanks, supplyPaddies } from "./surface-water.js";
import { AQUIFER_FLUXES, AQUIFER_STATE, AT_NODES, type NodeFlows } from "./variables.js";
import { moveWaterTable } from "./water-table.js";

/** Takeuchi: shallow groundwater under triangles of land, coupled to unsteady flow in the drains between them. */
export function createPlain(
  frame: Frame<CoverSetup & PlainSetup, CoverParameters & PlainParameters>,
  weather: CellWeather,
): { parts: Part[]; drains: NodeFlows } {
  const aquifer = aquiferOf(frame.setup);
  const own = declare(AQUIFER_STATE, AQUIFER_FLUXES, frame.count);
  const roots = { waterMm: own.state.root_zone_mm, capacityMm: new Float64Array(frame.count) };
  const paddies = createPaddies(frame);
  const cover = coverLand(frame, weather, roots, paddies);
  const plain: Plain = {
    ...aquifer,
    ...frame,
    ...own,
    m3PerMm: frame.cells.areaM2.map((m2) => m2 / 1000),
    drains: createDrains(aquifer.nodes),
    atNodes: allocate(AT_NODES, aquifer.nodes.length),
    rootCapacityMm: roots.capacityMm,
    throughfallMm: cover.canopy.fluxes.throughfall_mm,
    pondedShare: cover.ponds.pondedShare,
    pondOverflowMm: cover.ponds.pond_overflow_mm,
  };
  const [flowUnderground, settleWithDrains] = moveWaterTable(plain);
  const eachStep = [
    infiltrate(plain),
    fillRootZone(plain),
    percolatePonds(frame, cover.ponds.pond_percolation_mm, roots, own.fluxes.percolation_mm),
    transpire(cover.canopy, roots, own.fluxes.evapotranspiration_mm),
    supplyPaddies(plain, paddies),
    delayRecharge(plain),
    flowUnderground,
    spillTanks(plain),
    runDrains(plain),
    settleWithDrains,
  ];
  const drained = new Set(aquifer.nodes.flatMap(({ host, reach }) => (reach ? host : [])));
  const holds = { channel_mm: (cell: number) => drained.has(cell) };
  return { parts: [...cover.parts, { ...own, holds, eachStep }], drains: plain.atNodes };
}
