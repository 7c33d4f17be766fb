import { allocate, type Fields, type Observer } from "../../core/part.js";
import { sum } from "../../core/sums.js";
import { daysIn, MINUTES_PER_DAY } from "../../core/time.js";
import { type Accounts, keepAccounts, type UnitBasin } from "./accounts.js";
import { hruOf, type UnitSetup } from "./land.js";
import { isCultivatedPaddy } from "./setup.js";

/** Followed day by day as means over the cultivated paddies: a flux's sum, and anything else at the day's end. */
export const PADDY_SERIES = [
  "ponded_share",
  "pond_mm",
  "leaf_area",
  "rain_mm",
  "irrigation_mm",
  "canal_return_mm",
  "evapotranspiration_mm",
  "pond_percolation_mm",
  "percolation_mm",
  "lateral_flow_mm",
  "baseflow_mm",
  "pond_overflow_mm",
  "surface_runoff_mm",
  "overflow_load_t_ha",
  "puddling_load_t_ha",
  "erosion_t_ha",
] as const;
/** Units percolate on different days, so the share of their area that does is counted before any mean is taken. */
export type PaddyDays = Record<(typeof PADDY_SERIES)[number] | "percolating_share", Float64Array>;

/** Less than this in a day is neither percolation nor rain. */
export const NOTABLE_MM = 1;

/** As in the thesis: from the pond into the soil, or without a pond, out of the soil downward and sideways. */
export function percolationTerms(method: UnitSetup["methods"]["paddy"]): (typeof PADDY_SERIES)[number][] {
  return method === "curve_number" ? ["percolation_mm", "lateral_flow_mm"] : ["pond_percolation_mm"];
}

export function paddyAreasM2(setup: UnitBasin): Map<number, number> {
  const { units, covers } = hruOf(setup);
  return new Map([...setup.cells.areaM2.entries()].filter(([unit]) => isCultivatedPaddy(covers[units[unit].cover])));
}

export function followPaddies(setup: UnitBasin): Pick<Observer, "onStep"> & { days: PaddyDays } {
  const days = allocate([...PADDY_SERIES, "percolating_share"], daysIn(setup.period));
  const areasM2 = paddyAreasM2(setup);
  const totalM2 = sum(areasM2.values());
  const units = [...areasM2.keys()];
  const weights = [...areasM2.values()].map((m2) => m2 / totalM2);
  const terms = percolationTerms(setup.methods.paddy);
  const sunkMm = new Float64Array(units.length);
  return {
    days,
    onStep({ state, fluxes, variables }, clock) {
      const day = (clock.midnight - setup.period.start) / MINUTES_PER_DAY;
      for (const name of PADDY_SERIES) {
        const values = state[name] ?? fluxes[name];
        let mean = variables[name].role === "flux" ? days[name][day] : 0;
        for (let i = 0; i < units.length; i++) mean += weights[i] * values[units[i]];
        days[name][day] = mean;
      }
      if (clock.minute === clock.midnight) sunkMm.fill(0);
      days.percolating_share[day] = 0;
      for (let i = 0; i < units.length; i++) {
        for (const name of terms) sunkMm[i] += fluxes[name][units[i]];
        if (sunkMm[i] >= NOTABLE_MM) days.percolating_share[day] += weights[i];
      }
    },
  };
}

export interface HruRecord {
  paddies: PaddyDays;
  accounts: Accounts;
  /** For each gauge cell, on each day. */
  nitrateKg?: Float64Array[];
}

/** What a run of the HRU model leaves beside the means of every model. */
export function createHruRecorder(setup: UnitBasin): Observer & { finish(): HruRecord } {
  const paddies = followPaddies(setup);
  let keeper: ReturnType<typeof keepAccounts>;
  let nitrateKg: Float64Array[] | undefined;
  return {
    onStart(model: Fields) {
      keeper = keepAccounts(setup, model);
      nitrateKg = model.fluxes.nitrate_kg && setup.gaugeCells.map(() => new Float64Array(daysIn(setup.period)));
    },
    onStep(model, clock, step) {
      paddies.onStep(model, clock, step);
      keeper.record();
      const day = (clock.midnight - setup.period.start) / MINUTES_PER_DAY;
      for (const [gauge, kg] of nitrateKg?.entries() ?? []) kg[day] += model.fluxes.nitrate_kg[setup.gaugeCells[gauge]];
    },
    finish: () => ({ paddies: paddies.days, accounts: keeper.close(), nitrateKg }),
  };
}
