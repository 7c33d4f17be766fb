import type { Setup } from "../../model/basin/basin-model.js";
import type { Parameters } from "../../model/basin/parameters.js";
import type { SavedState } from "../../model/basin/saved-state.js";
import type { PlacedPoint } from "../../model/terrain/terrain.js";
import type { Fallback } from "../../model/weather/fallbacks.js";
import type { Floods } from "../floods/prepare.js";
import type { Irrigation } from "../irrigation/link.js";
import type { Snow } from "../snow/maps.js";
import type { StormRecords } from "../storms/prepare.js";
import type { Study } from "../study/study.js";
import type { BasinTerrain } from "./basin-terrain.js";
import type { SnowSurvey } from "./comparisons.js";
import type { ObservedFlow } from "./flow.js";
import type { AssembledForcing } from "./forcing.js";
import type { Ground } from "./ground.js";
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
  irrigation: Irrigation | undefined;
  /** In the order of the setup's gauge cells. A study without gauges has its outlet. */
  gauges: Gauge[];
  weather: Records;
  flow: Records;
  reservoirRecords: Records;
  snowSurveys: SnowSurvey[];
  snow: Snow;
  floods?: Floods;
  stormRecords?: StormRecords;
  indexShares?: Ground["indexShares"];
  /** The corrected weather of `scenario.climate`. */
  climate?: AssembledForcing;
  fallbacks: Fallback[];
  warnings: string[];
  /** By path from the study's folder, in the order of the paths. */
  inputHashes: Map<string, string>;
}
