import { InputError } from "../core/errors.js";
import { formatDate } from "../core/time.js";
import { type HruSetup, isCultivatedPaddy } from "../land/hru/setup.js";
import { districtOfCells, NO_WORKS } from "../works/irrigation/works.js";
import type { BasinModel, Setup } from "./basin-model.js";
import type { Parameters } from "./parameters.js";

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

/** A state need not give these. They then start empty, and at a density of 0 a pack takes that of a new one. */
const OPTIONAL = ["snow_density_kgm3", "abandoned_pond_mm", "flood_mm", "flooded"];

function storedValues(saved: SavedState, name: string): number[] | undefined {
  return saved.values[name] ?? (OPTIONAL.includes(name) ? saved.area_m2.map(() => 0) : undefined);
}

export function storedState(saved: SavedState, names: readonly string[]): BasinModel["state"] {
  return Object.fromEntries(names.map((name) => [name, Float64Array.from(storedValues(saved, name) ?? [])]));
}

export function checkStateFits(saved: SavedState, setup: Setup, names: readonly string[]): void {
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
  for (const name of names) {
    const stored = storedValues(saved, name);
    const lowest = /^(own|signed)_/.test(name) ? Number.NEGATIVE_INFINITY : 0;
    if (stored?.length !== count || !stored.every((value) => value >= lowest && Number.isFinite(value)))
      throw new InputError(`initial_state has no valid ${name} for each cell. Save it again from a run of this study.`);
  }
  if (setup.hru) checkUnitsFit(saved, setup.hru);
  else checkWorksFit(saved, setup);
}

/** Water in a reservoir, canal, pond or flood that this study lacks would lie there for ever. */
function checkWorksFit({ values }: SavedState, { cells, works = NO_WORKS, pools = [], aquifer }: Setup): void {
  const { paddy, rainfed_paddy, abandoned_paddy } = cells.landUse;
  const districtOf = districtOfCells(cells.count, works.districts);
  const holders: Record<string, [string, (cell: number) => boolean]> = {
    reservoir_mm: ["a reservoir", (cell) => works.reservoirs.some((reservoir) => reservoir.cell === cell)],
    canal_mm: ["a district", (cell) => paddy[cell] > 0 || districtOf[cell] >= 0],
    pond_mm: ["irrigated paddies", (cell) => paddy[cell] > 0],
    rainfed_pond_mm: ["rain-fed paddies", (cell) => rainfed_paddy[cell] > 0],
    abandoned_pond_mm: ["abandoned paddies", (cell) => abandoned_paddy[cell] > 0],
    channel_mm: ["a drain", (cell) => aquifer?.nodes.some(({ host, reach }) => host === cell && reach) ?? true],
    flood_mm: ["a flood point", (cell) => pools.some((pool) => pool.cell === cell)],
  };
  for (const [name, [holder, exists]] of Object.entries(holders)) {
    const cell = values[name]?.findIndex((mm, index) => mm > 0 && !exists(index)) ?? -1;
    if (cell >= 0)
      throw new InputError(
        `initial_state has water in ${holder} in cell ${cell}, where this study has none. Use the land use and facilities that it was saved with, or a warm-up.`,
      );
  }
}

/** Likewise water in a layer or a pond that a unit lacks. */
function checkUnitsFit({ values }: SavedState, { units, soils, covers }: HruSetup): void {
  const unit = units.findIndex(({ soil, cover, pond }, index) => {
    const lacking = [
      `soil_${pond ? 1 : soils[soil].layers.length + 1}_mm`,
      ...(pond ? [] : ["open_water_mm"]),
      ...(isCultivatedPaddy(covers[cover]) ? [] : ["pond_mm"]),
      ...(covers[cover].landUse === "paddy" ? [] : ["canal_mm"]),
    ];
    return lacking.some((name) => values[name]?.[index] > 0);
  });
  if (unit >= 0)
    throw new InputError(
      `initial_state has water in a soil layer or a pond that unit ${unit} lacks. Use the soils and covers that it was saved with, or a warm-up.`,
    );
}

export function restoreState(model: BasinModel, setup: Setup, saved: SavedState): void {
  checkStateFits(saved, setup, Object.keys(model.state));
  for (const [name, values] of Object.entries(model.state)) values.set(storedValues(saved, name) ?? []);
}
