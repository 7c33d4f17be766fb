/** Lays a study's scenario over the basin, after all that is fitted to observations has been fitted. */
import { moveLand } from "../../model/analysis/scenario/land-use.js";
import { shiftWeather } from "../../model/analysis/scenario/shift.js";
import { stepCount } from "../../model/core/steps.js";
import type { Changes } from "../feature.js";
import { FEATURES } from "../features.js";
import type { Prepared } from "../prepare/prepared.js";
import { Records } from "../prepare/records.js";
import { changesWeather, isScenario, movesOf } from "./changes.js";

export function applyScenario(observed: Prepared): Prepared {
  const { study, climate, terrain } = observed;
  if (!isScenario(study)) return observed;
  const { temperature_c = 0, precipitation_pct = 100 } = study.scenario ?? {};
  const changes: Changes = {
    climate: climate !== undefined,
    shift: changesWeather(study) ? (forcing) => shiftWeather(forcing, temperature_c, precipitation_pct) : undefined,
    moves: terrain.landMoved ? [] : movesOf(study),
  };
  const given = climate?.forcing ?? observed.setup.forcing;
  const forcing = changes.shift?.(given) ?? given;
  const cells = changes.moves.length > 0 ? moveLand(terrain.cells, changes.moves) : terrain.cells;
  const setup = { ...observed.setup, cells, forcing, period: climate ? given.period : observed.setup.period };
  const changed: Prepared = {
    ...observed,
    setup,
    terrain: { ...terrain, cells },
    fallbacks: (climate ?? observed).fallbacks,
    weather: changes.shift ? Records.ofForcing(forcing, setup.period) : observed.weather,
    // What was measured belongs to another basin or another weather, so nothing may be scored against it.
    gauges: observed.gauges.map(({ spans: _, observedSedimentT: __, ...gauge }) => ({
      ...gauge,
      observedM3s: new Float64Array(stepCount(setup)).fill(Number.NaN),
    })),
    flow: new Records([], setup.period),
    otherRecords: {},
    operations: [],
  };
  for (const feature of FEATURES) Object.assign(changed, feature.underScenario?.(changed, changes));
  return changed;
}
