import { InputError } from "../model/core/errors.js";

/** The content is in none of our formats. In an archive such a member is passed over, and a faulty one is not. */
export class UnknownFormat extends InputError {}
