/** The balances of water and sediment of each unit and each reach, over a run. Every term is summed on its own. */

import { allocate, type Fields } from "../../core/part.js";
import type { Timing } from "../../core/steps.js";
import type { Cells } from "../../terrain/cells.js";
import { hruOf, type UnitSetup } from "./land.js";
import { HA_PER_1000_M2 } from "./sediment.js";

const LEDGERS = {
  water: {
    unit: "mm",
    gains: [
      "precipitation_mm",
      "precipitation_correction_mm",
      "transfer_in_mm",
      "stream_intake_mm",
      "bed_seepage_mm",
      "pond_inflow_mm",
    ],
    losses: ["evapotranspiration_mm", "groundwater_outflow_mm", "water_yield_mm"],
    reach: {
      stores: ["channel_mm"],
      gains: ["water_yield_mm"],
      caught: "pond_inflow_mm",
      losses: ["stream_intake_mm", "bed_seepage_mm"],
      passed: "discharge_m3s",
    },
  },
  sediment: {
    unit: "t/ha",
    gains: ["erosion_t_ha", "overflow_load_t_ha", "puddling_load_t_ha", "pond_sediment_t_ha"],
    losses: ["trapped_sediment_t_ha", "sediment_yield_t_ha"],
    reach: {
      stores: ["channel_sediment_t_ha", "bed_sediment_t_ha"],
      gains: ["sediment_yield_t_ha", "channel_erosion_t_ha"],
      caught: "pond_sediment_t_ha",
      losses: ["withdrawn_sediment_t_ha"],
      passed: "sediment_t",
    },
  },
};
type Ledger = (typeof LEDGERS)["water"];

/** These lie beyond a reach's end, so they are in neither its ledger nor a unit's. */
const HELD_BY_WORKS = ["reservoir_mm", "farm_pond_mm", "flood_mm"];

/** By unit in mm or t/ha, or by reach in m³ or t. */
export type Account = Record<"in" | "out" | "storage_change" | "residual", Float64Array>;
export type Accounts = Record<keyof typeof LEDGERS, Record<"units" | "reaches", Account>>;

/** With works, what crosses the basin's boundary is no longer what the units are handed, and reaches end at the works. */
function waterLedger({ fluxes }: Fields): Ledger {
  const { gains, reach } = LEDGERS.water;
  return {
    ...LEDGERS.water,
    gains: gains.map((name) => (name === "transfer_in_mm" && fluxes.canal_supply_mm ? "canal_supply_mm" : name)),
    reach: { ...reach, losses: [...reach.losses, ...(fluxes.works_retained_mm ? ["works_retained_mm"] : [])] },
  };
}

function fluxesOf({ gains, losses, reach }: Ledger): string[] {
  return [...gains, ...losses, ...reach.gains, ...reach.losses, reach.passed];
}

function account(gained: Float64Array, lost: Float64Array, change: Float64Array): Account {
  return {
    in: gained,
    out: lost,
    storage_change: change,
    residual: gained.map((amount, i) => amount - lost[i] - change[i]),
  };
}

export type UnitBasin = UnitSetup & Timing & { cells: Cells; gaugeCells: readonly number[] };

/** Call it before the first step, and `record` after each. */
export function keepAccounts(setup: UnitBasin, model: Fields): { record(): void; close(): Accounts } {
  const { areaM2 } = setup.cells;
  const { reaches } = hruOf(setup);
  const { state, variables } = model;
  const water = waterLedger(model);
  const followed = [...new Set([water, LEDGERS.sediment].flatMap(fluxesOf))];
  const totals = allocate(followed, setup.cells.count);
  const opening = structuredClone(state);

  /** The scales turn an amount times thousands of m², and what passes a reach's end, into m³ or t. */
  function closeLedger(
    { unit, gains, losses, reach }: Ledger,
    areaScale: number,
    passedScale: number,
  ): Accounts["water"] {
    const sumOf = (names: readonly string[], value: (name: string, cell: number) => number): Float64Array =>
      areaM2.map((_, cell) => names.reduce((sum, name) => sum + value(name, cell), 0));
    const total = (names: readonly string[]): Float64Array => sumOf(names, (name, cell) => totals[name][cell]);
    const change = (names: readonly string[]): Float64Array =>
      sumOf(names, (name, cell) => state[name][cell] - opening[name][cell]);
    const byReach = (values: Float64Array): Float64Array =>
      Float64Array.from(reaches, ({ first, cell }) =>
        values
          .subarray(first, cell + 1)
          .reduce((sum, value, i) => sum + (value * areaScale * areaM2[first + i]) / 1000, 0),
      );
    const elsewhere = [...reach.stores, ...HELD_BY_WORKS];
    const stores = Object.keys(state).filter(
      (name) => variables[name].role === "store" && variables[name].unit === unit && !elsewhere.includes(name),
    );

    const caught = byReach(total([reach.caught]));
    const gained = byReach(total(reach.gains)).map((amount, index) => amount - caught[index]);
    const lost = byReach(total(reach.losses));
    for (const [index, { cell, next }] of reaches.entries()) {
      const passed = passedScale * totals[reach.passed][cell];
      lost[index] += passed;
      if (next >= 0) gained[next] += passed;
    }
    return {
      units: account(total(gains), total(losses), change(stores)),
      reaches: account(gained, lost, byReach(change(reach.stores))),
    };
  }

  return {
    record() {
      for (const name of followed) {
        const values = model.fluxes[name];
        const sums = totals[name];
        for (let unit = 0; unit < values.length; unit++) sums[unit] += values[unit];
      }
    },
    close: () => ({
      water: closeLedger(water, 1, 60 * setup.stepMinutes),
      sediment: closeLedger(LEDGERS.sediment, HA_PER_1000_M2, 1),
    }),
  };
}
