import type { Clock, Period, Season } from "../core/time.js";
import type { Variables } from "../core/variables.js";
import type { AquiferSetup } from "../land/aquifer/setup.js";
import type { NodeFlows } from "../land/aquifer/variables.js";
import type { Slopes } from "../land/hillslope/lumps.js";
import type { HruSetup } from "../land/hru/setup.js";
import type { CalendarPeriod } from "../land/paddy/calendar.js";
import type { Cells } from "../terrain/cells.js";
import type { Forcing } from "../weather/forcing.js";
import type { Interpolation } from "../weather/interpolation/settings.js";
import type { WindSetup } from "../weather/wind/setup.js";
import type { Pool } from "../works/flood/pool.js";
import type { FloodFlows } from "../works/flood/variables.js";
import type { WorksFlows } from "../works/irrigation/flows.js";
import type { Works } from "../works/irrigation/works.js";
import type { Methods, ModelName } from "./methods.js";
import type { Parameters } from "./parameters.js";

/** The parameters that can vary over the basin. A map has a value for each cell, and replaces the parameter. */
export const MAPPED_PARAMETERS = ["k_sl_mm_kd", "precipitation_factor"] as const;
export type ParameterMaps = Partial<Record<(typeof MAPPED_PARAMETERS)[number], Float64Array>>;

/** All that a simulation needs besides its parameters. It is plain data, so a worker can be sent a copy. */
export interface Setup {
  model: ModelName;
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
  interpolation?: Interpolation;
  wind?: WindSetup;
  parameterMaps?: ParameterMaps;
  /** When paddies are flooded and weirs take water. */
  riceSeason: Season;
  /** Whether paddies keep their outlets closed outside the season too. */
  pondsAllYear?: boolean;
  paddyCalendar?: readonly CalendarPeriod[];
  works?: Works;
  /** From upstream. */
  pools?: readonly Pool[];
  hru?: HruSetup;
  aquifer?: AquiferSetup;
  /** With a lump for each cell. */
  slopes?: Slopes;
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
  /** What passed each reservoir, weir and district in the last step. */
  flows: WorksFlows;
  floods?: FloodFlows;
  drains?: NodeFlows;
  /** Takes a set of parameters, and returns to the initial state. */
  start(parameters: Parameters): void;
  /** Simulates the step at which the clock stands. */
  step(): void;
}

export type CreateModel = (setup: Setup, clock: Clock) => BasinModel;
