import type { Values } from "../../core/parameter-spec.js";
import type { Process } from "../../core/part.js";
import { store, type Variables } from "../../core/variables.js";
import type { Frame } from "../../terrain/frame.js";
import type { DELAY_PARAMETERS } from "./parameters.js";

export const DELAY_STATE = {
  delay_1_mm: store("Delayed runoff, first stage", "Runoff held by the delay"),
  delay_2_mm: store("Delayed runoff, second stage", "Runoff held by the delay"),
  delay_3_mm: store("Delayed runoff, third stage", "Runoff held by the delay"),
} as const satisfies Variables;

export type DelayParameters = Values<typeof DELAY_PARAMETERS>;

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
  frame: Frame<object, DelayParameters>,
  lateralMm: Float64Array,
  stages: Float64Array[],
): Process {
  return {
    step() {
      const { count } = frame;
      const delaySteps = (frame.parameters.runoff_delay_d * frame.setup.routingSubsteps) / frame.stepDays;
      for (let stage = 0; stage < STAGES; stage++) {
        const heldMm = stages[stage];
        const steps = stageDelay(delaySteps, stage);
        // An unused stage is emptied once, in case a saved state had a longer delay.
        if (steps === 0 && frame.clock.minute !== frame.setup.period.start) return;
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

export function delayStages(state: Record<keyof typeof DELAY_STATE, Float64Array>): Float64Array[] {
  return [state.delay_1_mm, state.delay_2_mm, state.delay_3_mm];
}
