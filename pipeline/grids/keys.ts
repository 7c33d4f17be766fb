import { z } from "zod";

const NAMES_HELP = "must be a variable's name, or a list of them";

export const gridsSchema = z.strictObject({
  variables: z
    .union([z.string(), z.array(z.string()).min(1)], NAMES_HELP)
    .transform((names) => [...new Set([names].flat())])
    .describe("The [variables](variables.md) that are written to [`grids.nc`](netcdf.md#writing-results)"),
  every: z.enum(["day", "month", "year"]).default("month").describe("What each of their maps sums or averages"),
});

export type GridsSettings = z.output<typeof gridsSchema>;
