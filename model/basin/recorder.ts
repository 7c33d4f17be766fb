import { areaWeights } from "../core/balance.js";
import { allocate } from "../core/part.js";
import { stepCount } from "../core/steps.js";
import { DAYS_PER_YEAR, MINUTES_PER_DAY } from "../core/time.js";
import type { Variables } from "../core/variables.js";
import type { BasinModel, Setup } from "./basin-model.js";

interface Track {
  values: Float64Array;
  overTime: Float64Array;
  overCells: Float64Array;
}

/** Adds the values to their sums, and returns their mean. Four cells at a time take half as long. */
function tally(values: Float64Array, weights: Float64Array, sums: Float64Array): number {
  let mean = 0;
  let cell = 0;
  for (const end = values.length - 3; cell < end; cell += 4) {
    const a = values[cell];
    const b = values[cell + 1];
    const c = values[cell + 2];
    const d = values[cell + 3];
    mean += a * weights[cell] + b * weights[cell + 1] + (c * weights[cell + 2] + d * weights[cell + 3]);
    sums[cell] += a;
    sums[cell + 1] += b;
    sums[cell + 2] += c;
    sums[cell + 3] += d;
  }
  for (; cell < values.length; cell++) {
    mean += values[cell] * weights[cell];
    sums[cell] += values[cell];
  }
  return mean;
}

/** Reduces a run to each variable's basin mean at each step, and to its mean in each cell. */
export class Recorder {
  /** The variables recorded: all but the model's private memory. */
  variables: Variables = {};
  basinMeans: Record<string, Float64Array> = {};
  private cellSums: Record<string, Float64Array> = {};
  private tracks: Track[] = [];
  private readonly weights: Float64Array;

  constructor(private readonly setup: Setup) {
    this.weights = areaWeights(setup.cells);
  }

  record(model: BasinModel, step: number): void {
    if (step === 0) this.attach(model);
    for (const { values, overTime, overCells } of this.tracks) overTime[step] = tally(values, this.weights, overCells);
  }

  /** Fluxes in mm a year; all else as its mean. */
  cellMeans(): Record<string, Float64Array> {
    const steps = stepCount(this.setup);
    const years = (steps * this.setup.stepMinutes) / MINUTES_PER_DAY / DAYS_PER_YEAR;
    return Object.fromEntries(
      Object.entries(this.cellSums).map(([name, sums]) => [
        name,
        sums.map((sum) => sum / (this.variables[name].role === "flux" ? years : steps)),
      ]),
    );
  }

  private attach(model: BasinModel): void {
    this.variables = Object.fromEntries(Object.entries(model.variables).filter(([, { role }]) => role !== "memory"));
    const names = Object.keys(this.variables);
    this.basinMeans = allocate(names, stepCount(this.setup));
    this.cellSums = allocate(names, this.setup.cells.count);
    this.tracks = names.map((name) => ({
      values: model.state[name] ?? model.fluxes[name],
      overTime: this.basinMeans[name],
      overCells: this.cellSums[name],
    }));
  }
}
