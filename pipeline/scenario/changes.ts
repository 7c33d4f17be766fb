/** What a study's `scenario` changes, as far as its keys tell. */
import type { Move } from "../../model/analysis/scenario/land-use.js";
import { byMonth, differsFrom, type Monthly } from "../../model/analysis/scenario/shift.js";
import { InputError } from "../../model/core/errors.js";
import type { Study } from "../study/settings.js";

type Scenario = Pick<Study, "scenario">;

export function movesOf({ scenario }: Scenario): Move[] {
  return (scenario?.land_use ?? [])
    .filter(({ share_pct }) => share_pct > 0)
    .map(({ from, to, share_pct }) => ({ from, to, share: share_pct / 100 }));
}

export function idleMoveWarning(from: string): string {
  return `scenario.land_use moves ${from}, but the basin has none.`;
}

export function changesTemperature({ scenario }: Scenario): boolean {
  return scenario?.climate !== undefined || differsFrom(scenario?.temperature_c ?? 0, 0);
}

export function changesWeather(study: Scenario): boolean {
  return changesTemperature(study) || differsFrom(study.scenario?.precipitation_pct ?? 100, 100);
}

/** A scenario that changes nothing is none. */
export function isScenario(study: Scenario): boolean {
  return changesWeather(study) || movesOf(study).length > 0;
}

/** In words that hold no text of the user's. Undefined if nothing changes. */
export function describeScenario(study: Scenario): string | undefined {
  if (!isScenario(study)) return undefined;
  const { temperature_c = 0, precipitation_pct = 100, land_use = [], climate } = study.scenario ?? {};
  const range = (given: Monthly, unit: string, format: (value: number) => string): string => {
    const [lowest, highest] = [Math.min(...byMonth(given)), Math.max(...byMonth(given))].map(format);
    return lowest === highest ? `${lowest} ${unit}` : `${lowest} to ${highest} ${unit} by month`;
  };
  const changes = [
    climate && `a climate model's corrected weather for ${climate.period.start} to ${climate.period.end}`,
    differsFrom(temperature_c, 0) && `temperature ${range(temperature_c, "°C", (c) => (c > 0 ? `+${c}` : `${c}`))}`,
    differsFrom(precipitation_pct, 100) && `precipitation at ${range(precipitation_pct, "%", String)}`,
    ...land_use.map(({ from, to, share_pct }) => share_pct > 0 && `${share_pct} % of ${from} as ${to}`),
  ].filter((change) => typeof change === "string");
  return `This run has ${new Intl.ListFormat("en-GB").format(changes)}. It is not compared with any observation.`;
}

export function refuseScenario(study: Scenario, command: string): void {
  if (isScenario(study))
    throw new InputError(
      `"suiden ${command}" compares with observations, and nothing was observed under this study's scenario. Give it the study without the key "scenario". Parameters that are fitted there serve the scenario too.`,
    );
}
