import type { Surface } from "../../surface/surface.js";
import type { BasinModel } from "../basin-model.js";
import type { Grid, Process } from "./grid.js";

/** A model's `start`: takes the parameters, empties the state, and starts the processes in their order. */
export function startInTurn(
  grid: Grid,
  state: BasinModel["state"],
  processes: readonly Pick<Process, "start">[],
): BasinModel["start"] {
  return (parameters) => {
    Object.assign(grid.parameters, parameters);
    for (const values of Object.values(state)) values.fill(0);
    for (const process of processes) process.start?.();
  };
}

/** Starts and steps the processes of a model that routes its own water. The weather comes before them all. */
export function inTurn(
  grid: Grid,
  { interpolation, precipitation, dailyWeather }: Surface,
  state: BasinModel["state"],
  { first = [], eachStep, ...own }: { first?: Pick<Process, "start">[]; eachDay: Process[]; eachStep: Process[] },
): Pick<BasinModel, "start" | "step"> {
  const { clock } = grid;
  const eachDay = [...dailyWeather, ...own.eachDay];
  return {
    start: startInTurn(grid, state, [interpolation, precipitation, ...first, ...eachDay, ...eachStep]),
    step() {
      precipitation.step(0);
      if (clock.minute === clock.midnight) for (const process of eachDay) process.step(0);
      for (const process of eachStep) process.step(0);
    },
  };
}
