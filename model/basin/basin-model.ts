import type { Fields, Part } from "../core/part.js";
import type { Timing } from "../core/steps.js";
import type { PlainSetup } from "../land/aquifer/plain.js";
import type { NodeFlows } from "../land/aquifer/variables.js";
import type { SlopeSetup } from "../land/hillslope/model.js";
import type { UnitSetup } from "../land/hru/land.js";
import type { PaddySetup } from "../land/paddy/paddies.js";
import type { SnowSetup } from "../surface/snow/snow.js";
import type { WeatherSetup } from "../weather/cells/cell-weather.js";
import type { FloodSetup } from "../works/flood/inundation.js";
import type { FloodFlows } from "../works/flood/variables.js";
import type { WorksFlows } from "../works/irrigation/flows.js";
import type { Works } from "../works/irrigation/works.js";
import type { Methods, ModelName } from "./methods.js";
import type { Parameters } from "./parameters.js";

/** All that a simulation needs besides its parameters. It is plain data, so a worker can be sent a copy. */
export interface Setup
  extends Timing,
    WeatherSetup,
    SnowSetup,
    PaddySetup,
    UnitSetup,
    SlopeSetup,
    PlainSetup,
    FloodSetup {
  model: ModelName;
  methods: Methods;
  works?: Works;
  /** How often the period's first year is run before it, unreported. */
  warmupYears: number;
  /** The cells whose discharge is kept. */
  gaugeCells: readonly number[];
}

/** What loading, scoring, calibration and restart know of a basin: all its parts' variables, by name. */
export interface BasinModel extends Fields, Required<Pick<Part, "holds" | "inputs">> {
  /** What passed each reservoir, weir and district in the last step. */
  flows: WorksFlows;
  floods?: FloodFlows;
  drains?: NodeFlows;
  /** Takes a set of parameters, and returns to the initial state. */
  start(parameters: Parameters): void;
  /** Simulates the step at which the clock stands. */
  step(): void;
}
