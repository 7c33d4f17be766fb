import { InputError } from "../../model/core/errors.js";
import type { GroupComparison } from "../../model/weather/interpolation/compare.js";
import { COMPARED_STATIONS } from "../../model/weather/interpolation/network.js";
import { thinScores } from "../../model/weather/interpolation/thin-scores.js";
import { describeVariogram } from "../../model/weather/interpolation/variogram.js";
import { OBSERVED } from "../../model/weather/observations.js";
import type { SpeedRange, WindReport } from "../../model/weather/wind/describe.js";
import { compareInterpolation, compareWind } from "../interpolation/compare.js";
import { prepare } from "../prepare/prepare.js";
import { readStudy } from "../study/study.js";
import { fixed, printTable, printWarning, SYNTHETIC_NOTICE, say } from "./print.js";

export async function interpolation(location: string, options: { parameters?: string }): Promise<void> {
  const study = readStudy(location, options.parameters);
  const prepared = await prepare(study, printWarning);
  const [{ groups }, wind] = [await compareInterpolation(prepared), await compareWind(prepared)];
  if (groups.length === 0 && !wind)
    throw new InputError(
      `Comparing methods needs ${COMPARED_STATIONS} stations that measure one variable on the same day. Add stations.`,
    );
  if (groups.length > 0) printScores(study.name, groups);
  else say(`${study.name}: too few stations measure any one variable for the methods to be compared.`);
  if (wind) printWind(wind.report);
  if (study.synthetic) say(SYNTHETIC_NOTICE);
}

function printScores(name: string, groups: readonly GroupComparison[]): void {
  for (const warning of thinScores(groups)) printWarning(warning);
  say(`${name}: each station's daily values, estimated from the other stations`);
  printTable(
    ["Variable", "Method", "", "Days", "Bias", "MAE", "RMSE"],
    groups.flatMap(({ group, variable, chosen, days, methods }) =>
      methods.map(({ method, bias, mae, rmse }) => [
        `${group} (${OBSERVED[variable].unit})`,
        method,
        method === chosen ? "in use" : "",
        String(days),
        ...[bias, mae, rmse].map((error) => fixed(error, 3)),
      ]),
    ),
    3,
  );
  say("Bias is positive when the estimate is too high.");
  printTable(
    ["Variable", "Variogram", ""],
    groups.map(({ group, variogram, fitted }) => [group, describeVariogram(variogram), fitted ? "fitted" : "given"]),
    3,
  );
}

function printWind({ anemometers, hasUpper, spacingM, cases }: WindReport): void {
  const speeds = ({ lowestMs, meanMs, highestMs }: SpeedRange): string =>
    `${fixed(meanMs, 2)} (${fixed(lowestMs, 2)} to ${fixed(highestMs, 2)})`;
  say();
  say(
    `Mass-consistent wind, from ${anemometers} of the stations and ${hasUpper ? "an" : "no"} upper wind, on squares of ${fixed(spacingM, 0)} m`,
  );
  printTable(
    ["Wind", "Speed before", "Speed after", "Divergence before", "After"],
    cases.map(({ label, before, after, divergence }) => [
      label,
      speeds(before),
      speeds(after),
      ...[divergence.beforePerS, divergence.afterPerS].map((perS) => perS.toExponential(1)),
    ]),
  );
  say(
    "Speeds are the cells' mean and range at 2 m, in m/s. Divergence is the root mean square over all the air, in 1/s.",
  );
}
