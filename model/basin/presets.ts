/** What each `model:` is made of. Study keys and parameters say what they need of this, and never name a model. */

import { namesOf } from "../core/variables.js";
import { chosenMethod, METHODS, type Methods, MODEL_NAMES, type ModelName, type Structure } from "./methods.js";

export const OFFERS = {
  squares: "square cells",
  canopy: "the shared canopy",
  heat: "the two-layer heat balance",
  soil: "Yoshida's root zone",
  column: "Yoshida's soil column",
  tanks: "serial tanks",
  slopes: "lumped hillslopes",
  units: "hydrologic response units",
  mesh: "a mesh of triangles",
  ponds: "Yoshida's ponded paddies",
  ponding: "a choice of whether paddies hold ponds",
  paddies: "paddies that are given water",
  districts: "districts that feed its paddies",
  streams: "Yoshida's ponded paddies beside streams",
  exchange: "irrigated paddies over the bypass soil column",
  ration: "a planned ration for its paddies",
  need: "a demand that follows the crop",
  nodes: "a river on which works can stand",
  wave: "the kinematic wave",
} as const;
export type Offer = keyof typeof OFFERS;

interface Preset {
  offers: readonly Offer[];
  /** Which of a parameter's other defaults it takes. */
  defaults?: "tank";
}

const ON_CHANNELS = ["canopy", "heat", "ponding", "nodes", "wave"] as const;

export const PRESETS: Record<ModelName, Preset> = {
  grid: { offers: [...ON_CHANNELS, "squares", "soil", "column", "ponds"] },
  tank: { offers: [...ON_CHANNELS, "squares", "tanks"], defaults: "tank" },
  hru: { offers: ["units", "nodes"] },
  hillslope: { offers: [...ON_CHANNELS, "slopes"] },
  aquifer: { offers: ["canopy", "soil", "mesh", "ponds"] },
};

/** Where there is the choice, paddies hold ponds if the preset has them or a district feeds them, unless `ponding` is set. */
export function offersOf({ model = "grid", soil, ponding, irrigated, demand }: Structure): Set<Offer> {
  const offers = new Set(PRESETS[model].offers);
  if (offers.has("ponding") && ponding === "none") offers.delete("ponds");
  else if (offers.has("ponding") && (ponding || irrigated)) offers.add("ponds");
  if (offers.has("ponds") || offers.has("units")) offers.add("paddies");
  if (irrigated && offers.has("nodes") && offers.has("paddies")) offers.add("districts");
  if (offers.has("ponds") && offers.has("nodes")) offers.add("streams");
  if (offers.has("ponds") && offers.has("column") && soil !== "published") offers.add("exchange");
  if (offers.has("districts") && demand === "crop") offers.add("need");
  else if (offers.has("ponds") || offers.has("districts")) offers.add("ration");
  return offers;
}

/** The models that can have any of some offers. */
export function modelsWith(wanted: readonly Offer[]): ModelName[] {
  return MODEL_NAMES.filter((model) =>
    (["planned", "crop"] as const).some((demand) =>
      wanted.some((offer) => offersOf({ soil: "bypass", model, irrigated: true, demand }).has(offer)),
    ),
  );
}

/** The methods that only some basins have a choice of. */
export const METHOD_NEEDS: Partial<Record<keyof Methods, Offer>> = {
  soil: "column",
  heat_balance: "heat",
  ponding: "ponding",
  own_stream: "streams",
  deep_exchange: "exchange",
  paddy: "units",
  runoff: "units",
  routing: "units",
  nitrate: "units",
};

/** Each choice that this basin has, and how it is made. */
export function methodsInUse(structure: Structure): Partial<Methods> {
  const offers = offersOf(structure);
  const chosen = { ...structure, ponding: offers.has("ponds") ? "ponds" : "none" } as const;
  const keys = namesOf(METHODS).filter((key) => !METHOD_NEEDS[key] || offers.has(METHOD_NEEDS[key]));
  return Object.fromEntries(keys.map((key) => [key, chosenMethod(chosen, key)]));
}
