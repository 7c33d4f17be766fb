/** The one list of features. Their pages, tables and printing come in its order. */
import { aquiferFeature } from "./aquifer/feature.js";
import { cellModelFeature } from "./cell-model/feature.js";
import { coldRegionsFeature } from "./cold-regions/feature.js";
import type { Feature } from "./feature.js";
import { floodFeature } from "./floods/feature.js";
import { gridsFeature } from "./grids/feature.js";
import { hillslopeFeature } from "./hillslope/feature.js";
import { hruFeature } from "./hru/feature.js";
import { interpolationFeature } from "./interpolation/feature.js";
import { irrigationFeature } from "./irrigation/feature.js";
import type { Run } from "./results/run.js";
import { snowFeature } from "./snow/feature.js";
import { stormFeature } from "./storms/feature.js";
import { SHARED_OBSERVATIONS } from "./study/site-schema.js";
import { windFeature } from "./wind/feature.js";

const LISTED = [
  interpolationFeature,
  windFeature,
  cellModelFeature,
  irrigationFeature,
  snowFeature,
  floodFeature,
  stormFeature,
  coldRegionsFeature,
  hillslopeFeature,
  hruFeature,
  aquiferFeature,
  gridsFeature,
] as const;

type Joined<List> = List extends readonly [Feature<infer Own, infer _>, ...infer Rest] ? Own & Joined<Rest> : Run;

/** With what every feature adds. The shared steps know only `Run`, `Prepared` and `Study`. */
export type WholeRun = Joined<typeof LISTED>;
export type WholePrepared = WholeRun["prepared"];
export type WholeStudy = WholePrepared["study"];

export const FEATURES = LISTED as readonly unknown[] as readonly Feature[];

/** The entries that the features give under one hook. */
export function gathered<Value>(
  of: (feature: Feature) => Partial<Record<string, Value>> | undefined,
): Record<string, Value> {
  const entries = FEATURES.flatMap((feature) => Object.entries(of(feature) ?? {}));
  const twice = entries.find(([name], index) => entries.findIndex(([other]) => other === name) < index);
  if (twice) throw new Error(`Two features declare ${twice[0]}.`);
  return Object.fromEntries(entries) as Record<string, Value>;
}

const AFTER = gathered(({ after }) => after);

/** The features' entries among the shared ones: after the entry that each names, or else before `rest`. */
export function arranged<Value>(
  shared: Record<string, Value>,
  added: Record<string, Value>,
  rest: string,
): Record<string, Value> {
  const names = Object.keys(added);
  const taken = names.find((name) => name in shared);
  if (taken) throw new Error(`A feature declares ${taken}, which is taken.`);
  const all = { ...shared, ...added };
  const followed = (name: string): string[] => [name, ...names.filter((own) => AFTER[own] === name).flatMap(followed)];
  const unplaced = names.filter((name) => !(AFTER[name] in all));
  const order = Object.keys(shared).flatMap((name) => (name === rest ? [...unplaced, name] : name));
  return Object.fromEntries(order.flatMap(followed).map((name) => [name, all[name]]));
}

/** By the model's name. */
export const CELL_MAKERS = gathered(({ models }) => models);

/** The kinds of observation that a site can leave out, by the keys that give their files. */
export const OBSERVATIONS = { ...SHARED_OBSERVATIONS, ...gathered(({ observations }) => observations) };
