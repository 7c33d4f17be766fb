import { allocate, declare, type Fields, type Part } from "../../core/part.js";
import { pick } from "../../core/variables.js";
import { cellsWith } from "../../land/paddy/fields.js";
import { type Irrigable, servedCells } from "../../land/paddy/ports.js";
import type { River, RiverWorks } from "../../river/river.js";
import type { CellWeather } from "../../weather/cells/cell-weather.js";
import { allocateIntake, openTransfers } from "./allocation.js";
import { planDemand } from "./demand.js";
import { allocateFlows, type WorksFlows } from "./flows.js";
import { planReleases, watchWeirs } from "./releases.js";
import { Rights, rightMemories } from "./rights.js";
import { operateWorks } from "./river-works.js";
import { OCCASIONAL_VARIABLES, RELEASES, type Scheme, WORKS_FLUXES, WORKS_STATE, type WorksFrame } from "./scheme.js";
import { NO_WORKS, type Works } from "./works.js";

function occasionalFields(works: Works, count: number): Fields {
  const { reservoirs, ponds = [] } = works;
  const state = [
    ...(ponds.length > 0 ? ["farm_pond_mm"] : []),
    ...(reservoirs.some(({ rule }) => rule) ? ["recent_inflow_m3s"] : []),
    ...rightMemories(works).flatMap((memory) => memory?.[0] ?? []),
  ];
  const fluxes = reservoirs.some(({ evaporationFactor }) => evaporationFactor) ? ["reservoir_evaporation_mm"] : [];
  return declare(pick(OCCASIONAL_VARIABLES, state), pick(OCCASIONAL_VARIABLES, fluxes), count);
}

/** Yoshida chapter 3: reservoirs and weirs on any river's nodes, feeding any land's paddies. */
export function createIrrigation(
  frame: WorksFrame,
  { paddies, river, weather }: { paddies: Irrigable; river: River; weather: CellWeather },
): Part & { onRiver: RiverWorks; flows: WorksFlows } {
  const { works = NO_WORKS } = frame.setup;
  const { ponds = [] } = works;
  const served = servedCells(frame.setup);
  const own = declare(WORKS_STATE, WORKS_FLUXES, frame.count);
  const more = occasionalFields(works, frame.count);
  const scheme: Scheme = {
    ...frame,
    ...own,
    ...allocate(["askedM3s", "keptShare", "fromPondsMm", "takenM3"], frame.count),
    works,
    occasional: { ...more.state, ...more.fluxes },
    paddies,
    river,
    weather,
    onOwnStream: cellsWith(frame.cells.landUse.paddy).filter((cell) => paddies.askTheirStream && !served.has(cell)),
    pondReleaseM3: new Float64Array(ponds.length),
    demandM3s: new Float64Array(works.districts.length),
    releasesM3s: allocate(RELEASES, works.reservoirs.length),
    flows: allocateFlows(works),
  };
  const rights = new Rights(scheme);
  const onRiver = operateWorks(scheme, rights);
  const demand = planDemand(scheme);
  const byCrop = works.demand === "crop";
  const standsIn = (facilities: readonly { cell: number }[]) => (cell: number) =>
    facilities.some((facility) => facility.cell === cell);
  return {
    variables: { ...own.variables, ...more.variables },
    state: { ...own.state, ...more.state },
    fluxes: { ...own.fluxes, ...more.fluxes },
    holds: { reservoir_mm: standsIn(works.reservoirs), farm_pond_mm: standsIn(ponds) },
    // The thesis's demand holds all day, but farm ponds may run dry within it.
    eachDay: [{ step: () => rights.renew() }, ...(byCrop ? [] : [demand]), planReleases(scheme, rights)],
    eachStep: [openTransfers(scheme), ...(byCrop || ponds.length > 0 ? [demand] : [])],
    eachSubstep: [onRiver],
    afterRouting: [allocateIntake(scheme, rights), watchWeirs(scheme)],
    onRiver,
    flows: scheme.flows,
  };
}
