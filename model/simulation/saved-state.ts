import { InputError } from "../errors.js";
import { formatDate } from "../time.js";
import type { BasinModel, Setup } from "./basin-model.js";

export const STATE_VERSION = 1;

/** A model's state at a midnight, as plain JSON, which keeps every digit. */
export interface SavedState {
  format: "suiden-state";
  version: number;
  model: string;
  /** The day that a run from this state starts with. */
  date: string;
  /** Identifies the cells. */
  area_m2: number[];
  values: Record<string, number[]>;
}

export function saveState(state: BasinModel["state"], setup: Setup): SavedState {
  return {
    format: "suiden-state",
    version: STATE_VERSION,
    model: setup.model,
    date: formatDate(setup.period.end),
    area_m2: Array.from(setup.cells.areaM2),
    values: Object.fromEntries(Object.entries(state).map(([name, values]) => [name, Array.from(values)])),
  };
}

export function checkStateFits(saved: SavedState, setup: Setup): void {
  const { count, areaM2 } = setup.cells;
  if (saved.model !== setup.model)
    throw new InputError(`The saved state is of the ${saved.model} model, not ${setup.model}.`);
  if (saved.area_m2.length !== count || saved.area_m2.some((area, cell) => Math.abs(area / areaM2[cell] - 1) > 1e-6)) {
    throw new InputError(
      `The saved state has other cells (${saved.area_m2.length}) than this basin (${count}). Use the terrain and gauges that it was saved with.`,
    );
  }
}

export function restoreState(model: BasinModel, setup: Setup, saved: SavedState): void {
  checkStateFits(saved, setup);
  for (const [name, values] of Object.entries(model.state)) {
    const stored = saved.values[name];
    if (stored?.length !== values.length || !stored.every((value) => value >= 0 && Number.isFinite(value))) {
      throw new InputError(
        `The saved state has no valid ${name} for each cell. Save it again from a run of this study.`,
      );
    }
    values.set(stored);
  }
}
