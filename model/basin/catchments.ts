import { allocate } from "../core/part.js";
import { addYears, type Clock } from "../core/time.js";
import type { Cells } from "../terrain/cells.js";
import type { BasinModel, Setup } from "./basin-model.js";

/** The mean of `values` over all that drains through each cell. */
export function meansUpstream(
  { count, areaM2, upstreamAreaM2, downstream }: Cells,
  values: Float64Array,
): Float64Array {
  const sums = values.map((value, cell) => value * areaM2[cell]);
  for (let cell = 0; cell < count; cell++) if (downstream[cell] >= 0) sums[downstream[cell]] += sums[cell];
  return sums.map((sum, cell) => sum / upstreamAreaM2[cell]);
}

export interface CatchmentYear {
  /** The first step, and the first after it. */
  steps: [number, number];
  /** For each gauge cell: a flux's total, or anything else's mean. */
  values: Record<string, number>[];
}

/** Follows some fluxes above each gauge, in whole years from the period's start. Those that a model lacks are left out. */
export class CatchmentRecorder {
  readonly years: CatchmentYear[] = [];
  private readonly sums: Record<string, Float64Array>;
  private firstStep = 0;
  private yearEnd: number;

  constructor(
    private readonly setup: Setup,
    private readonly names: readonly string[],
  ) {
    this.sums = allocate(names, setup.cells.count);
    this.yearEnd = addYears(setup.period.start, 1);
  }

  record({ fluxes, variables }: BasinModel, clock: Clock, step: number): void {
    const { cells, gaugeCells, stepMinutes, period } = this.setup;
    for (const name of this.names) {
      const values = fluxes[name];
      const sums = this.sums[name];
      if (values) for (let cell = 0; cell < cells.count; cell++) sums[cell] += values[cell];
    }
    if (clock.minute + stepMinutes < this.yearEnd) return;
    const values = gaugeCells.map((): Record<string, number> => ({}));
    for (const name of this.names.filter((known) => known in fluxes)) {
      const means = meansUpstream(cells, this.sums[name]);
      const divisor = variables[name].role === "flux" ? 1 : step + 1 - this.firstStep;
      for (const [gauge, cell] of gaugeCells.entries()) values[gauge][name] = means[cell] / divisor;
      this.sums[name].fill(0);
    }
    this.years.push({ steps: [this.firstStep, step + 1], values });
    this.firstStep = step + 1;
    this.yearEnd = addYears(period.start, this.years.length + 1);
  }
}
