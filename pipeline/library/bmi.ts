/** A study behind the functions of the CSDMS Basic Model Interface 2.0 (Hutton et al. 2020), named in camel case. */
import { Coupling } from "../../model/basin/coupling.js";
import type { YearBalance } from "../../model/core/balance.js";
import { InputError } from "../../model/core/errors.js";
import { stepCount } from "../../model/core/steps.js";
import { formatDate, MINUTES_PER_DAY } from "../../model/core/time.js";
import { toUdunits } from "../results/netcdf.js";
import { OpenStudy } from "./study.js";
import type { OpenOptions, StudyKeys } from "./types.js";

/** Of a step. A time that a caller summed from fractions of a day may be off by this much. */
const TIME_TOLERANCE = 1e-6;

function copy(values: Float64Array, destination: Float64Array = new Float64Array(values.length)): Float64Array {
  if (destination.length !== values.length)
    throw new InputError(`The destination needs room for ${values.length} values, but has ${destination.length}.`);
  destination.set(values);
  return destination;
}

/** Every variable is a float64 at each cell, and the cells are the points of grid 0. */
export class Bmi {
  #started: Coupling | undefined;

  get #run(): Coupling {
    if (!this.#started) throw new InputError("No study is open. Call initialize first, and await it.");
    return this.#started;
  }

  /** Reads the study and warms it up. The arguments are those of `openStudy`. */
  async initialize(location: string, keys?: StudyKeys, options: OpenOptions = {}): Promise<void> {
    const { setup, parameters, initialState } = await new OpenStudy(location, keys, options).prepare();
    this.#started = new Coupling(setup, parameters, initialState);
  }

  update(): void {
    this.#run.advance();
  }

  updateUntil(time: number): void {
    const steps = time / this.getTimeStep();
    const last = Math.round(steps);
    if (!(Math.abs(steps - last) < TIME_TOLERANCE && last >= this.#run.step && last <= stepCount(this.#run.setup)))
      throw new InputError(
        `The time ${time} is not the end of a step from day ${this.getCurrentTime()} to day ${this.getEndTime()}.`,
      );
    while (this.#run.step < last) this.update();
  }

  finalize(): void {
    this.#started = undefined;
  }

  getComponentName(): string {
    return "suiden";
  }

  getInputVarNames(): string[] {
    return this.getOutputVarNames().filter((name) => this.#run.find(name).refusal);
  }

  getOutputVarNames(): string[] {
    return [...this.#run.quantities.keys()];
  }

  getInputItemCount(): number {
    return this.getInputVarNames().length;
  }

  getOutputItemCount(): number {
    return this.getOutputVarNames().length;
  }

  getVarGrid(name: string): number {
    return this.#run.find(name) && 0;
  }

  getVarType(name: string): string {
    return this.#run.find(name) && "float64";
  }

  getVarLocation(name: string): string {
    return this.#run.find(name) && "node";
  }

  getVarUnits(name: string): string {
    return toUdunits(this.#run.find(name).unit);
  }

  getVarItemsize(name: string): number {
    return this.#run.find(name).values.BYTES_PER_ELEMENT;
  }

  getVarNbytes(name: string): number {
    return this.#run.find(name).values.byteLength;
  }

  getTimeUnits(): string {
    return "d";
  }

  getStartTime(): number {
    return 0;
  }

  getTimeStep(): number {
    return this.#run.setup.stepMinutes / MINUTES_PER_DAY;
  }

  getCurrentTime(): number {
    return (this.#run.step * this.#run.setup.stepMinutes) / MINUTES_PER_DAY;
  }

  getEndTime(): number {
    const { start, end } = this.#run.setup.period;
    return (end - start) / MINUTES_PER_DAY;
  }

  /** Not in the standard: the day in which the next step lies, as YYYY-MM-DD. */
  getCurrentDate(): string {
    return formatDate(this.#run.setup.period.start + Math.floor(this.getCurrentTime()) * MINUTES_PER_DAY);
  }

  /** Not in the standard: each year's water balance, once the last step has been taken. */
  getBalance(): YearBalance[] {
    if (!this.#run.result) throw new InputError("The balance is known after the last step. Update until the end.");
    return structuredClone(this.#run.result.balance);
  }

  getValue(name: string, destination?: Float64Array): Float64Array {
    return copy(this.#run.find(name).values, destination);
  }

  /** The model's own array, which follows every step. Change it only through `setValue`, which checks the values. */
  getValuePtr(name: string): Readonly<Float64Array> {
    return this.#run.find(name).values;
  }

  getValueAtIndices(name: string, destination: Float64Array | undefined, cells: ArrayLike<number>): Float64Array {
    const { values } = this.#run.find(name);
    this.#run.checkCells(cells);
    return copy(
      Float64Array.from(cells, (cell) => values[cell]),
      destination,
    );
  }

  setValue(name: string, values: ArrayLike<number>): void {
    this.#run.set(name, [...this.#run.find(name).values.keys()], values);
  }

  setValueAtIndices(name: string, cells: ArrayLike<number>, values: ArrayLike<number>): void {
    this.#run.set(name, cells, values);
  }

  getGridType(grid: number): string {
    return this.#cells(grid) && "points";
  }

  getGridRank(grid: number): number {
    return this.#cells(grid) && 3;
  }

  getGridSize(grid: number): number {
    return this.#cells(grid).count;
  }

  getGridNodeCount(grid: number): number {
    return this.getGridSize(grid);
  }

  /** Longitude, in degrees. */
  getGridX(grid: number, destination?: Float64Array): Float64Array {
    return copy(this.#cells(grid).lon, destination);
  }

  /** Latitude, in degrees. */
  getGridY(grid: number, destination?: Float64Array): Float64Array {
    return copy(this.#cells(grid).lat, destination);
  }

  /** Height, in metres. */
  getGridZ(grid: number, destination?: Float64Array): Float64Array {
    return copy(this.#cells(grid).elevationM, destination);
  }

  #cells(grid: number): Coupling["setup"]["cells"] {
    if (grid !== 0) throw new InputError(`There is no grid ${grid}. Every variable lies on grid 0.`);
    return this.#run.setup.cells;
  }
}
