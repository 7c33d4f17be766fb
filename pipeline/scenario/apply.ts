/** Lays a study's scenario over the basin, after all that is fitted to observations has been fitted. */

import { followLand, moveLand } from "../../model/analysis/scenario/land-use.js";
import { shiftWeather } from "../../model/analysis/scenario/shift.js";
import { stepCount } from "../../model/core/steps.js";
import type { Forcing } from "../../model/weather/forcing.js";
import { paddyAreaM2 } from "../../model/works/irrigation/works.js";
import type { Prepared } from "../prepare/prepared.js";
import { Records } from "../prepare/records.js";
import { changesWeather, isScenario, movesOf } from "./changes.js";

export function applyScenario(observed: Prepared): Prepared {
  return isScenario(observed.study) ? withoutObservations(withLandUse(withShift(withClimate(observed)))) : observed;
}

function withClimate(prepared: Prepared): Prepared {
  const { climate, setup, floods } = prepared;
  if (!climate) return prepared;
  const { forcing, fallbacks } = climate;
  return {
    ...prepared,
    setup: { ...setup, forcing, period: forcing.period },
    fallbacks,
    stormRecords: undefined,
    floods: floods && { ...floods, mapDates: [], mapPeriod: forcing.period },
  };
}

function withShift(prepared: Prepared): Prepared {
  const { study, setup, stormRecords: storms } = prepared;
  if (!changesWeather(study)) return prepared;
  const shift = (forcing: Forcing): Forcing =>
    shiftWeather(forcing, study.scenario?.temperature_c ?? 0, study.scenario?.precipitation_pct ?? 100);
  const forcing = shift(setup.forcing);
  return {
    ...prepared,
    setup: { ...setup, forcing },
    weather: Records.ofForcing(forcing, setup.period),
    stormRecords: storms && {
      ...storms,
      fine: { ...storms.fine, forcing: shift(storms.fine.forcing) },
      timedRain:
        storms.timedRain &&
        shift({ ...storms.fine.forcing, series: { precipitation_mm: storms.timedRain } }).series.precipitation_mm,
    },
  };
}

/** The HRU model's land moves as its units are made, since that adds units. Nothing is fitted to its land. */
function withLandUse(prepared: Prepared): Prepared {
  const { study, setup, terrain, irrigation: before } = prepared;
  const moves = movesOf(study);
  if (moves.length === 0 || setup.hru) return prepared;
  const cells = moveLand(setup.cells, moves);
  const districts = before?.works.districts.map((district) => followLand(district, moves)) ?? [];
  const irrigation = before && {
    works: { ...before.works, districts },
    layout: {
      ...before.layout,
      districts: before.layout.districts.map((district, index) => ({
        ...district,
        paddyHa: paddyAreaM2(cells, district) / 1e4,
        outsideHa: districts[index].outsideM2 / 1e4,
      })),
    },
  };
  return {
    ...prepared,
    setup: { ...setup, cells, works: irrigation?.works },
    terrain: { ...terrain, cells },
    irrigation,
  };
}

/** What was measured belongs to another basin or another weather, so nothing may be scored against it. */
function withoutObservations(prepared: Prepared): Prepared {
  const { setup, gauges, snow, floods, stormRecords } = prepared;
  const nothing = new Records([], setup.period);
  return {
    ...prepared,
    gauges: gauges.map(({ spans: _, observedSedimentT: __, ...gauge }) => ({
      ...gauge,
      observedM3s: new Float64Array(stepCount(setup)).fill(Number.NaN),
    })),
    flow: nothing,
    reservoirRecords: nothing,
    snowSurveys: [],
    snow: { ...snow, images: [], depthStations: [] },
    floods: floods && { ...floods, extents: [] },
    stormRecords: stormRecords && {
      ...stormRecords,
      observedM3s: stormRecords.observedM3s.map((m3s) => m3s.map(() => Number.NaN)),
    },
  };
}
