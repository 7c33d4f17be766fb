/** The choices between a paper's method and ours. The first of each is the default. */
export const METHODS = {
  soil: {
    bypass:
      "Water passes the root zone before it is full, and a share that grows with wetness runs off. A wet canopy evaporates first, " +
      "and groundwater has a slow store and a deep gain or loss.",
    published: "Yoshida 2.2.1: nothing leaves the root zone until it is full, and a cell is saturated or not.",
  },
} as const;

export type Methods = { [Process in keyof typeof METHODS]: keyof (typeof METHODS)[Process] };

export const DEFAULT_METHODS: Methods = { soil: "bypass" };
