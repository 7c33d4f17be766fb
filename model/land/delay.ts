import type { Grid, Process } from "../basin/old/grid.js";

const STAGES = 3;

/**
 * One stage's part of a delay, in steps. Up to three steps the stages fill in turn, which shifts a hydrograph with
 * the least smoothing. A longer delay is shared evenly, and acts as a cascade of linear stores.
 */
export function stageDelay(delaySteps: number, stage: number): number {
  return delaySteps > STAGES ? delaySteps / STAGES : Math.max(0, Math.min(1, delaySteps - stage));
}

/** Holds runoff back on its way into the channel, as the moving average of Yoshida's base model did (2.2.1.3). */
export function delayRunoff(
  grid: Grid,
  lateralMm = grid.shared.lateralMm,
  stages = [grid.state.delay_1_mm, grid.state.delay_2_mm, grid.state.delay_3_mm],
): Process {
  return {
    step() {
      const { count } = grid;
      const delaySteps = (grid.parameters.runoff_delay_d * grid.setup.routingSubsteps) / grid.stepDays;
      for (let stage = 0; stage < STAGES; stage++) {
        const heldMm = stages[stage];
        const steps = stageDelay(delaySteps, stage);
        // An unused stage is emptied once, in case a saved state had a longer delay.
        if (steps === 0 && grid.clock.minute !== grid.setup.period.start) return;
        const released = Math.min(1, 1 / steps);
        const passed = Math.max(0, 1 - steps);
        for (let cell = 0; cell < count; cell++) {
          const storedMm = heldMm[cell];
          const arrivingMm = lateralMm[cell];
          heldMm[cell] = storedMm * (1 - released) + arrivingMm * (1 - passed);
          lateralMm[cell] = storedMm * released + arrivingMm * passed;
        }
      }
    },
  };
}
