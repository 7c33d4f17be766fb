import { z } from "zod";
import { matchParameters } from "../../model/analysis/calibration/axes.js";
import { OBJECTIVES, type ObjectiveName } from "../../model/analysis/calibration/objective.js";
import { FITTED_RECORDS } from "../../model/analysis/calibration/problem.js";
import { MAX_RUNS, MAX_SEED, SEARCH_METHODS } from "../../model/analysis/calibration/searches.js";
import { PARAMETER_NAMES } from "../../model/basin/parameters.js";
import { nearestWord } from "./validate.js";
import { amount, date, forEachKey, inOrder, ORDER_HELP, positive } from "./values.js";

const BOUNDS_HELP = "must be [lowest, highest]";
const bounds = z.tuple([z.number(), z.number()], BOUNDS_HELP).refine(([low, high]) => low < high, BOUNDS_HELP);
const fit = z.union(
  [z.boolean(), bounds, z.strictObject({ factor: bounds.refine(([low]) => low > 0, "must be above 0") })],
  "must be true, false, [lowest, highest] or { factor: [lowest, highest] }",
);
const objectiveNames = Object.keys(OBJECTIVES) as ObjectiveName[];

export const calibrationSchema = z
  .strictObject({
    start: date.optional().describe("The first day that is fitted. Without dates, all but the validation period"),
    end: date.optional().describe("The last day"),
    parameters: z
      .record(z.string(), fit)
      .superRefine((fits, context) => {
        for (const key of Object.keys(fits).filter((name) => name !== "auto" && matchParameters(name).length === 0)) {
          context.addIssue({
            code: "custom",
            path: [key],
            message: `is no parameter. Write "${nearestWord(key, PARAMETER_NAMES)}" if that is meant`,
          });
        }
      })
      .optional()
      .meta({ description: "What to fit, and within which bounds. Chosen for the basin unless set", table: true }),
    objective: z
      .union(
        [
          z.enum(objectiveNames),
          forEachKey(objectiveNames, () => positive).refine(
            (weights) => Object.keys(weights).length > 0,
            "must not be empty",
          ),
        ],
        `must be one of ${objectiveNames.join(", ")}, or weights above 0 for some of them`,
      )
      .optional()
      .meta({ description: "An efficiency to maximise, or weights for several", table: true }),
    gauges: z
      .record(z.string(), amount)
      .optional()
      .meta({ description: "A weight for each gauge that is fitted. Without it, all count alike", table: true }),
    against: z
      .union(
        [z.enum(FITTED_RECORDS), z.array(z.enum(FITTED_RECORDS)).min(1)],
        `must be one of ${FITTED_RECORDS.join(", ")}, or a list of them`,
      )
      .optional()
      .describe(
        "The records that are fitted: `flow` unless set, or any of `flow`, `sediment`, `intake`, `storage`, `inflow` and `release` as a list",
      ),
    method: z.enum(SEARCH_METHODS).optional().describe("The search. Without it cma-es, or dds for few runs"),
    runs: z.int().min(1).max(MAX_RUNS).optional().describe("How many simulations the search may use"),
    seed: z.int().min(0).max(MAX_SEED).optional().describe("The seed of its random numbers, 1 unless set"),
    prior_weight: amount.optional().describe("How strongly parameters are drawn to their starting values"),
  })
  .refine(inOrder, ORDER_HELP)
  .refine(
    ({ start, end }) => (start === undefined) === (end === undefined),
    "needs start and end together. Add the missing one",
  );
