/** What a feature can add to the shared steps. Every hook is optional, and `features.ts` lists the features. */
import type { z } from "zod";
import type { Place } from "../loaders/places.js";
import type { Move } from "../model/analysis/scenario/land-use.js";
import type { ModelName } from "../model/basin/methods.js";
import type { Parameters } from "../model/basin/parameters.js";
import type { Offer } from "../model/basin/presets.js";
import type { SimulateOptions } from "../model/basin/simulate.js";
import type { Warn } from "../model/core/errors.js";
import type { WidthLaw } from "../model/terrain/channels.js";
import type { Facility } from "../model/terrain/facilities.js";
import type { Raster } from "../model/terrain/geo/raster.js";
import type { LandUseSources } from "../model/terrain/land-use.js";
import type { Terrain, TerrainOptions } from "../model/terrain/terrain.js";
import type { Forcing } from "../model/weather/forcing.js";
import type { Starter } from "../presentation/sql/catalogue.js";
import type { MapShapes } from "../presentation/study.js";
import type { Findings } from "./findings.js";
import type { BasinTerrain } from "./prepare/basin-terrain.js";
import type { Inputs } from "./prepare/inputs.js";
import type { Prepared } from "./prepare/prepared.js";
import type { TableSpec } from "./results/columns.js";
import type { Run } from "./results/run.js";
import type { Chapter } from "./site/chapter.js";
import type { Study } from "./study/settings.js";
import type { Tree } from "./study/yaml-file.js";

/** A step notes its problems in `findings`, or throws an `InputError`. */
export interface Step<Of extends Study = Study> {
  study: Of;
  inputs: Inputs;
  findings: Findings;
}

export interface GroundStep<Of extends Study = Study> extends Step<Of> {
  gauges: readonly Place[];
}

export interface Maps<Of extends Study = Study> extends GroundStep<Of> {
  dem: Raster;
  landUse: LandUseSources;
}

export interface Drained<Of extends Study = Study> extends Maps<Of> {
  /** The DEM's drainage, cut into squares or sub-basins. */
  fine: Terrain;
}

/** How a model gets its cells: from the DEM's drainage, or from a mesh of its own. */
export type CellMaker<Own extends Prepared = Prepared> = {
  /** The settings that the cells depend on, beside `terrain` and `land_use`. They key the cache. */
  settings?(study: Own["study"]): Tree;
  widthLaw?: WidthLaw;
  /** Whether bands of height can be its cells. */
  takesBands?: boolean;
  /** Cells that need no DEM, for a study that has this key. */
  tables?: { key: string[]; cells(step: GroundStep<Own["study"]>): Promise<Own["terrain"]> };
} & (
  | {
      drainage(study: Own["study"]): Pick<TerrainOptions, "subbasins">;
      cells(step: Drained<Own["study"]>): Promise<Own["terrain"]> | Own["terrain"];
    }
  | { mesh(step: Maps<Own["study"]>): Promise<Own["terrain"]> }
);

export interface Need {
  /** Such as `methods.soil`, or `irrigation.districts.*.cropping`. */
  key: string;
  needs: readonly (Offer | "dem")[];
  /** The value that needs nothing, where that is not the key's absence. */
  plain?: unknown;
}

export interface GroundPlan<Own extends Prepared> {
  /** Points to be snapped to the rivers. */
  sites?: Facility[];
  /** `terrain` has the model's cells, with their land use. The result must be plain data. */
  link(step: Drained & { terrain: BasinTerrain }): Promise<Partial<Own>> | Partial<Own>;
}

export interface Recording<Own extends Run> extends Pick<SimulateOptions, "onStart" | "onStep"> {
  /** What it depends on beside the setup and the parameters. It keys the cache. */
  watched?: unknown;
  /** Plain data. */
  finish(): Partial<Own>;
}

/** What a scenario has changed in a prepared study. */
export interface Changes {
  /** Whether a climate model's weather and period replace the observed. */
  climate: boolean;
  shift?(forcing: Forcing): Forcing;
  moves: Move[];
}

/** For each kind of observation, the columns of each result table that hold it or give it back. */
export type Revealing = Record<string, Record<string, RegExp>>;

/** Shapes beside the cells, which `shapes.json` holds under the layer's name, and `export` writes as GeoJSON. */
export interface MapLayer<Own extends Prepared = Prepared, Item = unknown> {
  meaning: string;
  items(prepared: Own): Item[];
  geojson(items: readonly Item[], shapes: MapShapes): Uint8Array | undefined;
}

/**
 * `Own` is the run with what this feature adds: its keys in `prepared.study`, its ground and records in `prepared`,
 * and what it recorded. Each hook runs for every study, and does nothing for one that does not use the feature.
 */
export interface Feature<Own extends Run = Run, Ready extends Prepared = Own["prepared"]> {
  /** Its study keys. Those of the types `file` and `files` are found, hashed and watched as files. */
  keys?: z.ZodRawShape;
  /** For any of its keys and tables, the one that it is listed after. */
  after?: Record<string, string>;
  /** What its keys need of the model and the terrain. A key that lacks it is named and left out. */
  needs?: readonly Need[];
  models?: Partial<Record<ModelName, CellMaker<Ready>>>;

  /** Work on maps, which is cached by `settings` and depends on neither the weather nor the period. */
  ground?: {
    settings(study: Ready["study"]): Tree;
    plan(step: Maps<Ready["study"]>): Promise<GroundPlan<Ready> | undefined> | GroundPlan<Ready> | undefined;
  };
  /** Reads and checks its records, and adds to the draft and its setup. It simulates nothing. */
  prepare?(draft: Ready, step: Step<Ready["study"]>): Promise<void> | void;
  /** In place of `prepare` if the terrain or the weather is at fault, so that one pass finds every problem. */
  inspect?(step: Step<Ready["study"]>, terrain: BasinTerrain | undefined): Promise<unknown>;
  /** Slow preparation, which `check` leaves out. */
  fit?(prepared: Ready, warn: Warn): Promise<Partial<Ready>>;
  /** Follows a scenario, and drops its own observations. */
  underScenario?(changed: Ready, changes: Changes): Partial<Ready>;

  record?(prepared: Ready): Recording<Own> | undefined;
  /** Simulations of its own, which follow the study's. */
  simulate?(prepared: Ready, parameters: Parameters): Promise<Partial<Own>>;
  warnings?(run: Own): string[];

  tables?: Record<string, TableSpec<Own>>;
  /** GeoTIFF files, by name. */
  maps?(run: Own): Record<string, Uint8Array>;
  layers?: Record<string, MapLayer<Ready>>;
  /** Writes files that are too large to hold in memory, and gives their names. */
  write?(folder: string, run: Own): Promise<string[]>;

  /** `found` has only the ground if the study has problems. */
  printCheck?(found: Partial<Ready>): void;
  printRun?(run: Own): void;

  /** Imports what makes its page and its claims. That should start any thread before it awaits `run`. */
  chapter?(): Promise<(prepared: Ready, run: Promise<Own>) => Promise<Chapter>>;
  /** Queries for the SQL page. Each `needs` a column, as `table.column`, in a table that has rows. */
  starters?: (Starter & { needs: string })[];
  /** Its keys that `site.withhold` can name, and what a page's notice calls each. */
  observations?: Record<string, string>;
  reveals?: Revealing;
}
