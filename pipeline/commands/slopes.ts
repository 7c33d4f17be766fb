import {
  compareSlopes,
  hydrographRows,
  runLabel,
  type SlopeReport,
  TRIED_RAINS_MM,
} from "../../model/analysis/slope-comparison.js";
import { InputError } from "../../model/core/errors.js";
import { triedStages } from "../hillslope/basin.js";
import { hillslopeFeature } from "../hillslope/feature.js";
import { prepare } from "../prepare/prepare.js";
import { tableOf, toCsv } from "../results/table.js";
import { readStudy } from "../study/study.js";
import { fixed, note, printTable, printWarning, say } from "./print.js";

interface Options {
  parameters?: string;
  rainMm?: number[];
  stages?: number[];
  hydrographs?: boolean;
}

/** More than has ever been measured in a day. */
const MAX_RAIN_MM = 2000;

/** A study of any model serves, since only its terrain and parameters are used. */
export async function slopes(location: string, options: Options): Promise<void> {
  if (options.rainMm?.some((mm) => mm > MAX_RAIN_MM))
    throw new InputError(`--rain-mm takes at most ${MAX_RAIN_MM} mm in a day. Part several storms by commas.`);
  const study = readStudy(location, options.parameters);
  const needsDem = `${study.name} has no terrain.dem to cut into slopes. Add one.`;
  if (study.terrain.dem.length === 0) throw new InputError(needsDem);
  const { terrain, parameters } = await prepare(
    { ...study, model: "hillslope", initial_state: undefined },
    // Those of a study of another model would be about the keys that it cannot use here.
    study.model in (hillslopeFeature.models ?? {}) ? printWarning : undefined,
  );
  if (!terrain.hillslopes) throw new InputError(needsDem);
  note(`Running each storm over ${terrain.hillslopes.elements.count} slope elements`);
  const report = compareSlopes(terrain.hillslopes, parameters, {
    rainsMm: options.rainMm ?? TRIED_RAINS_MM,
    stages: [...new Set(options.stages ?? triedStages(study))],
    clock: () => process.cpuUsage().user / 1e6,
  });
  if (options.hydrographs) process.stdout.write(toCsv(tableOf(hydrographRows(report))));
  else printComparison(study.name, report);
}

function printComparison(name: string, { elements, subbasins, areaKm2, storms }: SlopeReport): void {
  say(`${name}: ${elements} slope elements in ${subbasins.length} sub-basins, ${fixed(areaKm2, 2)} km²`);
  printTable(
    ["Rain (mm)", "Run", "Peak (m³/s)", "NSE", "Gap in rain (%)", "Gap after (%)", "CPU-seconds", "Speed-up"],
    storms.flatMap(({ rainMm, runs }) =>
      runs.map(({ stages, peakM3s, nse, gapDuringPct, gapAfterPct, seconds = Number.NaN }) => [
        String(rainMm),
        runLabel(stages),
        fixed(peakM3s, 2),
        fixed(nse, 3),
        fixed(gapDuringPct, 2),
        fixed(gapAfterPct, 2),
        fixed(seconds, 3),
        fixed(seconds > 0 ? (runs[0].seconds ?? Number.NaN) / seconds : undefined, 0),
      ]),
    ),
    2,
  );
  say("Scores are against the distributed run. A gap is a day's root mean square, as a share of that run's peak.");
}
