/** The package's main entry. Everything here is a promise to programs: see docs/reference/library.md. */
import { OpenStudy } from "./study.js";
import type { OpenOptions, Study, StudyKeys } from "./types.js";

export { InputError } from "../../model/core/errors.js";
export { Bmi } from "./bmi.js";
export type * from "./types.js";

/** `location` is a study file or its folder, and `keys` are laid over it. Throws an `InputError` if any key is wrong. */
export async function openStudy(location: string, keys?: StudyKeys, options: OpenOptions = {}): Promise<Study> {
  return new OpenStudy(location, keys, options);
}
