import type { Fields } from "./part.js";
import { sum } from "./sums.js";
import { SUBSTANCES, type Substance, type Variables } from "./variables.js";

/**
 * A calendar year's water in mm over the basin: a value for each boundary flux, `storage_change_mm`, and `residual_mm`,
 * which is what came in, less what went out, less that change. Another substance has its own unit in place of mm.
 */
export interface YearBalance extends Record<string, number> {
  year: number;
}

export const MAX_RESIDUAL_MM = 1e-6;

/** The model made or lost water. This is a fault in the program, not in the input. */
export class BalanceError extends Error {}

interface Areas {
  areaM2: Float64Array;
}

export function areaWeights(cells: Areas): Float64Array {
  const totalM2 = sum(cells.areaM2);
  return cells.areaM2.map((areaM2) => areaM2 / totalM2);
}

/** Four cells at a time, so that the additions need not wait for each other. */
export function basinMean(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  let cell = 0;
  for (const end = values.length - 3; cell < end; cell += 4) {
    const pair = values[cell] * weights[cell] + values[cell + 1] * weights[cell + 1];
    sum += pair + (values[cell + 2] * weights[cell + 2] + values[cell + 3] * weights[cell + 3]);
  }
  for (; cell < values.length; cell++) sum += values[cell] * weights[cell];
  return sum;
}

export function substancesOf(variables: Variables): Substance[] {
  const stores = Object.values(variables).filter(({ role }) => role === "store");
  return (Object.keys(SUBSTANCES) as Substance[]).filter((name) =>
    stores.some(({ unit }) => unit === SUBSTANCES[name].unit),
  );
}

/** Books every flux of a substance that the model declares to cross the boundary, against every store that it declares. */
export class Balance {
  readonly years: YearBalance[] = [];
  private readonly weights: Float64Array;
  private readonly terms: { name: string; sign: number; values: Float64Array; total: number }[] = [];
  private readonly stores: { sign: number; values: Float64Array }[] = [];
  private opening: number;
  /** What a coupled program has added this year, if there is one. */
  private coupled?: number;

  constructor(
    { variables, state, fluxes }: Fields,
    cells: Areas,
    readonly substance: Substance,
  ) {
    this.weights = areaWeights(cells);
    for (const [name, spec] of Object.entries(variables)) {
      if (spec.unit !== SUBSTANCES[substance].unit) continue;
      if (spec.role === "store" || spec.role === "deficit")
        this.stores.push({ sign: spec.role === "store" ? 1 : -1, values: state[name] });
      if (spec.role === "flux" && spec.boundary)
        this.terms.push({ name, sign: spec.boundary === "in" ? 1 : -1, values: fluxes[name], total: 0 });
    }
    this.opening = this.storage();
  }

  /** Call it when a program may change the stores, and call its result when it has done so. */
  allowChanges(): () => void {
    const before = this.storage();
    return () => {
      this.coupled = (this.coupled ?? 0) + this.storage() - before;
    };
  }

  addStep(): void {
    for (const term of this.terms) term.total += basinMean(term.values, this.weights);
  }

  closeYear(year: number): void {
    const { unit, suffix } = SUBSTANCES[this.substance];
    const closing = this.storage();
    const change = closing - this.opening;
    const residual = this.terms.reduce((sum, term) => sum + term.sign * term.total, this.coupled ?? 0) - change;
    if (!(Math.abs(residual) < MAX_RESIDUAL_MM)) {
      throw new BalanceError(
        `The ${this.substance} balance of ${year} is off by ${residual} ${unit}. Please report this with the study.`,
      );
    }
    const totals = Object.fromEntries(this.terms.map(({ name, total }) => [name, total]));
    if (this.coupled !== undefined) totals[`coupled_${suffix}`] = this.coupled;
    this.coupled = undefined;
    this.years.push({ year, ...totals, [`storage_change_${suffix}`]: change, [`residual_${suffix}`]: residual });
    for (const term of this.terms) term.total = 0;
    this.opening = closing;
  }

  private storage(): number {
    return this.stores.reduce((sum, { sign, values }) => sum + sign * basinMean(values, this.weights), 0);
  }
}
