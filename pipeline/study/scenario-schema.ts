import { z } from "zod";
import { GROUPINGS } from "../../model/analysis/scenario/station-climate.js";
import { LAND_USES } from "../../model/terrain/cells.js";
import { date, file, files } from "./values.js";

function monthly(lowest: number, highest: number) {
  const help = `must be a number from ${lowest} to ${highest}, or twelve of them from January`;
  const value = z.number(help).min(lowest, help).max(highest, help);
  return z.union([value, z.array(value).length(12, help)], help);
}

const land = z.enum(LAND_USES.filter((use) => use !== "water"));
const SHARE_HELP = "must be a number from 0 to 100";
const move = z
  .strictObject({
    from: land.describe("The land use that loses ground"),
    to: land.describe("The land use that gains it"),
    share_pct: z.number(SHARE_HELP).min(0, SHARE_HELP).max(100, SHARE_HELP).describe("Of the first, in every cell"),
  })
  .refine(({ from, to }) => from !== to, "moves a land use to itself. Change from or to");
const moves = z
  .array(move, "must be a list, such as [{ from: paddy, to: abandoned_paddy, share_pct: 50 }]")
  .refine(
    (all) =>
      LAND_USES.every((use) => all.reduce((sum, one) => sum + (one.from === use ? one.share_pct : 0), 0) <= 100 + 1e-9),
    "moves over 100 % of one land use. Lower a share_pct",
  );

const days = z
  .strictObject({ start: date.describe("The first day"), end: date.describe("The last day") })
  .refine(({ start, end }) => start <= end, "ends before it starts. Swap or correct the dates");

const climate = z.strictObject({
  files: files.describe("The climate model's daily series, over both periods"),
  stations: files.optional().describe("The positions of its points, if the files have none"),
  reference: days.describe("When the model is compared with the observations"),
  period: days.describe("The model's days that are run"),
  by: z.enum(GROUPINGS).optional().describe("The days that are corrected together. By month unless set"),
});
export type ClimateSettings = z.infer<typeof climate>;

const scenario = z.strictObject({
  temperature_c: monthly(-15, 15).optional().describe("Added to every temperature. One number, or twelve from January"),
  precipitation_pct: monthly(0, 400)
    .optional()
    .describe("Precipitation as a share of the observed, so 100 changes nothing. One number, or twelve"),
  land_use: moves.optional().describe("Shares of one land use that become another"),
  climate: climate
    .optional()
    .describe("A climate model's weather, corrected at each station, in place of the observed"),
});

export const scenarioKeys = {
  scenario: scenario.optional().describe("What differs from the observed weather and land use"),
  ensemble: file.optional().describe("A manifest of runs, which the site compares"),
};
