/** Small basins for the HRU model's tests. */

import { resolveParameters } from "../../model/basin/parameters.js";
import { simulate } from "../../model/basin/simulate.js";
import { assemble } from "../../model/land/hru/assemble.js";
import { defaultCover } from "../../model/land/hru/defaults.js";
import { banksOf } from "../../model/land/hru/irrigation.js";
import { createLand } from "../../model/land/hru/land.js";
import { allocateProfile, describeProfile } from "../../model/land/hru/profile.js";
import { createReaches } from "../../model/river/reach-network.js";
import { createSnow } from "../../model/surface/snow/snow.js";
import { createWeather } from "../../model/weather/cells/weather.js";
import { frameOf, setupOf } from "./basins.js";

/** Half of it is pores. Above its wilting point of 53 mm it holds 75 mm at field capacity, and 197 mm when saturated. */
export const LAYER = {
  bottomMm: 500,
  bulkDensityGCm3: 1.325,
  availableWater: 0.15,
  conductivityMmH: 2,
  clayPct: 20,
  siltPct: 40,
  sandPct: 40,
};

const ALL_YEAR = { first: 1, last: 365 };
const GROUND = { areaM2: 1e6, slope: 0.05, slopeLengthM: 50, lon: 138, lat: 37, elevationM: 0, tilt: 0, aspectDeg: 0 };

/** One sub-basin, with a unit of 1 km² for each of `covers`, so that 1 mm on a unit is 1000 m³. Rice grows all year. */
export function unitsSetup({
  covers = [{ landUse: "upland" }],
  layers = [LAYER],
  reach = {},
  hru = {},
  methods = {},
  days = 1,
  weather = {},
  ...settings
} = {}) {
  const { riceSeason = ALL_YEAR } = settings;
  const full = covers.map((cover) => ({ ...defaultCover(cover.landUse, riceSeason), ...cover }));
  const pieces = full.map((_, cover) => ({ ...GROUND, cover, soil: 0 }));
  const subbasin = { id: "1", next: -1, lengthM: 1000, slope: 0.01, widthM: () => 5, depthM: 1, ...reach, pieces };
  const { cells, units, reaches } = assemble([subbasin], full);
  const soils = [{ id: "soil", erodibility: 0.28, layers }];
  return setupOf(
    cells,
    days,
    { precipitation_mm: 0, temperature_c: 20, pet_mm: 0, ...weather },
    {
      model: "hru",
      methods: { soil: "bypass", ...methods },
      riceSeason,
      hru: { soils, covers: full, units, reaches, puddling: { day: 148, days: 14 }, ...hru },
      ...settings,
    },
  );
}

/** The land of such a basin at its first midnight, for processes that are run one by one. Its soil is 80 % wet. */
export function landOf(options = {}, values = {}) {
  const frame = frameOf(unitsSetup(options), values);
  const land = createLand(frame, createSnow(frame, createWeather(frame)));
  const profile = allocateProfile(land);
  describeProfile(land, profile).start();
  return { land, profile, reaches: createReaches(frame, land.reaches, banksOf(land)) };
}

/** Starts the processes, and returns what takes them through one step. */
export function started(...processes) {
  for (const process of processes) process.start?.();
  return () => {
    for (const process of processes) process.step(0);
  };
}

/** The last unit's state and fluxes after each step of a whole run. */
export function traceUnits(options, values = {}) {
  const steps = [];
  const onStep = ({ state, fluxes }) =>
    steps.push(Object.fromEntries(Object.entries({ ...state, ...fluxes }).map(([name, all]) => [name, all.at(-1)])));
  simulate(unitsSetup(options), resolveParameters(values), { onStep });
  return steps;
}
