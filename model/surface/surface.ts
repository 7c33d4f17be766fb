import type { Grid, Process } from "../basin/old/grid.js";
import { namesOf, type Variables } from "../core/variables.js";
import { allocate } from "../terrain/cells.js";
import { estimateRadiation, estimateReferenceEt, spreadObservations } from "../weather/daily.js";
import { chooseInterpolation } from "../weather/interpolation/choose.js";
import { spreadPrecipitation } from "../weather/precipitation.js";
import { adjustWind } from "../weather/wind/field.js";
import { intercept, transpire } from "./canopy.js";
import { DAY_AIR, describeAir } from "./heat/air.js";
import { exchangeHeat } from "./heat/exchange.js";
import { HEAT_FLUXES, type HeatFluxes } from "./heat/variables.js";
import { drawSoilWater, passCanopy } from "./heat/water.js";
import { settleSnow } from "./snow/depth.js";
import { splitRainAndSnow } from "./snow/snowfall.js";
import { accumulateSnow, meltSnow } from "./snow/snowpack.js";

/** All that happens above the soil, by the study's methods. Every basin model starts from it. */
export interface Surface {
  interpolation: Pick<Process, "start">;
  precipitation: Process;
  dailyWeather: Process[];
  snow: Process[];
  /** Gives `throughfall_mm`. */
  canopy: Process;
  /** Takes the rest of the evapotranspiration from `root_zone_mm`. */
  evaporation: Process;
  /** What the methods add to the model's own results. */
  variables: Variables;
  fluxes: Record<string, Float64Array>;
}

export function createSurface(grid: Grid): Surface {
  const common = { interpolation: chooseInterpolation(grid), precipitation: spreadPrecipitation(grid) };
  const dailyWeather = [
    spreadObservations(grid),
    ...adjustWind(grid),
    estimateRadiation(grid),
    estimateReferenceEt(grid),
  ];
  const snowBy = (melt: Process): Process[] => [splitRainAndSnow(grid), accumulateSnow(grid), melt, settleSnow(grid)];
  if (grid.setup.methods.heat_balance !== "two_layer") {
    const [snow, canopy, evaporation] = [snowBy(meltSnow(grid)), intercept(grid), transpire(grid)];
    return { ...common, dailyWeather, snow, canopy, evaporation, variables: {}, fluxes: {} };
  }
  const air = allocate(DAY_AIR, grid.count);
  const fluxes: HeatFluxes = allocate(namesOf(HEAT_FLUXES), grid.count);
  const toGroundMm = new Float64Array(grid.count);
  return {
    ...common,
    dailyWeather: [...dailyWeather, describeAir(grid, air)],
    snow: snowBy(exchangeHeat(grid, air, fluxes, toGroundMm)),
    canopy: passCanopy(grid, fluxes, toGroundMm),
    evaporation: drawSoilWater(grid),
    variables: HEAT_FLUXES,
    fluxes,
  };
}
