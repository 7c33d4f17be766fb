/** The whole format of a study: the shared keys, and those of every feature. */
import { z } from "zod";
import { arranged, gathered, OBSERVATIONS } from "../features.js";
import { fileKeysOf } from "./file-keys.js";
import { parameterValues, sharedSchema } from "./schema.js";
import { siteSchema } from "./site-schema.js";

const shared = { ...sharedSchema.shape, site: siteSchema(Object.keys(OBSERVATIONS)).optional() };

export const studySchema = z.strictObject(
  arranged<z.core.$ZodType>(
    shared,
    gathered(({ keys }) => keys),
    "scenario",
  ),
);

/** The same, once every file of parameters has been read into values. */
export const resolvedStudySchema = studySchema.extend({ parameters: parameterValues.default({}) });

export const FILE_KEYS = fileKeysOf(resolvedStudySchema);
