import type { Target } from "../../model/analysis/calibration/problem.js";
import type { Setup } from "../../model/basin/basin-model.js";
import type { ParameterName, Parameters } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import type { Fallback } from "../../model/weather/fallbacks.js";
import type { Study } from "../study/settings.js";
import type { BasinTerrain } from "./basin-terrain.js";
import type { ObservedFlow } from "./flow.js";
import type { AssembledForcing } from "./forcing.js";
import type { Records } from "./records.js";

export interface Gauge extends PlacedPoint, ObservedFlow {
  name: string;
}

/** A study with all its files read and checked: ready to simulate, once or many times. */
export interface Prepared {
  study: Study;
  setup: Setup;
  parameters: Parameters;
  initialState: SavedState | undefined;
  terrain: BasinTerrain;
  /** In the order of the setup's gauge cells. A study without gauges has its outlet. */
  gauges: Gauge[];
  weather: Records;
  flow: Records;
  /** The features' records, by the keys that give their files. Their flags and conflicts are listed with the others. */
  otherRecords: Record<string, Records>;
  /** The facilities' records that a calibration can fit. `cell` is one that the facility depends on. */
  operations: (Required<Pick<Target, "record" | "id" | "observed">> &
    Pick<Target, "spans"> & { cell: number; imposed: boolean })[];
  /** What drives the model with records of particular days, and the kind of observation that it holds, if any. */
  datedInputs: { name: string; kind?: "flow" }[];
  /** The parameters that the preparation depends on or replaces, and why a calibration must leave each alone. */
  held: Map<ParameterName, string>;
  /** The step of any runs that are finer than the study's own. */
  shortStepMinutes?: number;
  /** The corrected weather of `scenario.climate`. */
  climate?: AssembledForcing;
  fallbacks: Fallback[];
  warnings: string[];
  /** By path from the study's folder, in the order of the paths. */
  inputHashes: Map<string, string>;
}
