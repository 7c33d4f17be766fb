import type { Methods } from "../registry/methods.js";
import type { Parameters } from "../registry/parameters.js";
import type { Variables } from "../registry/variables.js";
import type { Cells } from "../terrain/cells.js";
import type { Clock, Period } from "../time.js";
import type { Forcing } from "../weather/forcing.js";

/** All that a simulation needs besides its parameters. It is plain data, so a worker can be sent a copy. */
export interface Setup {
  model: "grid";
  cells: Cells;
  forcing: Forcing;
  /** Whole days. */
  period: Period;
  /** How often the period's first year is run before it, unreported. */
  warmupYears: number;
  /** A divisor of a day. */
  stepMinutes: number;
  routingSubsteps: number;
  methods: Methods;
  /** When rice is in the field, as days of a common year. */
  riceSeason: { first: number; last: number };
  /** The cells whose discharge is kept. */
  gaugeCells: readonly number[];
}

/** What loading, scoring, calibration and restart know of a basin model. Arrays have a value for each cell. */
export interface BasinModel {
  variables: Variables;
  /** What is carried from step to step. */
  state: Record<string, Float64Array>;
  /** What the last step computed. */
  fluxes: Record<string, Float64Array> & { discharge_m3s: Float64Array };
  /** Takes a set of parameters, and returns to the initial state. */
  start(parameters: Parameters): void;
  /** Simulates the step at which the clock stands. */
  step(): void;
}

export type CreateModel = (setup: Setup, clock: Clock) => BasinModel;
