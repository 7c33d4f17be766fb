import type { BasinModel } from "../../basin/basin-model.js";
import { type Parameters, resolveParameters } from "../../basin/parameters.js";
import { InputError } from "../../core/errors.js";
import { IRRIGATED_PONDS } from "../../land/paddy/fields.js";
import type { Cells } from "../../terrain/cells.js";
import type { Works } from "../../works/irrigation/works.js";
import type { Start } from "../follow.js";
import { followLand, type Move, moveLand } from "../scenario/land-use.js";
import { shiftWeather } from "../scenario/shift.js";

/** What can differ from the published run, besides its parameters. */
export const LEVERS = {
  warming_c: { label: "Warming", unit: "°C", range: [-3, 6], step: 0.5, unchanged: 0 },
  precipitation_pct: { label: "Precipitation", unit: "%", range: [50, 150], step: 5, unchanged: 100 },
  capacity_pct: { label: "Reservoir capacity", unit: "%", range: [0, 300], step: 10, unchanged: 100 },
  abandoned_pct: { label: "Paddies abandoned", unit: "%", range: [0, 100], step: 5, unchanged: 0 },
} as const;
export type Lever = keyof typeof LEVERS;

export interface Change extends Partial<Record<Lever, number>> {
  parameters?: Partial<Parameters>;
}

export function applyChange({ setup, parameters, state }: Start, change: Change): Start {
  const [warmingC, precipitationPct, capacityPct, abandonedPct] = (Object.keys(LEVERS) as Lever[]).map((lever) =>
    settingOf(change, lever),
  );
  const [capacity, abandoned] = [capacityPct / 100, abandonedPct / 100];
  const moves = (["paddy", "rainfed_paddy"] as const).map(
    (from): Move => ({ from, to: "abandoned_paddy", share: abandoned }),
  );
  const setsEfficiency = change.parameters?.irrigation_efficiency !== undefined;
  return {
    setup: {
      ...setup,
      forcing: shiftWeather(setup.forcing, warmingC, precipitationPct),
      cells: moveLand(setup.cells, moves),
      works: setup.works && changeWorks(setup.works, capacity, moves, setsEfficiency),
    },
    parameters: resolveParameters({ ...parameters, ...change.parameters }),
    state: state && changeState(state, setup.cells, capacity, abandoned),
  };
}

export function settingOf(change: Change, lever: Lever): number {
  const { label, unit, range, unchanged } = LEVERS[lever];
  const value = change[lever] ?? unchanged;
  if (value >= range[0] && value <= range[1]) return value;
  throw new InputError(`${label} must be a number from ${range[0]} to ${range[1]} ${unit}.`);
}

/** A reservoir's rule curves grow with it. A changed efficiency replaces the districts' own. */
function changeWorks(works: Works, capacity: number, moves: readonly Move[], setsEfficiency: boolean): Works {
  return {
    ...works,
    reservoirs: works.reservoirs.map((reservoir) => ({
      ...reservoir,
      capacityM3: reservoir.capacityM3 * capacity,
      initialM3: reservoir.initialM3 * capacity,
      upperM3: reservoir.upperM3.map((m3) => m3 * capacity),
      reserveM3: reservoir.reserveM3.map((m3) => m3 * capacity),
      deadM3: (reservoir.deadM3 ?? 0) * capacity,
      levels: reservoir.levels?.map(([levelM, m3]) => [levelM, m3 * capacity]),
      rule: reservoir.rule && {
        ...reservoir.rule,
        targetM3: reservoir.rule.targetM3.map((m3) => m3 * capacity),
        floodM3: reservoir.rule.floodM3.map((m3) => m3 * capacity),
      },
    })),
    districts: works.districts.map((district) => ({
      ...followLand(district, moves),
      efficiency: setsEfficiency ? undefined : district.efficiency,
    })),
  };
}

/** Reservoirs start as full as they were, so a smaller one spills no false flood. Abandoned paddies keep their water. */
function changeState(
  published: BasinModel["state"],
  { landUse }: Cells,
  capacity: number,
  abandoned: number,
): BasinModel["state"] {
  const state = structuredClone(published);
  if (state.reservoir_mm) state.reservoir_mm = state.reservoir_mm.map((mm) => mm * capacity);
  if (!state.abandoned_pond_mm) return state;
  const { paddy, rainfed_paddy } = landUse;
  const ponds = IRRIGATED_PONDS.filter((name) => name in state);
  const holders = {
    ...Object.fromEntries(ponds.map((name) => [name, paddy])),
    canal_mm: paddy,
    returning_mm: paddy,
    rainfed_pond_mm: rainfed_paddy,
  };
  for (const [name, shares] of Object.entries(holders)) {
    shares.forEach((share, cell) => {
      const movedMm = share > 0 ? abandoned * state[name][cell] : 0;
      state[name][cell] -= movedMm;
      state.abandoned_pond_mm[cell] += movedMm;
    });
  }
  return state;
}
