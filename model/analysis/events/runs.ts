/** Yoshida 6.4.2: a daily run hands its state at the midnight before each storm to a run in short steps. */

import type { BasinModel, Setup } from "../../basin/basin-model.js";
import type { Parameters } from "../../basin/parameters.js";
import { type SavedState, saveState } from "../../basin/saved-state.js";
import { simulate } from "../../basin/simulate.js";
import { selectSetup } from "../../basin/subset.js";
import { allocate } from "../../core/part.js";
import { stepCount } from "../../core/steps.js";
import { MINUTES_PER_DAY, type Period, startOfDay } from "../../core/time.js";
import { totalAreaM2 } from "../../terrain/cells.js";
import { cellsAbove } from "../../terrain/subset.js";
import { createFalls } from "../snow/falls.js";

/** A catchment's rain is the mean of at most this many of its cells. */
const RAIN_CELLS = 40;

/** Stores at the step's end, in mm. */
export const STORES = {
  deficit_mm: "Ds, over the catchment",
  unsaturated_mm: "Su, over the catchment",
  paddy_deficit_mm: "Ds, over its cells with paddies",
  pond_mm: "On its cultivated paddies",
  abandoned_pond_mm: "On its abandoned paddies",
} as const;
export type CatchmentSeries = Record<keyof typeof STORES | "flow_m3s", Float64Array>;

export interface StormRuns {
  /** For each gauge cell, over the whole period. */
  daily: CatchmentSeries[];
  /** For each window and gauge cell. */
  windows: CatchmentSeries[][];
}

/** Corrected rain, without snow, above each gauge cell in each of the setup's steps. */
export function catchmentRainMm(setup: Setup, parameters: Parameters): Float64Array[] {
  return setup.gaugeCells.map((gauge) => {
    const above = cellsAbove(setup.cells, [gauge]);
    const sample = selectSetup(
      setup,
      above.filter((_, i) => i % Math.ceil(above.length / RAIN_CELLS) === 0),
    );
    const { snow, run } = createFalls(sample, parameters);
    const { areaM2 } = sample.cells;
    const totalM2 = totalAreaM2(sample.cells);
    const rainMm = new Float64Array(stepCount(setup));
    let step = 0;
    run(setup.period, () => {
      for (let cell = 0; cell < areaM2.length; cell++)
        rainMm[step] += (snow.fluxes.rain_mm[cell] * areaM2[cell]) / totalM2;
      step++;
    });
    return rainMm;
  });
}

/** The whole days that hold a stretch of time. */
export function wholeDays({ start, end }: Period): Period {
  return { start: startOfDay(start), end: startOfDay(end + MINUTES_PER_DAY - 1) };
}

function followCatchments(setup: Setup): { kept: CatchmentSeries[]; record(model: BasinModel, step: number): void } {
  const { cells, gaugeCells } = setup;
  const { paddy, rainfed_paddy, abandoned_paddy } = cells.landUse;
  const kept = gaugeCells.map(() =>
    allocate([...(Object.keys(STORES) as (keyof typeof STORES)[]), "flow_m3s"], stepCount(setup)),
  );
  const catchments = gaugeCells.map((gauge) => {
    const all = cellsAbove(cells, [gauge]);
    const withPaddies = all.filter((cell) => paddy[cell] + rainfed_paddy[cell] + abandoned_paddy[cell] > 0);
    const sum = (values: ArrayLike<number> | undefined, own = all): number => {
      let m3 = 0;
      for (const cell of own) m3 += (values?.[cell] ?? Number.NaN) * cells.areaM2[cell];
      return m3;
    };
    const ones = new Float64Array(cells.count).fill(1);
    const areasM2 = {
      all: sum(ones),
      paddyCells: sum(ones, withPaddies),
      cultivated: sum(paddy) + sum(rainfed_paddy),
      abandoned: sum(abandoned_paddy),
    };
    return { withPaddies, sum, areasM2 };
  });
  return {
    kept,
    record({ state, fluxes }, step) {
      for (const [gauge, { withPaddies, sum, areasM2 }] of catchments.entries()) {
        const series = kept[gauge];
        series.flow_m3s[step] = fluxes.discharge_m3s[gaugeCells[gauge]];
        series.deficit_mm[step] = sum(state.deficit_mm) / areasM2.all;
        series.unsaturated_mm[step] = sum(state.unsaturated_mm) / areasM2.all;
        series.paddy_deficit_mm[step] = sum(state.deficit_mm, withPaddies) / areasM2.paddyCells;
        series.pond_mm[step] =
          (sum(state.pond_mm, withPaddies) + sum(state.rainfed_pond_mm, withPaddies)) / areasM2.cultivated;
        series.abandoned_pond_mm[step] = sum(state.abandoned_pond_mm, withPaddies) / areasM2.abandoned;
      }
    },
  };
}

export interface StormPlan {
  setup: Setup;
  /** The same basin, with its rain in short steps. */
  fine: Pick<Setup, "forcing" | "stepMinutes" | "routingSubsteps">;
  parameters: Parameters;
  initialState?: SavedState;
  /** Whole days. */
  windows: Period[];
}

/** Both runs have the same parameters. The long one goes on from its own state, not from the short one's. */
export function runStorms(
  { setup, fine, parameters, initialState, windows }: StormPlan,
  onWindow?: () => void,
): StormRuns {
  const long = followCatchments(setup);
  const runs: StormRuns = { daily: long.kept, windows: [] };
  const startWindows = (model: BasinModel, minute: number): void => {
    for (const [index, period] of windows.entries()) {
      if (period.start !== minute) continue;
      const short = { ...setup, ...fine, period };
      const { kept, record } = followCatchments(short);
      simulate(short, parameters, {
        initialState: saveState(model.state, setup, parameters),
        onStep: (own, _, step) => record(own, step),
      });
      runs.windows[index] = kept;
      onWindow?.();
    }
  };
  simulate(setup, parameters, {
    initialState,
    onStart: (model) => startWindows(model, setup.period.start),
    onStep(model, clock, step) {
      long.record(model, step);
      startWindows(model, clock.minute + setup.stepMinutes);
    },
  });
  return runs;
}
