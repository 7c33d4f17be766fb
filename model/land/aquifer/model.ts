import type { BasinModel, Setup } from "../../basin/basin-model.js";
import { inTurn } from "../../basin/old/in-turn.js";
import type { Clock } from "../../core/time.js";
import { namesOf, pick } from "../../core/variables.js";
import { createSurface } from "../../surface/surface.js";
import { planDemand } from "../../works/irrigation/demand.js";
import { growRice } from "../paddy/crop.js";
import { holdPonds, percolatePonds } from "../paddy/pond.js";
import { infiltrate } from "../soil/infiltration.js";
import { fillRootZone } from "../soil/root-zone.js";
import { createPlain } from "./plain.js";
import { runDrains } from "./run-drains.js";
import { delayRecharge, spillTanks, supplyPaddies } from "./surface-water.js";
import { AQUIFER_STATE, AQUIFER_VARIABLES, SHARED_FLUXES, SHARED_STATE } from "./variables.js";
import { moveWaterTable } from "./water-table.js";

export const AQUIFER_STATE_NAMES = Object.keys({ ...SHARED_STATE, ...AQUIFER_STATE });

/** Takeuchi: shallow groundwater under triangles of land, coupled to unsteady flow in the drains between them. */
export function createAquiferModel(setup: Setup, clock: Clock): BasinModel {
  const plain = createPlain(setup, clock);
  const { grid } = plain;
  const surface = createSurface(grid);
  const [flowUnderground, settleWithDrains] = moveWaterTable(plain);
  const state = { ...pick(grid.state, namesOf(SHARED_STATE)), ...plain.state };
  return {
    variables: { ...SHARED_STATE, ...SHARED_FLUXES, ...AQUIFER_VARIABLES, ...surface.variables },
    state,
    fluxes: { ...pick(grid.fluxes, namesOf(SHARED_FLUXES)), ...plain.fluxes, ...surface.fluxes },
    flows: grid.flows,
    drains: plain.atNodes,
    ...inTurn(grid, surface, state, {
      eachDay: [growRice(grid), planDemand(grid)],
      eachStep: [
        ...surface.snow,
        holdPonds(grid),
        surface.canopy,
        infiltrate(grid),
        fillRootZone(grid),
        percolatePonds(grid),
        surface.evaporation,
        supplyPaddies(plain),
        delayRecharge(plain),
        flowUnderground,
        spillTanks(plain),
        runDrains(plain),
        settleWithDrains,
      ],
    }),
  };
}
