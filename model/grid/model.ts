import { intercept, transpire } from "../evaporation/actual.js";
import { allocateIntake, returnLosses } from "../irrigation/allocation.js";
import { planDemand } from "../irrigation/demand.js";
import { planReleases, watchWeirs } from "../irrigation/releases.js";
import { operateWorks } from "../irrigation/river-works.js";
import { growRice } from "../paddy/crop.js";
import { holdPonds, percolatePonds } from "../paddy/pond.js";
import { routeChannels } from "../routing/channels.js";
import { delayRunoff } from "../routing/delay.js";
import { routeHillslopes } from "../routing/hillslopes.js";
import type { BasinModel, Setup } from "../simulation/basin-model.js";
import { splitRainAndSnow } from "../snow/snowfall.js";
import { accumulateSnow, meltSnow } from "../snow/snowpack.js";
import { flowBetweenCells, passSlowStore, seepToChannels, settleWaterTable } from "../soil/groundwater.js";
import { infiltrate } from "../soil/infiltration.js";
import { fillRootZone } from "../soil/root-zone.js";
import { recharge } from "../soil/unsaturated-zone.js";
import type { Clock } from "../time.js";
import { estimateRadiation, estimateReferenceEt, spreadObservations } from "../weather/daily.js";
import { chooseInterpolation } from "../weather/interpolation/choose.js";
import { spreadPrecipitation } from "../weather/precipitation.js";
import { createGrid } from "./grid.js";
import { GRID_VARIABLES } from "./variables.js";

/** Yoshida's distributed water circulation model. */
export function createGridModel(setup: Setup, clock: Clock): BasinModel {
  const grid = createGrid(setup, clock);
  const interpolation = chooseInterpolation(grid);
  const precipitation = spreadPrecipitation(grid);
  const eachDay = [
    spreadObservations(grid),
    estimateRadiation(grid),
    estimateReferenceEt(grid),
    growRice(grid),
    planDemand(grid),
    planReleases(grid),
  ];
  const eachStep = [
    splitRainAndSnow(grid),
    accumulateSnow(grid),
    meltSnow(grid),
    holdPonds(grid),
    intercept(grid),
    infiltrate(grid),
    fillRootZone(grid),
    percolatePonds(grid),
    transpire(grid),
    recharge(grid),
    passSlowStore(grid),
    flowBetweenCells(grid),
    seepToChannels(grid),
    settleWaterTable(grid),
    returnLosses(grid),
  ];
  const works = operateWorks(grid);
  const eachSubstep = [routeHillslopes(grid), delayRunoff(grid), works, routeChannels(grid, works)];
  const afterRouting = [allocateIntake(grid), watchWeirs(grid)];

  return {
    variables: GRID_VARIABLES,
    state: grid.state,
    fluxes: grid.fluxes,
    flows: grid.flows,
    start(parameters) {
      Object.assign(grid.parameters, parameters);
      for (const values of Object.values(grid.state)) values.fill(0);
      for (const process of [interpolation, precipitation, ...eachDay, ...eachStep, ...eachSubstep, ...afterRouting])
        process.start?.();
    },
    step() {
      precipitation.step(0);
      if (clock.minute === clock.midnight) for (const process of eachDay) process.step(0);
      for (const process of eachStep) process.step(0);
      for (let substep = 0; substep < setup.routingSubsteps; substep++) {
        for (const process of eachSubstep) process.step(substep);
      }
      for (const process of afterRouting) process.step(0);
    },
  };
}
