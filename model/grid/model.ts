import { createEvaporation } from "../evaporation/actual.js";
import type { Parameters } from "../registry/parameters.js";
import { createChannels } from "../routing/channels.js";
import { createHillslopes } from "../routing/hillslopes.js";
import type { BasinModel, Setup } from "../simulation/basin-model.js";
import { createSnowfall } from "../snow/snowfall.js";
import { createSnowpack } from "../snow/snowpack.js";
import { createGroundwater } from "../soil/groundwater.js";
import { createInfiltration } from "../soil/infiltration.js";
import { createRootZone } from "../soil/root-zone.js";
import { createUnsaturatedZone } from "../soil/unsaturated-zone.js";
import { CellPrecipitation } from "../weather/cell-precipitation.js";
import { CellWeather } from "../weather/cell-weather.js";
import { StationRanking } from "../weather/inverse-distance.js";
import { createGrid } from "./grid.js";
import { GRID_VARIABLES } from "./variables.js";

/** Yoshida's distributed water circulation model. */
export function createGridModel(setup: Setup, parameters: Parameters): BasinModel {
  const grid = createGrid(setup, parameters);
  const ranking = new StationRanking(setup.cells, setup.forcing.stations);
  const precipitation = new CellPrecipitation(setup.cells, setup.forcing, ranking, parameters);
  const weather = new CellWeather(setup.cells, setup.forcing, ranking, parameters.temperature_lapse_c_km);

  const splitRainAndSnow = createSnowfall(grid, precipitation, weather);
  const meltSnow = createSnowpack(grid, weather);
  const evaporation = createEvaporation(grid, weather);
  const infiltrate = createInfiltration(grid);
  const fillRootZone = createRootZone(grid);
  const recharge = createUnsaturatedZone(grid);
  const moveGroundwater = createGroundwater(grid);
  const intoChannelMm = new Float64Array(setup.cells.count);
  const routeHillslopes = createHillslopes(grid, intoChannelMm);
  const routeChannels = createChannels(grid, intoChannelMm);

  return {
    variables: GRID_VARIABLES,
    state: grid.state,
    fluxes: grid.fluxes,
    step(clock) {
      precipitation.moveTo(clock);
      if (clock.minute === clock.midnight) weather.moveTo(clock, precipitation.dayMm);
      splitRainAndSnow();
      meltSnow();
      evaporation.fromCanopy(clock);
      infiltrate();
      fillRootZone();
      evaporation.fromRootZone();
      recharge();
      moveGroundwater();
      for (let substep = 0; substep < setup.routingSubsteps; substep++) {
        routeHillslopes(substep);
        routeChannels(substep);
      }
    },
  };
}
