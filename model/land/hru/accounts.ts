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
const HELD_BY_WORKS = ["reservoir_mm", "flood_mm"];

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

export class AccountKeeper {
  private readonly totals: Record<string, Float64Array>;
  private readonly opening: Fields["state"];
  private readonly water: Ledger;
  private readonly followed: string[];

  /** Made before the first step. */
  constructor(
    private readonly setup: UnitBasin,
    private readonly model: Fields,
  ) {
    this.water = waterLedger(model);
    this.followed = [...new Set([this.water, LEDGERS.sediment].flatMap(fluxesOf))];
    this.totals = allocate(this.followed, setup.cells.count);
    this.opening = structuredClone(model.state);
  }

  record(): void {
    for (const name of this.followed) {
      const values = this.model.fluxes[name];
      const totals = this.totals[name];
      for (let unit = 0; unit < values.length; unit++) totals[unit] += values[unit];
    }
  }

  close(): Accounts {
    return {
      water: this.closeLedger(this.water, 1, 60 * this.setup.stepMinutes),
      sediment: this.closeLedger(LEDGERS.sediment, HA_PER_1000_M2, 1),
    };
  }

  /** The scales turn an amount times thousands of m², and what passes a reach's end, into m³ or t. */
  private closeLedger(
    { unit, gains, losses, reach }: Ledger,
    areaScale: number,
    passedScale: number,
  ): Accounts["water"] {
    const { areaM2 } = this.setup.cells;
    const { reaches } = hruOf(this.setup);
    const { state, variables } = this.model;
    const sumOf = (names: readonly string[], value: (name: string, cell: number) => number): Float64Array =>
      areaM2.map((_, cell) => names.reduce((sum, name) => sum + value(name, cell), 0));
    const total = (names: readonly string[]): Float64Array => sumOf(names, (name, cell) => this.totals[name][cell]);
    const change = (names: readonly string[]): Float64Array =>
      sumOf(names, (name, cell) => state[name][cell] - this.opening[name][cell]);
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
      const passed = passedScale * this.totals[reach.passed][cell];
      lost[index] += passed;
      if (next >= 0) gained[next] += passed;
    }
    return {
      units: account(total(gains), total(losses), change(stores)),
      reaches: account(gained, lost, byReach(change(reach.stores))),
    };
  }
}
