import { routeChannels } from "../../river/channels.js";
import type { Surface } from "../../surface/surface.js";
import { inundate } from "../../works/flood/inundation.js";
import { FLOOD_STATE } from "../../works/flood/variables.js";
import type { RiverWorks } from "../../works/irrigation/river-works.js";
import type { BasinModel } from "../basin-model.js";
import type { Grid, Process } from "./grid.js";
import { startInTurn } from "./in-turn.js";

/** A model's variables, and its processes in their order. The weather comes before them all. */
export interface Schedule extends Pick<BasinModel, "variables" | "state" | "fluxes"> {
  eachDay: Process[];
  eachStep: Process[];
  /** What brings water to the channels. They are routed next, through any `works` and flood points. */
  eachSubstep: Process[];
  works?: RiverWorks;
  afterRouting: Process[];
}

export function runProcesses(grid: Grid, surface: Surface, schedule: Schedule): BasinModel {
  const { clock, setup } = grid;
  const { interpolation, precipitation } = surface;
  const { eachStep, afterRouting } = schedule;
  const floods = setup.pools?.length ? inundate(grid, setup.pools, schedule.works) : undefined;
  const inTheWay = floods ?? schedule.works;
  const eachSubstep = [...schedule.eachSubstep, ...(inTheWay ? [inTheWay] : []), routeChannels(grid, inTheWay)];
  const state = { ...schedule.state, ...floods?.state };
  const eachDay = [...surface.dailyWeather, ...schedule.eachDay];
  return {
    variables: { ...schedule.variables, ...surface.variables, ...(floods && FLOOD_STATE) },
    state,
    fluxes: { ...schedule.fluxes, ...surface.fluxes },
    flows: grid.flows,
    floods: floods?.flows,
    start: startInTurn(grid, state, [
      interpolation,
      precipitation,
      ...eachDay,
      ...eachStep,
      ...eachSubstep,
      ...afterRouting,
    ]),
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
