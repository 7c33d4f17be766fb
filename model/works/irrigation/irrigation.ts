import { allocate, declare, type Part } from "../../core/part.js";
import { cellsWith } from "../../land/paddy/fields.js";
import { type Irrigable, servedCells } from "../../land/paddy/ports.js";
import type { RiverWorks } from "../../river/river.js";
import { allocateIntake, openTransfers } from "./allocation.js";
import { planDemand } from "./demand.js";
import { allocateFlows, type WorksFlows } from "./flows.js";
import { planReleases, watchWeirs } from "./releases.js";
import { operateWorks } from "./river-works.js";
import { RELEASES, type Scheme, WORKS_FLUXES, WORKS_STATE, type WorksFrame } from "./scheme.js";
import { NO_WORKS } from "./works.js";

/** Yoshida chapter 3: reservoirs and weirs on any river's nodes, feeding any land's paddies. */
export function createIrrigation(
  frame: WorksFrame,
  paddies: Irrigable,
): Part & { onRiver: RiverWorks; flows: WorksFlows } {
  const { works = NO_WORKS } = frame.setup;
  const served = servedCells(frame.setup);
  const own = declare(WORKS_STATE, WORKS_FLUXES, frame.count);
  const scheme: Scheme = {
    ...frame,
    ...own,
    ...allocate(["askedM3s", "efficiency", "takenM3"], frame.count),
    works,
    paddies,
    onOwnStream: cellsWith(frame.cells.landUse.paddy).filter((cell) => paddies.askTheirStream && !served.has(cell)),
    demandM3s: new Float64Array(works.districts.length),
    releasesM3s: allocate(RELEASES, works.reservoirs.length),
    flows: allocateFlows(works),
  };
  const onRiver = operateWorks(scheme);
  return {
    ...own,
    holds: { reservoir_mm: (cell) => works.reservoirs.some((reservoir) => reservoir.cell === cell) },
    eachDay: [planDemand(scheme), planReleases(scheme)],
    eachStep: [openTransfers(scheme)],
    eachSubstep: [onRiver],
    afterRouting: [allocateIntake(scheme), watchWeirs(scheme)],
    onRiver,
    flows: scheme.flows,
  };
}
