import { z } from "zod";
import { measureOf } from "../../loaders/table/units.js";
import { amount, date, inOrder, ORDER_HELP, positive, text } from "./values.js";

const reading = {
  encoding: z.string().optional().describe("The encoding of text files, such as shift_jis. Detected unless set"),
  date_order: z.enum(["dmy", "mdy"]).optional().describe("Settles dates such as 01/02/2024"),
  decimal_mark: z.enum([".", ","]).optional().describe("Settles numbers such as 1,234"),
};

const ofFile = z.strictObject({
  ...reading,
  station: text.optional(),
  variable: z.string().refine(measureOf, 'must be a variable, such as precipitation_mm or "rain (cm)"').optional(),
  layer: text.optional(),
});

export const tablesSchema = z
  .strictObject({
    ...reading,
    files: z.record(z.string(), ofFile).default({}).meta({
      description:
        "For a file's name or a glob: those three, its one `station` or `variable`, or the `layer` or worksheet to read",
      table: true,
    }),
  })
  .prefault({});

const rating = z
  .strictObject({
    start: date.optional().describe("The first day that it holds"),
    end: date.optional().describe("The last day"),
    a: positive.optional().describe("Of Q = a (H + b)ⁿ"),
    b: z.number().optional().describe("In metres. It is minus the stage of no flow"),
    exponent: positive.max(5).default(2).describe("n"),
    up_to_m: z.number().optional().describe("The highest stage that it holds for"),
    points: z
      .array(z.tuple([z.number(), amount], "must be [stage, discharge]"))
      .min(2, "needs two points or more")
      .refine(
        (points) => points.every(([m, m3s], i) => i === 0 || (m > points[i - 1][0] && m3s >= points[i - 1][1])),
        "must rise in stage and discharge",
      )
      .optional()
      .describe("Instead of a and b: a list of [stage, discharge]"),
  })
  .refine(
    ({ a, b, points }) => (points ? a === undefined && b === undefined : a !== undefined && b !== undefined),
    "needs a and b, or else points",
  )
  .refine(inOrder, ORDER_HELP);

export const ratingsSchema = z
  .record(
    z.string(),
    z.preprocess((value) => [value].flat(), z.array(rating).min(1)),
  )
  .default({});

export type Rating = z.output<typeof rating>;
