import { InputError } from "../../model/errors.js";
import { OBSERVED } from "../../model/registry/observations.js";
import { COMPARED_STATIONS } from "../../model/weather/interpolation/network.js";
import { thinScores } from "../../model/weather/interpolation/thin-scores.js";
import { describeVariogram } from "../../model/weather/interpolation/variogram.js";
import { compareInterpolation } from "../interpolation.js";
import { prepare } from "../prepare/prepare.js";
import { readStudy } from "../study/study.js";
import { fixed, printTable, printWarning, SYNTHETIC_NOTICE, say } from "./print.js";

export async function interpolation(location: string, options: { parameters?: string }): Promise<void> {
  const study = readStudy(location, options.parameters);
  const { groups } = await compareInterpolation(await prepare(study, printWarning));
  if (groups.length === 0)
    throw new InputError(
      `Comparing methods needs ${COMPARED_STATIONS} stations that measure one variable on the same day. Add stations.`,
    );
  for (const warning of thinScores(groups)) printWarning(warning);
  say(`${study.name}: each station's daily values, estimated from the other stations`);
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
  if (study.synthetic) say(SYNTHETIC_NOTICE);
}
