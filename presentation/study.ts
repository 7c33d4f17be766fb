/** The shapes in which a run's results pass from the pipeline to the pages. */

import type { Metric } from "../model/analysis/scores.js";
import type { Methods, ModelName, Structure } from "../model/basin/methods.js";
import type { ParameterName, Parameters } from "../model/basin/parameters.js";
import type { YearBalance } from "../model/core/balance.js";
import type { LandUse } from "../model/terrain/cells.js";
import type { LonLat } from "../model/terrain/geo/earth.js";
import type { Fallback } from "../model/weather/fallbacks.js";
import type { Station } from "../model/weather/forcing.js";
import type { InterpolationMethod, WeatherGroup } from "../model/weather/interpolation/settings.js";

export interface ScoreRow {
  gauge: string;
  period: string;
  metric: Metric;
  value: number;
}

export interface PointReport {
  kind: string;
  id: string;
  name: string;
  /** Where it was snapped to. */
  position: LonLat;
  movedM: number;
  areaKm2: number;
  statedAreaKm2?: number;
}

export interface DateRange {
  start: string;
  end: string;
}

export interface Credit {
  data: string;
  source: string;
  url?: string;
  terms?: string;
}

/** Whose site it is. */
export interface About {
  title: string;
  authors: string[];
  credits: Credit[];
  /** The kinds of observation that it leaves out, by their study keys. */
  withheld: string[];
}

export interface Summary extends About {
  name: string;
  synthetic: boolean;
  version: string;
  period: DateRange;
  calibration?: DateRange;
  validation?: DateRange;
  warmupYears: number;
  stepMinutes: number;
  /** A study of bands has no map. */
  cell: "jis-3" | "band" | number;
  cells: number;
  /** If the cells are the units of `model: hru`, or the lumps of `model: hillslope`. */
  subbasins?: number;
  areaKm2: number;
  landUse: Record<LandUse, number>;
  hasNormals: boolean;
  model: ModelName;
  methods: Structure;
  /** The groups of variables that do not use the default method. */
  interpolation: { group: WeatherGroup; method: InterpolationMethod }[];
  parameters: Parameters;
  /** The gauges with simulated flow, then any other points on the river. */
  gauges: PointReport[];
  points: PointReport[];
  stations: readonly Station[];
  scores: ScoreRow[];
  balance: YearBalance[];
  fallbacks: Fallback[];
  warnings: string[];
  inputs: { file: string; sha256: string }[];
  /** Every page there can be. One that the study cannot support says what it `needs`. */
  chapters: { page: string; title: string; question: string; needs?: string }[];
  ownPages: { page: string; title: string }[];
}

export interface ParameterOrigin {
  name: ParameterName;
  origin: "default" | "set" | "overridden";
  default: number;
  /** Whether a map varies it by cell. */
  mapped: boolean;
}

/** What makes and checks the whole site, in the first study's folder. */
export interface Commands {
  build: string;
  verify: string;
  firstStudy: string;
  /** Whether a far path was replaced by a near one. */
  shortened: boolean;
}

/** A published claim, set against this site. */
export interface Judged {
  claim: string;
  /** Where it is printed. */
  source: string;
  unit: string;
  digits: number;
  published: number;
  ours: number;
  /** Whether the published value is only a lower bound. */
  atLeast: boolean;
  tolerance: number;
  theirData: string;
  ourData: string;
  verdict: "agrees" | "differs" | "not comparable";
  reason: string;
}

export interface ReviewReport {
  /** By chapter. One that the study lacks has no `page`. */
  groups: { title: string; page?: string; claims: Judged[] }[];
  /** The claims for which the study lacks the input. */
  untested: Pick<Judged, "claim" | "source">[];
}

/** A run with the soil column that the study does not use. */
export interface OtherSoil {
  soil: Methods["soil"];
  scores: ScoreRow[];
}

export interface NamedPlace {
  id: string;
  name: string;
  position: LonLat;
}

/** What maps draw, in degrees. */
export interface MapShapes {
  /** West, south, east, north. */
  bounds: [number, number, number, number];
  /** Each cell's square, as its four corners. */
  squares: LonLat[][];
  /** For units, the cell whose square is the outline of each one's sub-basin. The others' are empty. */
  sharedWith?: number[];
  /** Whether the outlines are only discs of the right area. */
  sketched?: boolean;
  outline: LonLat[][];
  rivers: { line: LonLat[]; areaKm2: number }[];
  /** A hill-shade over the bounds, with one of `RELIEF_LEVELS` for each pixel from the north-west. */
  relief: { width: number; height: number; light: string };
}

/** From no light, through that on level ground in the middle, to twice as much. */
export const RELIEF_LEVELS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZa";
