import type { Setup } from "../../basin/basin-model.js";
import { createGrid, type Grid } from "../../basin/old/grid.js";
import { runProcesses } from "../../basin/old/schedule.js";
import type { Parameters } from "../../basin/parameters.js";
import { Clock, type Period } from "../../core/time.js";
import { splitRainAndSnow } from "../../surface/snow/snowfall.js";
import { createSurface } from "../../surface/surface.js";

/** A model's weather, rain and snowfall without the rest of it. They have no memory, so any days can be run. */
export function createFalls(
  setup: Setup,
  parameters: Parameters,
): { grid: Grid; run(period: Period, onStep: () => void): void } {
  const grid = createGrid(setup, new Clock());
  const model = runProcesses(grid, createSurface(grid), {
    variables: {},
    state: grid.state,
    fluxes: grid.fluxes,
    eachDay: [],
    eachStep: [splitRainAndSnow(grid)],
    eachSubstep: [],
    afterRouting: [],
  });
  model.start(parameters);
  return {
    grid,
    run({ start, end }, onStep) {
      for (let minute = start; minute < end; minute += setup.stepMinutes) {
        grid.clock.moveTo(minute);
        model.step();
        onStep();
      }
    },
  };
}
