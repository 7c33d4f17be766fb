import { z } from "zod";
import type { Source } from "../../loaders/source.js";
import { decodeText } from "../../loaders/text.js";
import { type SavedState, STATE_VERSION } from "../../model/basin/saved-state.js";
import { InputError } from "../../model/core/errors.js";

const schema = z.object({
  format: z.literal("suiden-state"),
  version: z.number(),
  model: z.string(),
  methods: z.record(z.string(), z.string()),
  parameters: z.record(z.string(), z.number()),
  parameter_maps: z.record(z.string(), z.array(z.number())).optional(),
  date: z.iso.date(),
  area_m2: z.array(z.number()),
  values: z.record(z.string(), z.array(z.number())),
});

export function parseStateFile(source: Source): SavedState {
  let json: { version?: number };
  try {
    json = JSON.parse(decodeText(source)) ?? {};
  } catch {
    throw new InputError(`${source.name} is cut off, or is not a saved state. Use the state.json of a result folder.`);
  }
  if ((json.version ?? 0) > STATE_VERSION)
    throw new InputError(`${source.name} was saved by a later suiden. Upgrade to read it.`);
  const parsed = schema.safeParse(json);
  if (!parsed.success)
    throw new InputError(`${source.name} is not a saved state. Use the state.json of a result folder.`);
  return parsed.data;
}
