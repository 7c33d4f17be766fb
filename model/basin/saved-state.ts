import { InputError } from "../core/errors.js";
import { Clock, formatDate } from "../core/time.js";
import { type MemorySpec, type StoreSpec, SUBSTANCES } from "../core/variables.js";
import { assembleBasin } from "./assemble.js";
import type { BasinModel, Setup } from "./basin-model.js";
import type { Parameters } from "./parameters.js";
import { SIMULATED } from "./simulated.js";

export const STATE_VERSION = 1;

/** A model's state at a midnight, as plain JSON, which keeps every digit. */
export interface SavedState {
  format: "suiden-state";
  version: number;
  model: string;
  methods: Record<string, string>;
  parameters: Record<string, number>;
  /** So that a later run need not fit them again, on years that it may lack. */
  parameter_maps?: Record<string, number[]>;
  /** The day that a run from this state starts with. */
  date: string;
  /** Identifies the cells. */
  area_m2: number[];
  values: Record<string, number[]>;
}

export function saveState(state: BasinModel["state"], setup: Setup, parameters: Parameters): SavedState {
  return {
    format: "suiden-state",
    version: STATE_VERSION,
    model: setup.model,
    methods: { ...setup.methods },
    parameters: { ...parameters },
    parameter_maps:
      setup.parameterMaps &&
      Object.fromEntries(Object.entries(setup.parameterMaps).map(([name, values]) => [name, Array.from(values)])),
    date: formatDate(setup.period.end),
    area_m2: Array.from(setup.cells.areaM2),
    values: Object.fromEntries(Object.entries(state).map(([name, values]) => [name, Array.from(values)])),
  };
}

function carried(name: string): StoreSpec | MemorySpec | undefined {
  const spec = Object.hasOwn(SIMULATED, name) ? SIMULATED[name] : undefined;
  return spec?.role === "flux" || spec?.role === "diagnostic" ? undefined : spec;
}

function storedValues(saved: SavedState, name: string): number[] | undefined {
  return saved.values[name] ?? (carried(name)?.optional ? saved.area_m2.map(() => 0) : undefined);
}

export function storedState(saved: SavedState, names: readonly string[]): BasinModel["state"] {
  return Object.fromEntries(names.map((name) => [name, Float64Array.from(storedValues(saved, name) ?? [])]));
}

export function checkStateFits(saved: SavedState, setup: Setup, model = assembleBasin(setup, new Clock())): void {
  const { count, areaM2 } = setup.cells;
  if (saved.model !== setup.model)
    throw new InputError(`The saved state is of the ${saved.model} model, not ${setup.model}.`);
  if (saved.area_m2.length !== count || saved.area_m2.some((area, cell) => Math.abs(area / areaM2[cell] - 1) > 1e-6)) {
    throw new InputError(
      `The saved state has other cells (${saved.area_m2.length}) than this basin (${count}). Use the terrain and gauges that it was saved with.`,
    );
  }
  if (saved.methods.soil !== setup.methods.soil)
    throw new InputError(
      `initial_state was saved with methods.soil: ${saved.methods.soil}, whose stores do not suit ${setup.methods.soil}. Use that method, or a warm-up.`,
    );
  const [savedHeat, heat] = [saved.methods, setup.methods].map((methods) => methods.heat_balance ?? "single_layer");
  if (savedHeat !== heat)
    throw new InputError(
      `initial_state was saved with methods.heat_balance: ${savedHeat}, whose canopy does not suit ${heat}. Use that method, or a warm-up.`,
    );
  for (const name of Object.keys(model.state)) {
    const stored = storedValues(saved, name);
    const lowest = carried(name)?.signed ? Number.NEGATIVE_INFINITY : 0;
    if (stored?.length !== count || !stored.every((value) => value >= lowest && Number.isFinite(value)))
      throw new InputError(`initial_state has no valid ${name} for each cell. Save it again from a run of this study.`);
  }
  checkHolders(saved, model);
}

/** Water in a store that this basin lacks would lie there for ever, or vanish. */
function checkHolders({ values }: SavedState, { state, holds }: BasinModel): void {
  for (const [name, stored] of Object.entries(values)) {
    const spec = carried(name);
    if (spec?.role !== "store" || spec.unit !== SUBSTANCES.water.unit) continue;
    const cell = stored.findIndex((mm, index) => mm > 0 && !(name in state && (holds[name]?.(index) ?? true)));
    if (cell >= 0)
      throw new InputError(
        `initial_state has water in ${spec.holder ?? name} in cell ${cell}, where this study has none. Use the land use, soils and facilities that it was saved with, or a warm-up.`,
      );
  }
}

export function restoreState(model: BasinModel, setup: Setup, saved: SavedState): void {
  checkStateFits(saved, setup, model);
  for (const [name, values] of Object.entries(model.state)) values.set(storedValues(saved, name) ?? []);
}
