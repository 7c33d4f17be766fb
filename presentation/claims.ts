/** Figures from the running text of the papers, for the chapters and the review. Whole tables are in `data/published`. */

/** The basins that the papers studied. */
export const PAPER_BASINS = {
  seki: "the Seki River",
  xebangfai: "the Xe Bang Fai",
  higashi_kubiki: "the Higashi-Kubiki hills",
  ishikari: "the Ishikari River",
  arata: "the Arata River",
} as const;
export type PaperBasin = keyof typeof PAPER_BASINS;

/** Yoshida 3.4.1, like the next ones: the Seki's gauge. */
export const TAKADA = { areaKm2: 703, relativeErrorPct: 27, dates: { start: "2003-01-01", end: "2007-12-31" } };

/** 3.4.3 and 3.4.4: the district's season runs from 25 April to 10 September. */
export const ITAKURA = { intakeMmD: 22, days: 139, pondMm: 20, returnRatio: 0.696 };

export const SEKI_SNOW = {
  /** 4.3.2.2: the least and the most of four zones. */
  gradient: { month: "2006-02", leastMmM: 0.159, mostMmM: 2.265 },
  /** 4.4.1: places with a melt-out date, and those whose estimates spread too far. */
  fits: { places: 313, spread: 42 },
  /** 4.4.2: surveys within 200 mm. Iiyama's is a lower bound. */
  matchedPct: { Myoko: 64, Ikenotaira: 76, Iiyama: 80 },
  /** 4.4.3: December to May at Takada. */
  seasons: [
    { year: 2005, relativeErrorPct: 19.4, chiSquareM3s: 4.5 },
    { year: 2006, relativeErrorPct: 24.6, chiSquareM3s: 9.2 },
  ],
  /** 4.4.3: melt as a share of Takada's flow. */
  melt: [
    { month: 3, name: "March", pct: 52 },
    { month: 4, name: "April", pct: 79 },
    { month: 5, name: "May", pct: 60 },
  ],
};

export const XE_BANG_FAI = {
  /** 5.3.2.2: of ASTER GDEM. */
  demRmseM: 11.5,
  /** 5.4.3, like the rest. */
  mahaxayPeak: { year: 2005, simulatedM3s: 2220, observedM3s: 2148 },
  image: { date: "2008-08-12", simulatedKm2: 250, observedKm2: 265 },
  widest: { year: 2008, km2: 300 },
};

export const TERRACES = {
  /** 6.3.2: the abandoned basin's greatest peak coefficient over the cultivated one's. */
  peakCoefficientRatio: 1.25,
  /** 6.3.3. */
  retentionMm: { cultivated: 61, abandoned: 52, forest: 64 },
  /** 6.3.4. */
  ratioGapPoints: 31.4,
  /** 6.5.2: of all storms, and of the large ones. The forest was not simulated. */
  errorPct: { cultivated: 25.7, abandoned: 29.6, forest: Number.NaN },
  largeErrorPct: { cultivated: 14.9, abandoned: 21.6 },
};

/** From Sakaguchi's thesis. */
export const ARATA = {
  dates: { start: "2004-10-01", end: "2006-09-30" },
  /** 2.7 and 3.5, and for the sediment load 3.8. */
  nse: {
    module: { calibration: 0.73, validation: 0.56 },
    pothole: { calibration: -4.02, validation: -0.13 },
    curve_number: { calibration: 0.58, validation: 0.65 },
  },
  sedimentNse: { calibration: 0.59, validation: 0.6 },
  /** Table 3.2. */
  season: { rainMm: 1038.9, irrigationMm: 1226.3, percolationMm: 1558, evapotranspirationMm: 568.7, runoffMm: 452.7 },
  /** 2.8, and two of the 16 days of Table 2.8. */
  measuredPercolationMm: 1480,
  curveNumberPercolationMm: 969,
  potholeDaysPct: 12.5,
  /** 3.4.3. */
  runoffRatio: { ponded: 0.73, drained: 0.05, light: 0.24, heavy: 0.94 },
  /** Table 3.7. */
  air: [
    { factor: 1, nse: 0.731, flowM3: 4_249_000 },
    { factor: 2, nse: 0.663, flowM3: 3_995_000 },
    { factor: 5, nse: -0.256, flowM3: 4_085_000 },
    { factor: 10, nse: -1.775, flowM3: 4_153_000 },
  ],
};
