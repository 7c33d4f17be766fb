/** The choices between a paper's method and ours. The first of each is the default. */
export const METHODS = {
  soil: {
    bypass:
      "Water passes the root zone before it is full, and a share that grows with wetness runs off. A wet canopy evaporates first, " +
      "and groundwater has a slow store and a deep gain or loss.",
    published: "Yoshida 2.2.1: nothing leaves the root zone until it is full, and a cell is saturated or not.",
  },
  slope_radiation: {
    noon: "Yoshida eqs. 4.8 to 4.10: the ratio to level ground at noon holds all day.",
    integrated: "Usutani eqs. 6 to 13: the sun's path is integrated over the day.",
  },
  heat_balance: {
    single_layer: "Yoshida 4.2.1 melts the snow, and evapotranspiration is a crop coefficient times the reference.",
    two_layer: "Usutani eqs. 14 to 16: the heat balances of canopy and ground give both melt and evapotranspiration.",
  },
  snowfall: {
    precipitation: "Yoshida 4.3.2.1: the share of precipitation that the temperature makes snow.",
    depth: "Usutani eq. 17: the measured depth of new snow times its density.",
  },
  reference_et: {
    penman_monteith: "FAO-56's reference grass.",
    priestley_taylor: "Priestley and Taylor (1972): from net radiation alone.",
    hargreaves: "Hargreaves and Samani (1985): from the day's range of temperature.",
  },
  ponding: {
    ponds: "Yoshida 2.2.2: paddies hold ponds in the rice season, and the irrigated ones are given water.",
    none: "Paddies hold no ponds, get no water, and evaporate as upland fields do.",
  },
  own_stream: {
    conveyed: "Paddies in no district lose the same share of their water in conveyance as a district does.",
    direct: "Yoshida 3.2.2.2: all that paddies in no district take from their stream reaches them.",
  },
  deep_exchange: {
    all: "The deep exchange is a share of all baseflow, including what sank from irrigated paddies.",
    natural:
      "It leaves out as much baseflow as irrigation sends down from the paddies, so that irrigation creates no water.",
  },
  paddy: {
    module:
      "Sakaguchi chapter 3: a pond that percolates on every ponded day, and takes only the water that it has room for.",
    pothole: "Sakaguchi eqs. 2.32 to 2.37: a cone of water that stops seeping once the soil is at field capacity.",
    curve_number: "Sakaguchi 2.5: no pond. Irrigation wets the soil up to field capacity.",
  },
  runoff: {
    curve_number: "Sakaguchi eqs. 2.1 and 2.2, with a number that follows the soil's wetness.",
    green_ampt: "Sakaguchi eq. 2.3, on rain in steps shorter than a day.",
  },
  routing: {
    variable_storage: "Sakaguchi eq. 2.19: a reach passes a share of its water, by its travel time.",
    muskingum: "Sakaguchi eq. 2.20: a reach stores a weighted mean of its inflow and outflow.",
  },
  nitrate: {
    none: "Nitrate is not simulated.",
    experimental: "Mixed pools with first-order denitrification, which have met no measurements.",
  },
} as const;

export const MODEL_NAMES = ["grid", "tank", "hru", "hillslope", "aquifer"] as const;
export type ModelName = (typeof MODEL_NAMES)[number];

export type HeatBalance = keyof typeof METHODS.heat_balance;

type Choices = { [Key in keyof typeof METHODS]: keyof (typeof METHODS)[Key] };

export interface Methods extends Partial<Choices> {
  soil: Choices["soil"];
}

export function chosenMethod<Key extends keyof Choices>(methods: Partial<Choices>, key: Key): Choices[Key] {
  return methods[key] ?? (Object.keys(METHODS[key])[0] as Choices[Key]);
}

/** All that decides which parameters a run uses, and their defaults. */
export interface Structure extends Methods {
  model?: ModelName;
  /** Whether the basin has reservoirs, weirs or districts. */
  irrigated?: boolean;
  demand?: "planned" | "crop";
}

/** Of a setup, which has `works`, or of a study, which has `irrigation`. */
export function structureOf(basin: {
  model: ModelName;
  methods: Methods;
  works?: Pick<Structure, "demand">;
  irrigation?: object;
}): Structure {
  const works: Pick<Structure, "demand"> | undefined = basin.works ?? basin.irrigation;
  return { ...basin.methods, model: basin.model, ...(works && { irrigated: true, demand: works.demand }) };
}

export const DEFAULT_METHODS: Methods = { soil: "bypass" };
