import { type Cells, totalAreaM2 } from "../terrain/cells.js";
import type { BasinModel } from "./basin-model.js";

/** A calendar year's water in mm over the basin: a value for each boundary flux, and the two below. */
export interface YearBalance extends Record<string, number> {
  year: number;
  storage_change_mm: number;
  /** What came in, less what went out, less the change in storage. Each is summed on its own. */
  residual_mm: number;
}

export const MAX_RESIDUAL_MM = 1e-6;

/** The model made or lost water. This is a fault in the program, not in the input. */
export class BalanceError extends Error {}

export function areaWeights(cells: Cells): Float64Array {
  const totalM2 = totalAreaM2(cells);
  return cells.areaM2.map((areaM2) => areaM2 / totalM2);
}

export function basinMean(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let cell = 0; cell < values.length; cell++) sum += values[cell] * weights[cell];
  return sum;
}

/** Books every flux that the model declares to cross the boundary, against every store that it declares. */
export class WaterBalance {
  readonly years: YearBalance[] = [];
  private readonly weights: Float64Array;
  private readonly terms: { name: string; sign: number; values: Float64Array; totalMm: number }[] = [];
  private openingMm: number;

  constructor(
    private readonly model: BasinModel,
    cells: Cells,
  ) {
    this.weights = areaWeights(cells);
    for (const [name, spec] of Object.entries(model.variables)) {
      if (spec.role !== "flux" || !spec.boundary) continue;
      this.terms.push({ name, sign: spec.boundary === "in" ? 1 : -1, values: model.fluxes[name], totalMm: 0 });
    }
    this.openingMm = this.storageMm();
  }

  addStep(): void {
    for (const term of this.terms) term.totalMm += basinMean(term.values, this.weights);
  }

  closeYear(year: number): void {
    const closingMm = this.storageMm();
    const changeMm = closingMm - this.openingMm;
    const residualMm = this.terms.reduce((sum, term) => sum + term.sign * term.totalMm, 0) - changeMm;
    if (!(Math.abs(residualMm) < MAX_RESIDUAL_MM)) {
      throw new BalanceError(
        `The water balance of ${year} is off by ${residualMm} mm. Please report this with the study.`,
      );
    }
    const totals = Object.fromEntries(this.terms.map(({ name, totalMm }) => [name, totalMm]));
    this.years.push({ year, ...totals, storage_change_mm: changeMm, residual_mm: residualMm });
    for (const term of this.terms) term.totalMm = 0;
    this.openingMm = closingMm;
  }

  private storageMm(): number {
    let sum = 0;
    for (const [name, { role }] of Object.entries(this.model.variables)) {
      if (role === "store") sum += basinMean(this.model.state[name], this.weights);
      if (role === "deficit") sum -= basinMean(this.model.state[name], this.weights);
    }
    return sum;
  }
}
