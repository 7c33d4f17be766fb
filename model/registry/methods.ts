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
} as const;

export interface Methods {
  soil: keyof typeof METHODS.soil;
  slope_radiation?: keyof typeof METHODS.slope_radiation;
}

export const DEFAULT_METHODS: Methods = { soil: "bypass" };
